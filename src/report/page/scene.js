// What the network looks like at one moment, and two ways to draw that: on a canvas and as SVG.

import { clusterOf, clusters, nearestClusters } from "./clusters.js";
import { drawnNodes, report } from "./data.js";
import { FONT, GREY, HALO, INK, ORANGE, add, newSvg, widthOf } from "./figure.js";
import { holdersAt } from "./graph.js";
import { PITCH, places } from "./layout.js";
import { clipped } from "./text.js";

/** More than this hides the nodes. */
export const MOST_LINES = 6000;
const MOST_LABELS = 80;

/** The edges at a size, as pairs of node indices, each node's closest ties first. */
export function edgesAt(size) {
  const { ends } = report.drawing;
  const holders = holdersAt(size);
  const [edges, most] = [[], clusters.length ? Infinity : MOST_LINES];
  const isLinked = new Uint8Array((size * size) / 8 + 1);
  for (let at = 0; at < ends.length && edges.length < most; at += 2) {
    const u = Math.min(holders[ends[at]], holders[ends[at + 1]]);
    const v = Math.max(holders[ends[at]], holders[ends[at + 1]]);
    const [byte, bit] = [(u * size + v) >> 3, 1 << ((u * size + v) & 7)];
    if (u < 0 || u === v || isLinked[byte] & bit) continue;
    isLinked[byte] |= bit;
    edges.push([u, v]);
  }
  return edges;
}

/** Each cluster and one of its nearest, with the number of edges between them if there are any. */
function bandsOf(edges) {
  const counts = clusters.map(() => new Int32Array(clusters.length));
  for (const [u, v] of edges) counts[clusterOf[u]][clusterOf[v]]++;
  const band = ([a, b]) => [clusters[a], clusters[b], counts[a][b] + counts[b][a]];
  return nearestClusters.map(band).filter((band) => band[2]);
}

/** Those of the labels, each an x, a y and a text, that overlap no earlier one and are within `width`. */
function spaced(labels, width) {
  const kept = [];
  for (const [x, y, text] of labels) {
    const half = widthOf(text) / 2 + 2;
    const isClear = (other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > 12;
    if (x > half && x < width - half && kept.every(isClear)) kept.push({ x, y, half, text });
    if (kept.length === MOST_LABELS) break;
  }
  return kept.map(({ x, y, text }) => [x, y, text]);
}

/** The layers behind the nodes of a small network, the nodes' radius, and the labels that it would like. */
function edgeBackdrop({ points, edges, zoom, width }) {
  const fullSize = Math.max(1.7, Math.min(9, (0.085 * width) / Math.sqrt(drawnNodes.length)));
  const radius = Math.min(12, Math.sqrt(zoom) * Math.max(fullSize, Math.min(6, 55 / Math.sqrt(points.length))));
  const crowding = Math.max(1, edges.length / points.length / 3);
  const opacity = Math.max(0.04, Math.min(0.6, 9 / Math.sqrt(edges.length * crowding)));
  const named = drawnNodes.slice(0, points.length <= MOST_LABELS * zoom ** 2 ? points.length : 0);
  return {
    layers: [{ stroke: GREY, opacity, lines: edges.map(([u, v]) => [points[u], points[v]]) }],
    radius,
    labels: named.map(({ index, label }) => [points[index][0], points[index][1] - radius - 4, clipped(label, 24)]),
  };
}

/** The same for a network that is drawn as clusters. */
function clusterBackdrop({ points, edges, project, scale, width, height }) {
  const bands = bandsOf(edges);
  const most = d3.max(bands, (band) => band[2]);
  const band = ([a, b, count]) => ({
    stroke: "#d3d9e0",
    width: 1 + Math.min(Math.sqrt(most), width / 120) * Math.sqrt(count / most),
    lines: [[project(a), project(b)]],
  });
  const disc = (cluster) => ({ fill: "#eceff3", radius: scale * cluster.radius, circles: [project(cluster)] });
  const radius = Math.min(14, 0.8 * PITCH * scale);
  const above = (place, distance, text) => [project(place)[0], project(place)[1] - distance - 3, clipped(text, 18)];
  const labels = clusters.map((cluster) => above(cluster, scale * cluster.radius, cluster.name));
  // Zoomed in this far, there is room for a label between two nodes.
  if (PITCH * scale > 34) {
    const nodes = drawnNodes.slice(0, points.length);
    labels.push(...nodes.map(({ index, label }) => above(places[index], radius, label)));
  }
  const shown = labels.filter(([, y]) => y > 0 && y < height).slice(0, width < 500 ? 12 * scale ** 2 + 10 : Infinity);
  return { layers: [...bands.map(band), ...clusters.map(disc)], radius, labels: shown };
}

/**
 * The layers to draw, back to front: each has a style, and lines, circles or labels.
 * `points` holds the screen position of each node that has arrived, and `newest` is a node to mark, if any.
 */
export function layersOf(scene) {
  const { points, colourOf, newest, width } = scene;
  const { layers, radius, labels } = clusters.length ? clusterBackdrop(scene) : edgeBackdrop(scene);
  // The rarer a colour, the later it is drawn, so that none is buried.
  const byColour = d3.groups(drawnNodes.slice(0, points.length), colourOf).reverse();
  for (const [fill, members] of d3.sort(byColour, ([, members]) => -members.length)) {
    layers.push({ fill, radius, circles: members.map((node) => points[node.index]) });
  }
  if (newest) {
    const lines = newest.origin && !clusters.length ? [[points[newest.origin.index], points[newest.index]]] : [];
    layers.push({ stroke: ORANGE, width: 2, dashes: [6, 3], lines });
    layers.push({ stroke: ORANGE, width: 2.5, radius: radius + 3, circles: [points[newest.index]] });
  }
  return [...layers, { fill: INK, labels: spaced(labels, width) }];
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
    for (const [x, y, text] of layer.labels ?? []) add(svg, "text", { x, y, ...HALO }).text(text);
  }
  return svg.node();
}
