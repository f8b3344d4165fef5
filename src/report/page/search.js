// The search box, and what is known of the selected node or group.

import { groups, lineageOf, nodes, onSelect, report, select } from "./data.js";
import { relativesOf } from "./graph.js";
import { showArrival } from "./stage.js";
import { clipped, counted, element, find, note, percent, score, sentences, table, whole } from "./text.js";

const MOST_MATCHES = 6;
const MOST_ANCESTORS = 3;
const MOST_OLDEST = groups.length ? 8 : 12;
const MOST_GROUPS = 8;
const MOST_OF_GROUP = 14;

const searchBox = find("#search");
const groupsByName = new Map(groups.map((group) => [group.name, group]));

// Nodes and groups are both subjects.
const nameOf = (subject) => subject.label ?? subject.name;
const pick = (subject) => (subject.members ? select(null, subject) : select(subject));
const foldedNames = [...nodes, ...groups].map((subject) => [nameOf(subject).toLowerCase(), subject]);

/** The subjects whose name holds `query`: exact matches first, then those that start with it. */
function matching(query) {
  const wanted = query.trim().toLowerCase();
  const rank = ([name, subject]) =>
    nameOf(subject) === query ? 0 : name === wanted ? 1 : name.startsWith(wanted) ? 2 : 3;
  const found = foldedNames.filter(([name]) => name.includes(wanted));
  return d3.sort(found, rank).map(([, subject]) => subject);
}

function linkTo(subject) {
  const onclick = () => {
    pick(subject);
    // The button may be gone now, and the keyboard must not lose its place.
    find("#details h4").focus({ preventScroll: true });
  };
  return element("button", { type: "button", className: "link", onclick }, clipped(nameOf(subject), 40));
}

const linkRow = (parts) => element("div", { className: "links" }, ...parts.map((part) => element("span", {}, part)));

function showMatches() {
  const query = searchBox.value;
  const found = query ? matching(query) : [];
  const status = found.length ? `${whole(found.length)} found. Enter picks the first.` : "Nothing matches.";
  find("#search-note").textContent = sentences(
    query && status,
    nodes.length < report.read.nodes &&
      `Only the oldest ${whole(nodes.length)} nodes are listed; "ungrow ages" gives them all.`,
    groups.length < report.closeUp.groupCount &&
      `Only ${whole(groups.length)} of the ${whole(report.closeUp.groupCount)} groups are listed.`,
  );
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
  const skipped = ancestors.length > MOST_ANCESTORS + 1 ? ancestors.splice(1, ancestors.length - MOST_ANCESTORS) : [];
  const gap = skipped.length ? [`${whole(skipped.length)} more`, "›"] : [];
  const parts = [...links(ancestors.slice(0, 1)), ...gap, ...links(ancestors.slice(1)), clipped(node.label, 40)];
  return linkRow(parts);
}

function relativesTable(relatives) {
  const row = ({ node, likeness, shared }) => [linkTo(node), whole(shared), score(likeness)];
  return table(["Likely relatives", "Shared neighbours", "Score"], relatives.map(row));
}

/** Pairs of a heading and its contents, for the facts that this report has. */
function factsOf(node) {
  const { expected, low, high, time, arrival, anchor, support, partner, depth } = node;
  const watch = { type: "button", className: "link", onclick: () => showArrival(node) };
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
      arrival > 0 && element("button", watch, "watch it arrive"),
    ],
    report.depths && [
      `Anchor in ${report.followsAges ? "the tree" : "this history"}`,
      anchor ? linkTo(anchor) : "none",
    ],
    support !== null && ["Support for that duplication", percent(support)],
    anchor && ["Lineage, oldest first", lineageLinks(node)],
    partner && [`Likeliest ${relative}`, `${partner[0]}, in ${percent(partner[1])} of the histories`],
    [
      "Today",
      `Degree ${whole(node.degree)}`,
      depth !== null && `, depth ${whole(depth)}`,
      node.anchored > 0 && `, anchor of ${whole(node.anchored)}`,
    ],
    node.groups && [
      "Groups",
      linkRow(node.groups.map((name) => (groupsByName.has(name) ? linkTo(groupsByName.get(name)) : name))),
    ],
  ].filter(Boolean);
}

/** The oldest few of `among`, with their intervals. */
function oldestTable(among, most) {
  const oldest = d3.sort(among, (node) => node.expected).slice(0, most);
  const rows = oldest.map((node) => [linkTo(node), intervalBar(node)]);
  const hint = note(`Left is oldest. Each tick is an estimate, ${report.model.basis}.`);
  return [table(["Likely oldest", "Arrival, with 90% interval"], rows), hint];
}

const entry = ([heading, ...contents]) => [element("dt", {}, heading), element("dd", {}, ...contents)];

function detailsOf(node, group) {
  const heading = (subject) => element("h4", { tabIndex: -1 }, nameOf(subject));
  if (group) {
    const size = note(`A group of ${counted(group.members.length, "node")}.`);
    return [heading(group), size, ...oldestTable(group.members, MOST_OF_GROUP)];
  }
  if (node) {
    const relatives = relativesOf(node);
    const facts = element("dl", {}, ...factsOf(node).flatMap(entry));
    return [heading(node), facts, relatives.length && relativesTable(relatives)];
  }
  const largest = ["Largest groups", linkRow(groups.slice(0, MOST_GROUPS).map(linkTo))];
  return [...oldestTable(nodes, MOST_OLDEST), groups.length && element("dl", {}, ...entry(largest))];
}

const showDetails = (node, group) => find("#details").replaceChildren(...detailsOf(node, group).filter(Boolean));

if (groups.length) find("[for=search]").textContent = "Find a node or a group";
searchBox.placeholder = `e.g. ${clipped(nodes[0].label, 24)}`;
searchBox.oninput = () => {
  showMatches();
  if (!searchBox.value) select(null);
};
searchBox.onkeydown = ({ key }) => {
  const [first] = key === "Enter" && searchBox.value ? matching(searchBox.value) : [];
  if (first) pick(first);
};
onSelect(showDetails);
showMatches();
showDetails(null);
