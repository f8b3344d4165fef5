// What the network looks like at one moment, and two ways to draw that: on a canvas and as SVG.

import { drawnNodes, lineageOf, report } from "./data.js";
import { FONT, GREY, INK, ORANGE, newSvg } from "./figure.js";
import { clipped } from "./text.js";

/** More than this hides the nodes and slows the slider. */
export const MOST_LINES = 6000;
const LABELLED_UP_TO = 80;

const holders = new Int32Array(drawnNodes.length);
const isLinked = new Uint8Array(drawnNodes.length ** 2);

/** The edges at a size, as pairs of node indices. Under DMC, a node yet to arrive leaves its edges with its anchor. */
export function edgesAt(size) {
  const { ends, merges } = report.drawing;
  for (const { index, origin } of drawnNodes) {
    holders[index] = index < size ? index : merges && origin ? holders[origin.index] : -1;
  }
  const edges = [];
  for (let at = 0; at < ends.length && edges.length < MOST_LINES; at += 2) {
    const u = Math.min(holders[ends[at]], holders[ends[at + 1]]);
    const v = Math.max(holders[ends[at]], holders[ends[at + 1]]);
    if (u < 0 || u === v || isLinked[u * size + v]) continue;
    isLinked[u * size + v] = 1;
    edges.push([u, v]);
  }
  for (const [u, v] of edges) isLinked[u * size + v] = 0;
  return edges;
}

/**
 * The layers to draw, back to front: each has a style, and lines, circles or labels.
 * `points` holds the screen position of each node that has arrived.
 */
export function layersOf({ points, edges, colourOf, selected, focus, zoom, width }) {
  const fullSize = Math.max(1.7, Math.min(9, (0.085 * width) / Math.sqrt(drawnNodes.length)));
  const radius = Math.min(12, Math.sqrt(zoom) * Math.max(fullSize, Math.min(6, 55 / Math.sqrt(points.length))));
  const isHere = (node) => node && node.index < points.length;
  const line = ([u, v]) => [points[u], points[v]];
  const crowding = Math.max(1, edges.length / points.length / 3);
  const fade = Math.max(0.04, Math.min(0.6, 9 / Math.sqrt(edges.length * crowding)));
  const layers = [{ stroke: GREY, opacity: fade, lines: edges.map(line) }];

  const marked = isHere(selected) ? selected : focus;
  const lineage = isHere(selected) && selected.origin ? lineageOf(selected) : [marked?.origin, marked].filter(isHere);
  if (isHere(selected)) {
    layers.push({ stroke: INK, opacity: 0.6, lines: edges.filter((edge) => edge.includes(selected.index)).map(line) });
  }
  // The rarer a colour, the later it is drawn, so that none is buried.
  const byColour = d3.groups(drawnNodes.slice(0, points.length), colourOf).reverse();
  for (const [fill, members] of d3.sort(byColour, ([, members]) => -members.length)) {
    layers.push({ fill, radius, circles: members.map((node) => points[node.index]) });
  }
  layers.push({
    stroke: ORANGE,
    width: 2,
    dashes: [6, 3],
    lines: d3.pairs(lineage.map((node) => node.index)).map(line),
  });
  if (isHere(marked)) layers.push({ stroke: ORANGE, width: 2.5, radius: radius + 3, circles: [points[marked.index]] });

  const named = drawnNodes.length <= LABELLED_UP_TO ? drawnNodes.filter(isHere) : [marked].filter(isHere);
  const label = (node) => [points[node.index][0], points[node.index][1] - radius - 5, clipped(node.label, 24)];
  return [...layers, { fill: INK, labels: named.map(label) }];
}

function trace({ lines = [], circles = [], radius }, path) {
  for (const [[x1, y1], [x2, y2]] of lines) {
    path.moveTo(x1, y1);
    path.lineTo(x2, y2);
  }
  for (const [x, y] of circles) {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }
  return path;
}

export function paint(layers, context) {
  Object.assign(context, { font: `12px ${FONT}`, textAlign: "center", lineJoin: "round" });
  for (const layer of layers) {
    // Lines of one device pixel are many times quicker to draw than wider ones.
    const lineWidth = layer.width ?? (layer.lines?.length > 500 ? 1 / devicePixelRatio : 1);
    Object.assign(context, {
      fillStyle: layer.fill,
      strokeStyle: layer.stroke,
      globalAlpha: layer.opacity ?? 1,
      lineWidth,
    });
    context.setLineDash(layer.dashes ?? []);
    context.beginPath();
    trace(layer, context);
    if (layer.stroke) context.stroke();
    else context.fill();
    for (const [x, y, text] of layer.labels ?? []) {
      Object.assign(context, { strokeStyle: "white", lineWidth: 3 }).strokeText(text, x, y);
      context.fillText(text, x, y);
    }
  }
}

export function toSvg(layers, width, height) {
  const svg = newSvg(width, height).attr("text-anchor", "middle");
  for (const layer of layers) {
    const path = svg.append("path").attr("d", trace(layer, d3.pathRound(2)).toString());
    path.attr("fill", layer.fill ?? "none").attr("opacity", layer.opacity);
    path.attr("stroke", layer.stroke).attr("stroke-width", layer.width).attr("stroke-dasharray", layer.dashes);
    for (const [x, y, text] of layer.labels ?? []) svg.append("text").attr("x", x).attr("y", y).text(text);
  }
  return svg.node();
}
