// The anchor tree, as an outline that folds. It follows the WAI-ARIA pattern for a tree view.

import { colourings } from "./colours.js";
import { lineageOf, nodes, onSelect, report, select } from "./data.js";
import { GREY, newSvg, saveButton, titled } from "./figure.js";
import { clipped, counted, find, note, percent, whole } from "./text.js";

const [ROW, INDENT] = [24, 18];
/** How many children are listed at a time. */
const PAGE = 4;
const FIRST_ROWS = 20;
/** A lineage longer than this is shown from part of the way down. */
const DEEPEST = 40;
/** A branch with more support than this is drawn darker. */
const SURE = 0.8;

// The roots are the children of null. The largest families come first.
const families = d3.group(nodes, (node) => node.anchor);
families.forEach((family) => family.sort((a, b) => b.descendants - a.descendants));

/** How many children each open node lists. */
const listed = new Map([[null, PAGE]]);
const outline = { top: null, lineage: new Set(), selected: null, rows: [], cursor: 0 };

/** The visible rows. Each is a node, or offers more of the children of `rest`. */
function rowsBelow(parent, depth, above, rows) {
  const family = families.get(parent) ?? [];
  const few = family.filter((node, at) => at < listed.get(parent) || outline.lineage.has(node));
  const shown = few.length === family.length - 1 ? family : few;
  for (const node of shown) {
    rows.push({ node, depth, above });
    if (listed.has(node)) rowsBelow(node, depth + 1, rows.length - 1, rows);
  }
  if (shown.length < family.length) rows.push({ rest: parent, more: family.length - shown.length, depth, above });
  return rows;
}

function outlineSvg() {
  const left = (row) => 14 + INDENT * row.depth;
  const caption = ({ arrival, descendants, support }) =>
    [
      arrival ? `arrival ${whole(arrival)}` : "at the start",
      support !== null && `support ${percent(support)}`,
      descendants && counted(descendants, "descendant"),
    ]
      .filter(Boolean)
      .join(", ");
  const name = ({ node, more, isWayUp }) =>
    node ? clipped(node.label, 32) : isWayUp ? "Back to the root…" : `${whole(more)} more…`;
  const reach = (row) => left(row) + 30 + 8 * name(row).length + (row.node ? 6.2 * caption(row.node).length : 0);
  const svg = newSvg(Math.max(260, d3.max(outline.rows, reach)), ROW * outline.rows.length + 2).attr("font-size", 13);
  outline.rows.forEach((row, at) => {
    const { node, depth, above } = row;
    const item = svg
      .append("g")
      .datum(at)
      .attr("transform", `translate(${left(row)},${ROW * at + 13})`);
    item
      .attr("role", "treeitem")
      .attr("aria-level", depth + 1)
      .attr("tabindex", at === outline.cursor ? 0 : -1);
    const isSelected = node !== undefined && node === outline.selected;
    item.attr("aria-selected", isSelected).attr("aria-expanded", node && families.has(node) ? listed.has(node) : null);
    const band = item
      .append("rect")
      .attr("x", -10)
      .attr("y", -11)
      .attr("width", reach(row) - left(row) + 8)
      .attr("height", 22);
    band
      .attr("rx", 4)
      .attr("fill", "#fde3cf")
      .attr("fill-opacity", isSelected ? 1 : 0);
    if (above !== null) {
      const branch = `M${-INDENT},${ROW * (above - at) + 8}V0H-8`;
      svg
        .insert("path", "g")
        .attr("transform", item.attr("transform"))
        .attr("d", branch)
        .attr("fill", "none")
        .attr("stroke", node?.support > SURE ? "#566070" : "#c3c9d2");
    }
    const text = item
      .append("text")
      .attr("x", node ? 12 : -4)
      .attr("y", 4.5);
    text
      .append("tspan")
      .attr("fill", node ? null : "#0065a0")
      .text(name(row));
    if (!node) return;
    text
      .append("tspan")
      .attr("dx", 6)
      .attr("fill", "#566070")
      .attr("font-size", 12)
      .text(` ${caption(node)}`);
    const colour = node.index < report.drawing.lastSize ? colourings[0].colourOf(node) : GREY;
    const shape = families.has(node) ? d3.symbol(d3.symbolTriangle, 60) : d3.symbol(d3.symbolCircle, 40);
    item
      .append("path")
      .attr("d", shape())
      .attr("fill", colour)
      .attr("transform", `rotate(${listed.has(node) ? 180 : 90})`);
  });
  return svg;
}

