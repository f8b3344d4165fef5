// The search box, and what is known of the selected node.

import { drawnNodes, lineageOf, nodes, onSelect, report, select } from "./data.js";
import { showArrival } from "./network.js";
import { clipped, counted, element, find, note, percent, table, whole } from "./text.js";

const MOST_MATCHES = 6;
const MOST_ANCESTORS = 8;
const MOST_OLDEST = 12;

const searchBox = find("#search");
const foldedLabels = nodes.map((node) => node.label.toLowerCase());

/** The nodes whose label holds `query`: exact matches first, then those that start with it. */
function matching(query) {
  const folded = query.trim().toLowerCase();
  const rank = ({ label, index }) =>
    label === query ? 0 : foldedLabels[index] === folded ? 1 : foldedLabels[index].startsWith(folded) ? 2 : 3;
  const found = nodes.filter((node) => foldedLabels[node.index].includes(folded));
  return d3.sort(found, rank);
}

function linkTo(node) {
  const onclick = () => {
    select(node);
    // The button may be gone now, and the keyboard must not lose its place.
    find("#details h4").focus({ preventScroll: true });
  };
  return element("button", { type: "button", className: "link", onclick }, clipped(node.label, 40));
}

function showMatches() {
  const query = searchBox.value;
  const found = query ? matching(query) : [];
  const reach = `Only the oldest ${whole(nodes.length)} nodes are listed; "ungrow ages" gives them all.`;
  const status = found.length ? `${counted(found.length, "node")} found. Enter picks the first.` : "No node matches.";
  find("#search-note").textContent = [query && status, nodes.length < report.read.nodes && reach]
    .filter(Boolean)
    .join(" ");
  find("#matches").replaceChildren(...found.slice(0, MOST_MATCHES).map(linkTo));
}

/** A bar for the interval and a tick for the estimate, on a track from the first arrival to the last. */
function intervalBar({ expected, low, high }) {
  const share = (arrivals) => `${(100 * arrivals) / report.read.nodes}%`;
  const [band, tick] = [element("span"), element("span")];
  Object.assign(band.style, { left: share(low - 1), width: share(high - low + 1) });
  tick.style.left = share(expected - 0.5);
  return element("div", { className: "interval" }, band, tick);
}

function lineageLinks(node) {
  const links = (ancestors) => ancestors.flatMap((ancestor) => [linkTo(ancestor), "›"]);
  const ancestors = lineageOf(node).slice(0, -1);
  const skipped = ancestors.splice(1, ancestors.length - MOST_ANCESTORS);
  const gap = skipped.length ? [`${whole(skipped.length)} more`, "›"] : [];
  const parts = [...links(ancestors.slice(0, 1)), ...gap, ...links(ancestors.slice(1)), clipped(node.label, 40)];
  return element("div", { className: "links" }, ...parts.map((part) => element("span", {}, part)));
}

/** Pairs of a heading and its contents, for the facts that this report has. */
function factsOf(node) {
  const { expected, low, high, time, arrival, anchor, support, partner, depth, groups } = node;
  const watch = { type: "button", className: "link", onclick: () => showArrival(node) };
  const isDrawn = arrival > 0 && node.index < drawnNodes.length;
  const relative = report.drawing.merges ? "sibling" : "anchor";
  return [
    [
      "Best estimate of arrival",
      element("b", {}, whole(expected)),
      ` of ${whole(report.read.nodes)}`,
      low < high && element("div", {}, `90% interval ${whole(low)} to ${whole(high)}`),
      intervalBar(node),
      note(`This is ${report.model.basis}.`),
    ],
    time?.length === 1 && ["Known age", time[0]],
    time?.length === 3 && ["In the units of the known ages", `${time[0]}; 90% interval ${time[1]} to ${time[2]}`],
    [
      report.followsAges ? "Arrival in the animation" : "Arrival in this history",
      arrival ? `${whole(arrival)} ` : "before the history starts",
      isDrawn ? element("button", watch, "watch it arrive") : arrival > 0 && "(too late to be drawn)",
    ],
    report.depths && ["Anchor in this history", anchor ? linkTo(anchor) : "none"],
    support !== null && ["Support for that duplication", percent(support)],
    anchor && ["Lineage, oldest first", lineageLinks(node)],
    partner && [`Likeliest ${relative}`, `${partner[0]}, in ${percent(partner[1])} of the runs`],
    [
      "Today",
      `Degree ${whole(node.degree)}`,
      depth !== null && `, depth ${whole(depth)}, anchor of ${counted(node.anchored, "node")}`,
    ],
    groups && ["Groups", groups.join(", ")],
  ].filter(Boolean);
}

/** What the panel shows until a node is picked. */
function showOldest() {
  const oldest = d3.sort(nodes, (node) => node.expected).slice(0, MOST_OLDEST);
  const list = table(
    ["Likely oldest", "Arrival, with 90% interval"],
    oldest.map((node) => [linkTo(node), intervalBar(node)]),
  );
  const hint = note(`Left is oldest. Each tick is an estimate, ${report.model.basis}.`);
  find("#details").replaceChildren(list, hint);
}

function showDetails(node) {
  if (!node) return showOldest();
  const entry = ([heading, ...contents]) => [element("dt", {}, heading), element("dd", {}, ...contents)];
  const facts = element("dl", {}, ...factsOf(node).flatMap(entry));
  find("#details").replaceChildren(element("h4", { tabIndex: -1 }, node.label), facts);
}

searchBox.placeholder = `e.g. ${clipped(nodes[0].label, 24)}`;
searchBox.oninput = () => {
  showMatches();
  if (!searchBox.value) select(null);
};
searchBox.onkeydown = ({ key }) => {
  const [first] = key === "Enter" && searchBox.value ? matching(searchBox.value) : [];
  if (first) select(first);
};
onSelect(showDetails);
showMatches();
showDetails(null);
