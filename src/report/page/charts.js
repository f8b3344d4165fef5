// The charts. Each plots numbers that the library gave, as they are.

import { report } from "./data.js";
import { BLUE, GREY, ORANGE, addChart } from "./figure.js";
import { counted, decimal, find, percent, score, whole } from "./text.js";

const wholeTicks = (value) => (Number.isInteger(value) ? d3.format(value < 1e4 ? ",d" : "~s")(value) : "");

const logTicks = (steps) => d3.cross(d3.range(-12, 10), steps, (power, step) => Number(`${step}e${power}`));

/** Shows a section with its opening words, and returns the place for its charts. */
function openSection(id, lead) {
  find(id).hidden = false;
  find(`${id} .lead`).textContent = lead;
  return find(`${id} .charts`);
}

/** An axis of the times of the known ages, and a way to place a time on it. Ages fall towards today. */
function timeAxis(unit, label) {
  const tickFormat = unit === "date" ? undefined : (value) => d3.format(Math.abs(value) < 1e5 ? "~g" : ".4~s")(value);
  const place = (value) => (unit === "date" ? new Date(1000 * value) : value);
  return [{ label, tickFormat, reverse: unit === "age" }, place];
}

function showTimeline({ moments, pathSample, isClusteringSampled }) {
  const unit = report.timeUnit;
  const [axis, place] = unit
    ? timeAxis(unit, unit === "age" ? "Age" : "Time")
    : [{ label: "Nodes in the network", domain: [0, report.read.nodes], tickFormat: wholeTicks }];
  const parent = openSection(
    "#timeline",
    `Time is ${unit ? "in the units of the known ages" : "counted in nodes"}, with today at the right of each chart.`,
  );
  const paths = pathSample ? `Sampled from ${whole(pathSample)} or more nodes` : "Between nodes that are connected";
  const charts = [
    ["density", "Density through time", "Share of all pairs that are linked", "Density"],
    [
      "clustering",
      "Clustering through time",
      `Share of neighbours that are linked${isClusteringSampled ? ", sampled" : ""}`,
      "Mean clustering coefficient",
    ],
    ["path", "Path length through time", paths, "Mean shortest path (edges)"],
    ["core", "Core number through time", "How deep nodes sit in dense parts", "Mean core number"],
  ];
  for (const [key, title, subtitle, label] of charts) {
    // Density often falls by orders of magnitude.
    const [least, most] = d3.extent(moments, (moment) => moment[key] || undefined);
    const isLog = key === "density" && most > 15 * least;
    const powers = logTicks([1]).filter((power) => power > least / 10 && power < 10 * most);
    // One node alone has no pairs to measure.
    const shown = moments.filter((moment) => moment.nodes > 1 && moment[key] !== null && (!isLog || moment[key] > 0));
    const tip = (moment) => `${decimal(moment[key])} at ${counted(moment.nodes, "node")}`;
    const marks = { x: unit ? (moment) => place(moment.time) : "nodes", y: key };
    addChart(parent, title, subtitle, {
      x: axis,
      y: isLog
        ? { label: `${label} (log scale)`, type: "log", tickFormat: "~g", nice: true, ticks: powers }
        : { label, domain: [0, most ?? 1], nice: true },
      marks: [
        Plot.line(shown, { ...marks, stroke: BLUE }),
        Plot.dot(shown, { ...marks, fill: BLUE, r: 2, title: tip }),
      ],
    });
  }
}

function showDepths({ mean, bars, byDegree }) {
  const event = report.drawing.merges ? "duplications" : "splits";
  const parent = openSection(
    "#lineages",
    "Each node hangs below its anchor, the older node that it came from. A node's depth counts the " +
      `${event} that it or its ancestors took part in, on either side.` +
      (report.followsAges ? " The tree knows nothing of the estimated order, and may contradict it." : ""),
  );
  const tip = ({ from, to, count }) => `${counted(count, "node")} at depth ${from}${to > from ? ` to ${to}` : ""}`;
  const isAmongDegrees = (degree) => degree >= byDegree[0]?.x && degree <= byDegree.at(-1).x;
  const edges = { x1: (bar) => bar.from - 0.5, x2: (bar) => bar.to + 0.5 };
  addChart(parent, "Distribution of depths", `The mean depth is ${decimal(mean)}`, {
    x: { label: `Depth (${event})`, tickFormat: wholeTicks },
    y: { label: "Nodes", tickFormat: wholeTicks },
    marks: [Plot.rectY(bars, { ...edges, y: "count", fill: BLUE, insetLeft: 1, title: tip })],
  });
  addChart(parent, "Depth against degree", "Median depth, and the middle half of the nodes", {
    x: {
      label: "Degree today (log scale)",
      type: "log",
      tickFormat: "~s",
      ticks: logTicks(byDegree.at(-1)?.x > 200 ? [1, 3] : [1, 2, 5]).filter(isAmongDegrees),
    },
    y: { label: `Depth (${event})`, zero: true, nice: true, tickFormat: wholeTicks },
    marks: medianMarks(byDegree, BLUE),
  });
}

