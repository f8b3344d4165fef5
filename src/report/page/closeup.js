// The close-up of a node or a group: one figure of two panels, which the slider takes back step by step.

import { arranged } from "./arrange.js";
import { AXIS, LEAST_ROW, chronicle } from "./chronicle.js";
import { merges, nodes, report, timeAt } from "./data.js";
import { ancestorsAt, forksAmong } from "./descent.js";
import { EDGE, LOST_EDGE, boxesOf, diagram } from "./diagram.js";
import { INK, add, joined, newSvg, paragraph, titled, widthOf } from "./figure.js";
import { describeArrival, describeSize, describeTime } from "./moment.js";
import { clipped, counted, find, sentences, whole } from "./text.js";

/** In a narrower figure, the panels are below each other. */
const WIDE = 680;
const SAVED_WIDTH = 880;
const STEP_MS = 900;

/** Each entry is a name, the tag of its symbol, and the symbol's attributes. */
function key(entries, width) {
  let [x, y] = [0, 0];
  const placed = entries.map((entry) => {
    const room = 42 + widthOf(entry[0], 11);
    if (x && x + room - 16 > width) [x, y] = [0, y + 18];
    x += room;
    return [`translate(${x - room + 1},${y + 14})`, ...entry];
  });
  const svg = newSvg(width, y + 28).attr("font-size", 11);
  for (const [transform, name, tag, attributes] of placed) {
    const entry = add(svg, "g", { transform });
    add(entry, tag, attributes);
    add(entry, "text", { x: 25, y: 4 }).text(name);
  }
  return svg.node();
}

function keyEntries(roles, { ancestors, edges }, fresh) {
  const box = (rx, fill, stroke) => ({ y: -6, width: 20, height: 12, rx, fill, stroke });
  const hasAncestors = ancestors.some((members) => members.length > 1);
  return [
    ...[...new Set(roles.values())].map(({ name, fill, stroke }) => [name, "rect", box(6, fill, stroke)]),
    hasAncestors && ["Common ancestor", "rect", box(1.5, "white", EDGE.stroke)],
    fresh.length && [
      merges ? "Just duplicated" : "Just arrived",
      "rect",
      { ...box(6, "white", INK), "stroke-width": 1.6 },
    ],
    edges.some((edge) => edge.isLost) && ["Edge since lost", "line", { x2: 20, ...LOST_EDGE }],
  ].filter(Boolean);
}

function captionOf(members, forks) {
  const { fits } = report.model;
  const source = report.followsAges
    ? `Dots are estimates, ${report.model.basis}, and bars their 90% intervals.`
    : fits
      ? "This is one likely history of many."
      : "This is one history under a model that does not fit: take it as a sketch.";
  return sentences(
    source,
    report.followsAges && members.some(({ time }) => time?.length === 1) && "Diamonds are known ages.",
    merges && "Each fork is a duplication.",
    forks.some(({ copy }) => copy.support !== null) && "Percentages are their supports.",
    nodes.length < report.read.nodes && `Only the oldest ${whole(nodes.length)} nodes of the network are covered.`,
    report.closeUp.isCut && "Some edges are left out, as the page has no room for them.",
  );
}

function describeMoment(size) {
  if (size === report.read.nodes) return "Their edges today";
  const time = timeAt(size) === undefined ? "" : ` (${describeTime(size)})`;
  return `${merges ? "Their ancestors" : "Their edges"} when the network had ${counted(size, "node")}${time}`;
}

function describeFork({ children }, number, count) {
  const name = ({ members: [first, ...rest] }) =>
    `${clipped(first.label, 24)}${rest.length ? ` (+${whole(rest.length)})` : ""}`;
  return `Duplication ${number} of ${count}: ${name(children[0])} splits from ${name(children[1])}`;
}

/** The slider's stops, oldest first: the size of the network, the members to ring, and what has just happened. */
function stopsOf(members, forks) {
  const atFork = (fork, at) => ({
    size: fork.copy.index + 1,
    fresh: fork.members,
    news: describeFork(fork, at + 1, forks.length),
  });
  const atArrival = (node) => ({ size: node.index + 1, fresh: [node], news: describeArrival(node) });
  const arrivals = d3.sort(members, (node) => node.index).filter((node) => node.arrival);
  const stops = merges ? forks.map(atFork) : arrivals.map(atArrival);
  const events = counted(stops.length, merges ? "duplication" : "arrival");
  const today = { size: nodes.length, fresh: [], news: stops.length ? `Slide back through ${events}` : "" };
  const hasStart = stops.length && (merges || arrivals.length < members.length);
  const start = hasStart && { size: stops[0].size - 1, fresh: [], news: `Before the first of ${events}` };
  return [start, ...stops, today].filter(Boolean);
}

/** A view for the stage (see stage.js) of a cast. A click on a fork calls `onFork` with the node that arrived. */
export function closeUp({ title, subtitle, roles, members, node }, onFork) {
  const { forks, roots } = forksAmong(members);
  const stops = stopsOf(members, forks);
  const kin = forks.map((fork) => fork.children.map((child) => child.members[0]));
  const points = arranged(
    roots.flatMap((root) => root.members),
    kin.filter((_, at) => forks[at].members.length <= 3),
  );
  const element = find("#close-up");
  let [stop, shownBoxes] = [stops.at(-1), []];

  function figure(width, earlier) {
    const { size, fresh } = stop;
    const past = ancestorsAt(size, members);
    const isRow = width >= WIDE;
    const [first, second] = isRow ? [Math.round(0.61 * width), Math.round(0.39 * width) - 20] : [width, width];
    const height = Math.max(240, Math.min(460, 140 + 17 * members.length), LEAST_ROW * members.length + AXIS);
    const boxes = boxesOf(past.ancestors, { roles, points }, first, height);
    const panel = (heading, room, body) => joined([paragraph(heading, room, { weight: "bold", fill: INK }), body]);
    const network = diagram({ boxes, edges: past.edges, node, fresh, earlier }, first, height);
    const events = chronicle({ roots, forks, roles, node, size, onFork }, second, height);
    const panels = [
      panel(`a\u2003${describeMoment(size)}`, first, network),
      panel(`b\u2003Their ${merges ? "duplications" : "arrivals"}`, second, events),
    ];
    const legend = key(keyEntries(roles, past, fresh), width);
    const body = isRow ? [joined(panels, { isRow, gap: 20 }), legend] : [panels[0], legend, panels[1]];
    const parts = [newSvg(width, 6).node(), ...body, paragraph(captionOf(members, forks), width, { size: 11 })];
    return [titled(title, subtitle, ...parts), boxes];
  }

  function draw(earlier) {
    const [svg, boxes] = figure(Math.max(240, element.clientWidth), earlier);
    shownBoxes = boxes;
    element.replaceChildren(svg);
    element.ariaLabel = `${title}. ${subtitle}`;
  }

  return {
    element,
    range: [0, stops.length - 1],
    playMs: STEP_MS * (stops.length - 1),
    note: `Click a name to see that node close up${merges ? ", or a fork to go to its duplication" : ""}.`,
    show(position) {
      stop = stops[position];
      draw(shownBoxes);
      return [`${describeSize(stop.size, nodes.length)}, ${whole(shownBoxes.length)} shown`, stop.news];
    },
    resize: () => draw([]),
    asSvg: () => figure(SAVED_WIDTH, [])[0],
    positionOf: (arriving) => stops.findIndex(({ size }) => size > arriving.index),
  };
}
