// A close-up's second panel: a row for each node along an axis of time, as a tree if they arose by duplication.

import { merges, nodes, report, select } from "./data.js";
import { FAINT, HALO, INK, add, newSvg, widthOf } from "./figure.js";
import { clipped, percent } from "./text.js";

export const [LEAST_ROW, AXIS] = [14, 58];
const MOST_ROW = 30;
const MIXED = "#8a94a2";

/** Whether rows are placed by their estimated time. Otherwise they go by the size of the network. */
const isDated = report.followsAges && report.timeUnit !== null;
const parsed = (time) => (report.timeUnit === "date" ? new Date(time) : Number(time));

/** When a node arrived, and the ends of its interval if it has one. */
function whenOf({ index, time, low, high }) {
  if (isDated) return time.map(parsed);
  return report.followsAges ? [index + 1, low, high] : [index + 1];
}

/** Forks are evenly spaced: in true proportion, they would crowd at one end or the other. */
function forkScale(forks, range) {
  const sizes = [...forks.map(({ copy }) => copy.index + 1), nodes.length + 0.5];
  const domain = [sizes[0] - 1, ...sizes];
  return d3.scaleLinear(domain, d3.quantize(d3.interpolate(...range), domain.length));
}

function timeScale(members, range) {
  if (!isDated) return d3.scaleLinear([0, nodes.length], range);
  const ends = d3.extent([...members, nodes.at(-1)].flatMap(whenOf));
  const scale = report.timeUnit === "date" ? d3.scaleUtc() : d3.scaleLinear();
  return scale.domain(report.timeUnit === "age" ? ends.reverse() : ends).range(range);
}

/** Places and their labels. */
function ticksOf(x) {
  const count = Math.max(2, Math.floor((x.range().at(-1) - x.range()[0]) / 55));
  if (isDated) return x.ticks(count).map((tick) => [x(tick), report.timeUnit === "date" ? x.tickFormat()(tick) : tick]);
  const sizes = merges ? [...x.domain().slice(1, -1), nodes.length] : x.ticks(count).filter(Number.isInteger);
  const label = (size) => d3.format(size < 1e4 ? ",d" : ".3~s")(size);
  const keep = (kept, size) => (x(size) > kept.at(-1)?.[0] - 40 ? kept : [...kept, [x(size), label(size)]]);
  return sizes.reduceRight(keep, []);
}

function addAxis(svg, x, top) {
  const [left, right] = d3.extent(x.range());
  const axis = add(svg, "g", { transform: `translate(0,${top})`, "text-anchor": "middle", fill: FAINT });
  add(axis, "path", { d: `M${left},0H${right}`, stroke: FAINT });
  for (const [place, label] of ticksOf(x)) {
    add(axis, "path", { d: `M${place},0v4`, stroke: FAINT });
    add(axis, "text", { x: place, y: 16 }).text(label);
  }
  const bySize = `Nodes in the network${merges ? " (not to scale)" : ""}`;
  const name = !isDated ? bySize : report.timeUnit === "age" ? "Age" : "Time";
  add(axis, "text", { x: Math.max((left + right) / 2, widthOf(name, 11) / 2), y: 32 }).text(name);
}

/** Draws a clade from `start` onwards, and returns the height of its stem. */
function addClade(svg, clade, start, frame) {
  const { x, y, roles, onFork } = frame;
  const colours = new Set(clade.members.map((node) => roles.get(node).line));
  const isPicked = clade.members.includes(frame.node);
  const stroke = isPicked ? roles.get(frame.node).line : colours.size === 1 ? [...colours][0] : MIXED;
  const end = clade.copy ? x(clade.copy.index + 1) : x.range().at(-1);
  const stems = clade.children?.map((child) => addClade(svg, child, end, frame)) ?? [];
  const stem = clade.copy ? d3.mean(stems, ({ at }) => at) : y(clade.members[0]);
  const style = { fill: "none", stroke, "stroke-width": isPicked ? 2.2 : 1.4, "stroke-linecap": "square" };
  for (const child of stems) add(svg, "path", { d: `M${end},${stem}V${child.at}`, ...child.style }).lower();
  add(svg, "path", { d: `M${start ?? x.range()[0]},${stem}H${end}`, ...style }).lower();
  if (clade.copy) {
    const fork = add(svg, "g", { class: "pickable fork" }).on("click", () => onFork(clade.copy));
    add(fork, "circle", { cx: end, cy: stem, r: 2.6, fill: stroke, stroke: "transparent", "stroke-width": 9 });
    if (clade.copy.support !== null) {
      const place = { x: end - 4, y: stem - 3.5, "text-anchor": "end", "font-size": 9 };
      add(fork, "text", { ...place, ...HALO, fill: FAINT }).text(percent(clade.copy.support));
    }
  }
  return { at: stem, style };
}

function addArrival(svg, node, { x, y, roles }) {
  const [at, low, high] = whenOf(node).map(x);
  const { line } = roles.get(node);
  const [left, right] = x.range();
  add(svg, "path", { d: `M${left},${y(node)}H${right}`, stroke: "#e7eaef" });
  if (low !== undefined)
    add(svg, "path", { d: `M${low},${y(node)}H${high}`, stroke: line, "stroke-width": 2, opacity: 0.6 });
  const isKnown = isDated && low === undefined;
  const mark = d3.symbol(isKnown ? d3.symbolDiamond : d3.symbolCircle, 44);
  add(svg, "path", { d: mark(), transform: `translate(${at},${y(node)})`, fill: isKnown ? INK : line });
}

/** A line marks the moment at which the network had `size` nodes. A click on a fork calls `onFork` with its copy. */
export function chronicle({ roots, forks, roles, node, size, onFork }, width, height) {
  const rows = roots.flatMap((root) => root.members);
  const pitch = Math.min(MOST_ROW, (height - AXIS) / rows.length);
  const bottom = 12 + pitch * rows.length;
  const nameOf = ({ label }) => clipped(label, 16);
  const right = width - 14 - d3.max(rows, (row) => widthOf(nameOf(row), 11, roles.get(row).weight));
  const range = [16, Math.max(40, right)];
  const x = merges ? forkScale(forks, range) : timeScale(rows, range);
  const y = (row) => 8 + pitch * (rows.indexOf(row) + 0.5);
  const svg = newSvg(width, bottom + AXIS - 18).attr("font-size", 11);
  const frame = { x, y, roles, node, onFork };
  for (const root of roots) {
    if (merges) addClade(svg, root, null, frame);
    else addArrival(svg, root.members[0], frame);
  }
  if (size < nodes.length) {
    const now = x(isDated ? whenOf(nodes[size - 1])[0] : size);
    const future = { x: now, width: Math.max(0, right + 4 - now), height: bottom, "pointer-events": "none" };
    add(svg, "rect", { ...future, fill: "white", opacity: 0.55 });
    add(svg, "path", { d: `M${now},2V${bottom}`, stroke: INK, "stroke-dasharray": "4 3", "pointer-events": "none" });
  }
  for (const row of rows) {
    const { weight, line } = roles.get(row);
    const place = { x: right + 8, y: y(row) + 4, fill: weight ? line : INK, "font-weight": weight };
    add(svg, "text", { ...place, class: "pickable" })
      .text(nameOf(row))
      .on("click", () => select(row));
  }
  addAxis(svg, x, bottom);
  return svg.node();
}