/** Draws the outline, with the keyboard's cursor on `target` if one is given. */
function showOutline(target) {
  const hadFocus = find("#tree").contains(document.activeElement);
  const wayUp = outline.top ? [{ isWayUp: true, depth: 0, above: null }] : [];
  outline.rows = rowsBelow(outline.top, 0, null, wayUp);
  if (target) outline.cursor = outline.rows.findIndex((row) => row.node === target);
  outline.cursor = Math.min(outline.cursor, outline.rows.length - 1);
  const svg = outlineSvg().attr("role", "tree").attr("aria-label", "The anchor tree");
  svg
    .selectAll("g")
    .on("click", (_, at) => activate(at))
    .on("keydown", navigate);
  find("#tree").replaceChildren(svg.node());
  if (hadFocus) find("#tree [tabindex='0']").focus();
}

function toggle(node) {
  if (!listed.delete(node) && families.has(node)) listed.set(node, PAGE);
}

function activate(at) {
  const { node, rest, isWayUp } = outline.rows[at];
  outline.cursor = at;
  if (isWayUp) Object.assign(outline, { top: null, lineage: new Set() });
  else if (node) toggle(node);
  else listed.set(rest, listed.get(rest) + 5 * PAGE);
  showOutline();
}

function navigate(event, at) {
  const { node, above } = outline.rows[at];
  const last = outline.rows.length - 1;
  const move = (to) => (outline.cursor = Math.max(0, Math.min(last, to)));
  const action = {
    ArrowDown: () => move(at + 1),
    ArrowUp: () => move(at - 1),
    Home: () => move(0),
    End: () => move(last),
    ArrowRight: () => (node && !listed.has(node) ? toggle(node) : move(at + 1)),
    ArrowLeft: () => (listed.has(node) ? toggle(node) : move(above ?? at)),
    Enter: () => (node ? select(node) : activate(at)),
    " ": () => activate(at),
  }[event.key];
  if (!action) return;
  event.preventDefault();
  outline.cursor = at;
  action();
  showOutline();
}

function reveal(node) {
  const lineage = lineageOf(node);
  const shown = lineage.slice(-DEEPEST);
  Object.assign(outline, { selected: node, lineage: new Set(shown), top: shown[0]?.anchor ?? null });
  for (const { anchor } of shown) listed.set(anchor, listed.get(anchor) ?? 0);
  showOutline(node);
  if (!node) return;
  const { depth } = outline.rows[outline.cursor];
  find("#tree").scrollTo(INDENT * depth - 150, ROW * outline.cursor - 200);
}

if (report.depths) {
  const title = "Who came from whom";
  const asSvg = () =>
    titled(title, "The anchor tree: each node is below the one that it came from", outlineSvg().node());
  const reach = nodes.length < report.read.nodes ? ` Only the oldest ${whole(nodes.length)} nodes are listed.` : "";
  const supports = nodes.some((node) => node.support !== null)
    ? " Support is the probability that a node, its anchor and their descendants since then are a subtree of the " +
      `true history, if the model holds. Dark branches have over ${percent(SURE)}.`
    : "";
  find("#tree-card").append(
    note(`Click, or use the arrow keys, to fold and unfold. Enter picks a node.${reach}${supports}`),
    saveButton(title, asSvg),
  );
  // At first the largest families are open, as far as there is room.
  for (const node of d3.sort(nodes, (node) => -node.descendants)) {
    if (!node.descendants || rowsBelow(null, 0, null, []).length >= FIRST_ROWS) break;
    toggle(node);
  }
  onSelect(reveal);
  showOutline();
}