function medianMarks(bins, colour, x = "x") {
  const title = (bin) => `median ${decimal(bin.median)}, of ${counted(bin.count, "node")}`;
  return [
    Plot.areaY(bins, { x, y1: "low", y2: "high", fill: colour, fillOpacity: 0.18 }),
    Plot.line(bins, { x, y: "median", stroke: colour }),
    Plot.dot(bins, { x, y: "median", fill: colour, title }),
  ];
}

function showKnown(known) {
  const { matched, given, unit, areClasses, isCrossValidated } = known;
  // Through fewer nodes, a line of medians is mostly noise.
  const hasTrend = matched > 60;
  const parent = openSection(
    "#known",
    `The ages of ${counted(matched, "node")} are known${given > matched ? ` (${whole(given - matched)} more are not in the network)` : ""}. A good estimate rises ` +
      "from left to right. Kendall's tau is 1 for a perfect order and 0 for chance. " +
      (areClasses ? "Boxes hold the middle half of each class, with a bar at the median. " : "") +
      (areClasses
        ? ""
        : `Dots are nodes${hasTrend ? " (a sample, if there are many); the line is their median, the band their middle half" : ""}. `) +
      (isCrossValidated ? "Each best estimate was made with that node's own age hidden." : ""),
  );
  const [axis, place] = timeAxis(unit, "Known age, oldest first");
  // Ages come negated, so that smaller is older.
  const time = (value) => place(unit === "age" ? 0 - value : value);
  const x = (bin) => time(bin.x);
  const panels = [
    [known.best, "Best estimate against known age", "Rank by estimated arrival", BLUE],
    [
      known.history,
      report.followsAges ? "The tree's history against known age" : "This history against known age",
      "Arrival in the history",
      BLUE,
    ],
    [known.degree, "Baseline: degree against known age", "Rank by degree, highest first", GREY],
  ];
  for (const [{ kendall, bins, dots }, title, label, colour] of panels) {
    const boxes = [
      Plot.barY(bins, {
        x,
        y1: "low",
        y2: "high",
        fill: colour,
        fillOpacity: 0.25,
        title: (bin) => counted(bin.count, "node"),
      }),
      Plot.tickY(bins, { x, y: "median", stroke: colour, strokeWidth: 3 }),
    ];
    const dotStyle = matched > 100 ? { r: 1.5, fillOpacity: 0.35 } : { r: 3, fillOpacity: 0.6 };
    const cloud = Plot.dot(dots, { x: (dot) => time(dot[0]), y: (dot) => dot[1], fill: colour, ...dotStyle });
    addChart(parent, title, `Kendall's tau: ${kendall === null ? "undefined" : score(kendall)}`, {
      x: { ...axis, ...(areClasses && { type: "band", ticks: undefined }) },
      y: { label, domain: [0, report.read.nodes], tickFormat: wholeTicks },
      marks: areClasses ? boxes : [cloud, hasTrend ? medianMarks(bins, ORANGE, x) : null],
    });
  }
}

function showGroups(groups) {
  const parent = openSection(
    "#groups",
    `The groups cover ${counted(groups.annotated, "node")}, and played no part in the history. If its anchors are ` +
      "right, a node should share a group with its anchor more often than with just any neighbour. In a recent " +
      "pair, neither has been an anchor since. Coreness is the share of a node's grouped neighbours in its own group.",
  );
  const bars = [
    { name: "Recent pairs", colour: BLUE, ...groups.presentDayPairs },
    { name: "All pairs", colour: BLUE, ...groups.allPairs },
    { name: "Edges", colour: GREY, ...groups.edges },
  ].filter((bar) => bar.share !== null);
  const text = ({ share, shared, testable }) => `${percent(share)}\n${whole(shared)} of ${whole(testable)}`;
  addChart(parent, "Pairs that share a group", "Nodes and their anchors, beside linked nodes", {
    marginTop: 30,
    x: { label: "Kind of pair", domain: bars.map((bar) => bar.name), ticks: undefined, padding: 0.35 },
    y: { label: "Share of pairs", domain: [0, 1], tickFormat: percent },
    marks: [
      Plot.barY(bars, { x: "name", y: "share", fill: "colour" }),
      Plot.text(bars, { x: "name", y: "share", text, lineAnchor: "bottom", dy: -4 }),
    ],
  });
  if (groups.correlation === null) return;
  const marks = { x: "x", y: "mean" };
  const test = `Correlation with being old: ${score(groups.correlation)} (p = ${decimal(groups.pValue)})`;
  addChart(parent, "Coreness against arrival", test, {
    x: { label: "Arrival in the history", domain: [0, report.read.nodes], tickFormat: wholeTicks },
    y: { label: "Mean coreness", domain: [0, 1] },
    marks: [
      Plot.line(groups.coreness, { ...marks, stroke: BLUE }),
      Plot.dot(groups.coreness, { ...marks, fill: BLUE }),
    ],
  });
}

showTimeline(report.timeline);
if (report.known) showKnown(report.known);
if (report.groups) showGroups(report.groups);
if (report.depths) {
  showDepths(report.depths);
} else {
  const advice = "For a tree, make the report again under the DMC or forest fire model.";
  openSection("#lineages", `This history gives no node an anchor, so there is no tree. ${advice}`).hidden = true;
}
