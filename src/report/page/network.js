// The growing network: its slider, play button, zoom and pointer.

import { colourings } from "./colours.js";
import { drawnNodes, onSelect, report, select, timeAt } from "./data.js";
import { saveButton, titled } from "./figure.js";
import { places, settle } from "./layout.js";
import { MOST_LINES, edgesAt, layersOf, paint, toSvg } from "./scene.js";
import { counted, element, find, whole } from "./text.js";

const { firstSize, lastSize, edgeCounts } = report.drawing;
const SPLIT_MS = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : 450;
const PLAY_MS = Math.min(25_000, 650 * (lastSize - firstSize));

const [canvas, slider, playButton, tooltip] = ["#network", "#slider", "#play", "#tooltip"].map(find);
const view = { size: lastSize, edges: [], points: [], selected: null, colouring: colourings[0], zoom: d3.zoomIdentity };
/** When the slider last brought each node in. It then slides out of its anchor. */
const arrivedAt = new Float64Array(lastSize).fill(-Infinity);
let player = null;
let isFrameRequested = false;

/** Where each node that has arrived is on the screen. */
function screenPoints(now) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [[left, right], [top, bottom]] = ["x", "y"].map((axis) => d3.extent(places, (place) => place[axis]));
  const scale = Math.min((width - 60) / (right - left), (height - 56) / (bottom - top), 3);
  const points = [];
  for (const { index, origin } of drawnNodes.slice(0, view.size)) {
    const { x, y } = places[index];
    const own = view.zoom.apply([
      width / 2 + scale * (x - (left + right) / 2),
      height / 2 + 6 + scale * (y - (top + bottom) / 2),
    ]);
    const progress = (now - arrivedAt[index]) / SPLIT_MS;
    points.push(origin && progress < 1 ? d3.interpolate(points[origin.index], own)(d3.easeCubicOut(progress)) : own);
  }
  return points;
}

function currentLayers() {
  const { points, edges, selected, colouring, zoom, size } = view;
  const focus = size < lastSize ? drawnNodes[size - 1] : null;
  return layersOf({
    points,
    edges,
    selected,
    focus,
    colourOf: colouring.colourOf,
    zoom: zoom.k,
    width: canvas.clientWidth,
  });
}

function redraw() {
  if (isFrameRequested) return;
  isFrameRequested = true;
  requestAnimationFrame(() => {
    isFrameRequested = false;
    const now = performance.now();
    view.points = screenPoints(now);
    // Setting the size also clears the canvas.
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    paint(currentLayers(), context);
    if (drawnNodes[view.size - 1].origin && now < arrivedAt[view.size - 1] + SPLIT_MS) redraw();
  });
}

function describeSize() {
  const edges = edgeCounts[view.size - firstSize];
  const drawn = view.edges.length < edges ? ` (${whole(view.edges.length)} drawn)` : "";
  const today = view.size === report.read.nodes ? "Today: " : view.size === lastSize ? "End of the drawing: " : "";
  const time = report.timeUnit ? `${report.timeUnit === "age" ? "Age " : ""}${timeAt(view.size)}: ` : "";
  return `${today && time ? today.replace(":", ",") : today}${time}${counted(view.size, "node")}, ${counted(edges, "edge")}${drawn}`;
}

function showSize(size) {
  arrivedAt.fill(performance.now(), view.size, size);
  Object.assign(view, { size, edges: edgesAt(size) });
  const { label, origin: anchor, arrival } = drawnNodes[size - 1];
  const origin = anchor ? `, ${report.drawing.merges ? "a copy of" : "brought in by"} ${anchor.label}` : "";
  const news = arrival ? `Newest: ${label}${origin}` : "The history goes back no further";
  find("#moment").replaceChildren(element("b", {}, describeSize()), element("span", {}, news));
  Object.assign(slider, { value: size, ariaValueText: describeSize() });
  redraw();
}

function pause() {
  player?.stop();
  player = null;
  playButton.textContent = "Play";
}

function play() {
  // A large network starts slowly, so that the first splits can be followed.
  const pace = Math.max(1, Math.log(lastSize - firstSize) / Math.log(40)) ** 1.4;
  const sizeAt = d3.scalePow([0, PLAY_MS], [firstSize, lastSize]).exponent(pace).clamp(true);
  const start = view.size === lastSize ? 0 : sizeAt.invert(view.size + 0.5);
  playButton.textContent = "Pause";
  player = d3.timer((elapsed) => {
    const size = Math.floor(sizeAt(start + elapsed));
    if (size !== view.size) showSize(size);
    if (size === lastSize) pause();
  });
}

/** Moves the slider to the moment at which a drawn node arrives, and lets it split from its anchor. */
export function showArrival(node) {
  pause();
  view.size = node.index;
  showSize(Math.max(firstSize, node.index + 1));
  canvas.scrollIntoView({ block: "nearest" });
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
  const drawing = toSvg(currentLayers(), canvas.clientWidth, canvas.clientHeight);
  const subtitle = `${describeSize()}, coloured by ${view.colouring.name}`;
  return titled(report.title, subtitle, drawing, view.colouring.legend(canvas.clientWidth));
}

find("#network-note").textContent = [
  lastSize < report.read.nodes &&
    `Only the oldest ${whole(lastSize)} of the ${whole(report.read.nodes)} nodes are drawn.`,
  edgeCounts.at(-1) > MOST_LINES && "Where edges are too many to draw, each node's closest ties come first.",
  report.timeUnit && `The slider runs from ${timeAt(firstSize)} to ${timeAt(lastSize)}; times are estimates.`,
  report.depths &&
    !report.followsAges &&
    "Orange dashes join each arriving node to its anchor, or the node you pick to its ancestors.",
  "Click a node to pick it. Drag, or use the arrow keys, to move around.",
]
  .filter(Boolean)
  .join(" ");
find("#colouring").append(...colourings.map(({ name }) => element("option", {}, name)));
find("#colouring").onchange = showColouring;
find("#save-network").append(saveButton("Network", networkAsSvg));
Object.assign(canvas, {
  ariaLabel: "The network at the slider's moment",
  onpointermove: showTooltip,
  onpointerleave: showTooltip,
});
canvas.onclick = (event) => select(nodeUnder(event));
Object.assign(slider, { min: firstSize, max: lastSize }, report.timeUnit && { ariaLabel: "Time" });
slider.oninput = () => {
  pause();
  showSize(slider.valueAsNumber);
};
playButton.onclick = () => (player ? pause() : play());
onSelect((node) => {
  view.selected = node;
  if (node && node.index >= view.size && node.index < lastSize) showArrival(node);
  redraw();
});
addZoom();
new ResizeObserver(() => requestAnimationFrame(showColouring)).observe(canvas);
showSize(lastSize);
settle((share) => {
  find("#settling").textContent = share < 1 ? "Arranging the nodes…" : "";
  canvas.ariaBusy = share < 1;
  redraw();
});
