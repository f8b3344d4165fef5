// A close-up's first panel: its nodes, or their ancestors, as labelled boxes with their edges.

import { separate } from "./arrange.js";
import { select } from "./data.js";
import { INK, ORANGE, SPLIT_MS, add, newSvg, widthOf } from "./figure.js";
import { clipped } from "./text.js";

const [FONT_SIZE, LINE] = [11.5, 13];
const BENDS = [0, 0.08, -0.08, 0.16, -0.16, 0.24, -0.24];
/** Among more edges than this, only the picked node's can be followed, and only they bend. */
const MOST_BENT = 70;
export const EDGE = { stroke: "#7c8796", "stroke-width": 1 };
export const LOST_EDGE = { ...EDGE, "stroke-dasharray": "1.5 3.5", "stroke-linecap": "round" };

/** An ancestor goes by the names of the members that descend from it. */
function namesOf(members, longest) {
  const names = members.map(({ label }) => clipped(label, longest));
  return names.length > 3 ? [...names.slice(0, 2), `+ ${names.length - 2} more`] : names;
}

/** A box for each ancestor, amid the points of its members. */
export function boxesOf(ancestors, { roles, points }, width, height) {
  const longest = width < 400 ? 11 : 16;
  const inset = d3.max(roles.keys(), ({ label }) => widthOf(clipped(label, longest))) / 2 + 14;
  // A few nodes need not fill the frame.
  const spread = Math.min(1, 0.3 + roles.size / 14);
  const boxes = ancestors.map((members) => {
    const [role, names] = [roles.get(members[0]), namesOf(members, longest)];
    const centre = [0, 1].map((axis) => spread * (d3.mean(members, (node) => points.get(node)[axis]) - 0.5));
    const [across, down] = width > height ? centre : centre.reverse();
    return {
      members,
      role,
      names,
      x: width / 2 + across * (width - 2 * inset),
      y: height / 2 + down * (height - 50),
      width: Math.max(26, d3.max(names, (name) => widthOf(name, FONT_SIZE, role.weight)) + 14),
      height: LINE * names.length + 8,
    };
  });
  separate(boxes, width, height);
  return boxes;
}

function addBox(svg, { members, role, names, width, height }, isNew) {
  const group = add(svg, "g", { class: "pickable box" }).on("click", () => select(members[0]));
  group.append("title").text(members.map(({ label }) => label).join(", "));
  const frame = (margin) => ({
    x: -width / 2 - margin,
    y: -height / 2 - margin,
    width: width + 2 * margin,
    height: height + 2 * margin,
    rx: (members.length > 1 ? 3 : 10.5) + margin,
  });
  if (isNew) add(group, "rect", { ...frame(3), fill: "white", stroke: INK, "stroke-width": 1.6 });
  add(group, "rect", { ...frame(0), fill: role.fill, stroke: role.stroke });
  names.forEach((name, at) => {
    const y = LINE * (at - (names.length - 1) / 2) + 4;
    add(group, "text", { y, fill: role.ink ?? INK, "font-weight": role.weight }).text(name);
  });
  return group;
}

/** The curve from one box to another, as its start, control point and end. */
function curve(a, b, bend) {
  const control = [(a.x + b.x) / 2 + bend * (b.y - a.y), (a.y + b.y) / 2 - bend * (b.x - a.x)];
  return [[a.x, a.y], control, [b.x, b.y]];
}

/** The least bend that takes an edge past the other boxes. Behind one, it would seem to end there. */
function bendOf(ends, boxes) {
  const others = boxes.filter((box) => !ends.includes(box));
  const isClear = (bend) => {
    const [start, control, end] = curve(...ends, bend);
    return d3.range(0.04, 1, 0.04).every((t) => {
      const [x, y] = [0, 1].map(
        (axis) => (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t * t * end[axis],
      );
      return others.every((box) => Math.abs(x - box.x) > box.width / 2 + 3 || Math.abs(y - box.y) > box.height / 2 + 3);
    });
  };
  return BENDS.find(isClear) ?? 0;
}

/** The boxes of the members in `fresh` are ringed. Each slides in from where its members were in `earlier`. */
export function diagram({ boxes, edges, node, fresh, earlier }, width, height) {
  const svg = newSvg(width, height).attr("font-size", FONT_SIZE).attr("text-anchor", "middle");
  const boxOf = (node, among) => among.find(({ members }) => members.includes(node));
  const startOf = (box) => boxOf(box.members[0], earlier) ?? box;
  const slide = (selection, attributes, from, to) => {
    const ending = earlier.length && SPLIT_MS > 1 ? selection.transition().duration(SPLIT_MS) : selection;
    for (const [name, value] of Object.entries(attributes(...from))) selection.attr(name, value);
    for (const [name, value] of Object.entries(attributes(...to))) ending.attr(name, value);
  };
  const at = ({ x, y }) => ({ transform: `translate(${x},${y})` });

  const opacity = Math.min(0.9, 5.5 / Math.sqrt(edges.length));
  const isOwn = ({ ends, isLost }) => !isLost && ends.some((members) => members.includes(node));
  for (const edge of d3.sort(edges, isOwn)) {
    const ends = edge.ends.map(([first]) => boxOf(first, boxes));
    const style = isOwn(edge) ? { stroke: ORANGE, "stroke-width": 1.3, opacity: 0.8 } : edge.isLost ? LOST_EDGE : EDGE;
    const bend = isOwn(edge) || edges.length <= MOST_BENT ? bendOf(ends, boxes) : 0;
    const between = (a, b) => {
      const [start, ...rest] = curve(a, b, bend).map((point) => point.map(Math.round));
      return { d: `M${start}Q${rest}` };
    };
    slide(add(svg, "path", { class: "edge", fill: "none", opacity, ...style }), between, ends.map(startOf), ends);
  }
  // Going back in time, a box is seen to join its ancestor.
  for (const gone of earlier) {
    const heir = boxOf(gone.members[0], boxes);
    if (!heir || heir.members[0] === gone.members[0] || SPLIT_MS === 1) continue;
    const ghost = addBox(svg, gone).attr("class", null).attr("transform", at(gone).transform);
    ghost.transition().duration(SPLIT_MS).attr("transform", at(heir).transform).remove();
  }
  for (const box of boxes) slide(addBox(svg, box, fresh.includes(box.members[0])), at, [startOf(box)], [box]);
  return svg.node();
}
