// The overview: the whole network on a canvas, with its zoom and pointer.

import { clusters } from "./clusters.js";
import { colourings } from "./colours.js";
import { drawnNodes, report, select } from "./data.js";
import { SPLIT_MS, titled } from "./figure.js";
import { places, settle } from "./layout.js";
import { describeArrival, describeSize } from "./moment.js";
import { MOST_LINES, edgesAt, layersOf, paint, toSvg } from "./scene.js";
import { counted, element, find, sentences, whole } from "./text.js";

const { firstSize, lastSize, edgeCounts } = report.drawing;

const [canvas, tooltip] = ["#network", "#tooltip"].map(find);
const view = { size: lastSize, edges: [], points: [], colouring: colourings[0], zoom: d3.zoomIdentity };
/** When the slider last brought each node in. It then slides out of its anchor. */
const arrivedAt = new Float64Array(lastSize).fill(-Infinity);
let isFrameRequested = false;

/** A way to find a place on the screen, and its scale. */
function projection(width, height) {
  const bodies = clusters.length ? clusters : places;
  const extent = (axis) => d3.extent(bodies.flatMap(({ [axis]: at, radius = 0 }) => [at - radius, at + radius]));
  const [[left, right], [top, bottom]] = ["x", "y"].map(extent);
  const scale = Math.min((0.94 * width - 10) / (right - left), (height - 50) / (bottom - top), 3);
  const project = ({ x, y }) =>
    view.zoom.apply([width / 2 + scale * (x - (left + right) / 2), height / 2 + 10 + scale * (y - (top + bottom) / 2)]);
  return { project, scale: scale * view.zoom.k };
}

/** Also notes where each node that has arrived is on the screen. */
function currentLayers(now) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const { project, scale } = projection(width, height);
  const points = (view.points = []);
  for (const { index, origin } of drawnNodes.slice(0, view.size)) {
    const [own, progress] = [project(places[index]), (now - arrivedAt[index]) / SPLIT_MS];
    // Between clusters, such flights would hide the map.
    const slides = origin && progress < 1 && !clusters.length;
    points.push(slides ? d3.interpolate(points[origin.index], own)(d3.easeCubicOut(progress)) : own);
  }
  const { edges, colouring, zoom, size } = view;
  const newest = size < lastSize ? drawnNodes[size - 1] : null;
  return layersOf({ points, edges, newest, colourOf: colouring.colourOf, zoom: zoom.k, project, scale, width, height });
}

function redraw() {
  if (isFrameRequested) return;
  isFrameRequested = true;
  requestAnimationFrame(() => {
    isFrameRequested = false;
    const now = performance.now();
    if (!canvas.clientWidth) return;
    // Setting the size also clears the canvas.
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    paint(currentLayers(now), context);
    if (!clusters.length && now < arrivedAt[view.size - 1] + SPLIT_MS) redraw();
  });
}

function describeNetwork() {
  const edges = edgeCounts[view.size - firstSize];
  const drawn = !clusters.length && view.edges.length < edges ? ` (${whole(view.edges.length)} drawn)` : "";
  return `${describeSize(view.size, lastSize)}, ${counted(edges, "edge")}${drawn}`;
}

function showSize(size) {
  arrivedAt.fill(performance.now(), view.size, size);
  Object.assign(view, { size, edges: edgesAt(size) });
  redraw();
  return [describeNetwork(), describeArrival(drawnNodes[size - 1])];
}

function nodeUnder(event) {
  const [x, y] = d3.pointer(event, canvas);
  const distance = (point) => Math.hypot(point[0] - x, point[1] - y);
  const index = d3.minIndex(view.points, distance);
  return index >= 0 && distance(view.points[index]) < 14 ? drawnNodes[index] : null;
}

function showTooltip(event) {
  const node = event.type === "pointermove" ? nodeUnder(event) : null;
  Object.assign(tooltip, { hidden: !node, textContent: node?.label });
  canvas.style.cursor = node ? "pointer" : "";
  const left = Math.min(event.offsetX + 12, canvas.clientWidth - tooltip.offsetWidth);
  Object.assign(tooltip.style, { left: `${left}px`, top: `${event.offsetY + 12}px` });
}

function addZoom() {
  // The wheel alone, or one finger, still scrolls the page.
  const isMeant = (event) =>
    event.type === "wheel" ? event.ctrlKey : (event.touches?.length ?? 2) > 1 && !event.button;
  const zoom = d3.zoom().scaleExtent([0.5, 40]).filter(isMeant).clickDistance(4);
  zoom.on("zoom", ({ transform }) => {
    view.zoom = transform;
    redraw();
  });
  const target = d3.select(canvas).call(zoom);
  find("#zoom-in").onclick = () => zoom.scaleBy(target, 1.6);
  find("#zoom-out").onclick = () => zoom.scaleBy(target, 1 / 1.6);
  find("#zoom-fit").onclick = () => zoom.transform(target, d3.zoomIdentity);
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (!step) return;
    event.preventDefault();
    zoom.translateBy(target, ...step.map((direction) => (40 * direction) / view.zoom.k));
  };
}

function showColouring() {
  view.colouring = colourings[find("#colouring").selectedIndex];
  find("#legend").replaceChildren(view.colouring.legend(find("#legend").clientWidth));
  redraw();
}

function networkAsSvg() {
  const drawing = toSvg(currentLayers(Infinity), canvas.clientWidth, canvas.clientHeight);
  const subtitle = sentences(`${describeNetwork()}. Colours show ${view.colouring.name}.`, clusters.length && MAP_KEY);
  const title = `How ${report.title} may have grown`;
  return titled(title, subtitle, drawing, view.colouring.legend(canvas.clientWidth));
}

const MAP_KEY =
  "Each disc is a cluster of closely linked nodes, with its oldest at the centre, and is named after its best " +
  "connected one. Bands show the main links between clusters.";

/** What the stage needs of a view: see stage.js. */
export const overview = {
  element: find("#overview"),
  range: [firstSize, lastSize],
  playMs: Math.min(25_000, 650 * (lastSize - firstSize)),
  show: showSize,
  asSvg: networkAsSvg,
  note: sentences(
    lastSize < report.read.nodes &&
      `Only the oldest ${whole(lastSize)} of the ${whole(report.read.nodes)} nodes are drawn.`,
    clusters.length && MAP_KEY,
    !clusters.length &&
      edgeCounts.at(-1) > MOST_LINES &&
      "Where edges are too many to draw, each node's closest ties come first.",
    report.timeUnit && "Times are estimates.",
    report.depths && !report.followsAges && !clusters.length && "Orange dashes join each arriving node to its anchor.",
    "Click a node to see it close up. Drag, or use the arrow keys, to move around.",
  ),
};

find("#colouring").append(...colourings.map(({ name }) => element("option", {}, name)));
find("#colouring").onchange = showColouring;
Object.assign(canvas, {
  ariaLabel: "The network at the slider's moment",
  onpointermove: showTooltip,
  onpointerleave: showTooltip,
});
canvas.onclick = (event) => {
  tooltip.hidden = true;
  select(nodeUnder(event));
};
addZoom();
new ResizeObserver(() => requestAnimationFrame(showColouring)).observe(canvas);
settle((share) => {
  find("#settling").textContent = share < 1 ? "Arranging the nodes…" : "";
  canvas.ariaBusy = share < 1;
  redraw();
});
