// One place for each drawn node, which it keeps at every moment.

import { clusters, nearestClusters } from "./clusters.js";
import { drawnNodes, report } from "./data.js";

const TICKS = 300;
const SPACING = 30;
/** In a cluster, each node has the area of a circle of this radius. */
export const PITCH = 4;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export const places = drawnNodes.map(() => ({ x: 0, y: 0 }));

/** Each node's closest few ties, which come first, and a tie to its anchor. */
function springs() {
  const { ends } = report.drawing;
  // More springs would pull a large network into one ball.
  const count = Math.min(ends.length / 2, 400 + drawnNodes.length);
  const ties = d3.range(count).map((edge) => ({ source: ends[2 * edge], target: ends[2 * edge + 1] }));
  const copies = drawnNodes.filter((node) => node.origin);
  return [...copies.map((node) => ({ source: node.origin.index, target: node.index })), ...ties];
}

/** Starts from a radial tree of each node's first spring to an older one, which leaves little to untangle. */
function scatter(links) {
  const parents = [];
  for (const { source, target } of links) parents[target] ??= source;
  const children = d3.group(d3.range(places.length), (index) => parents[index] ?? -1);
  const root = d3.hierarchy(-1, (index) => children.get(index)).count();
  const random = d3.randomLcg(0.5);
  const radius = SPACING * Math.sqrt(places.length);
  for (const { data, x0, x1, depth } of d3.partition()(root).descendants().slice(1)) {
    const [angle, distance] = [Math.PI * (x0 + x1), (radius * (depth + random())) / (depth + 4)];
    Object.assign(places[data], { x: distance * Math.cos(angle), y: distance * Math.sin(angle) });
  }
}

/** A simulation that draws `bodies` together, into about the shape of the window. */
function gathering(bodies, strength, widening) {
  const stretch = innerWidth < 600 ? 1 : widening;
  return d3
    .forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / TICKS))
    .force("across", d3.forceX().strength(strength / stretch))
    .force("down", d3.forceY().strength(strength * stretch));
}

function springLayout() {
  const links = springs();
  scatter(links);
  return gathering(places, 0.062, 1.4)
    .force("springs", d3.forceLink(links).distance(SPACING))
    .force("repulsion", d3.forceManyBody().strength(places.length < 200 ? -150 : -40));
}

/** Gives each cluster a radius, and moves it near those that it is tied to. */
function clusterLayout() {
  const gap = 0.27 * PITCH * Math.sqrt(drawnNodes.length / clusters.length) + 3 * PITCH;
  const links = nearestClusters.map(([source, target]) => ({ source, target }));
  for (const cluster of clusters) cluster.radius = PITCH * (Math.sqrt(cluster.members.length) + 1);
  const room = d3.forceCollide((cluster) => cluster.radius + gap).iterations(3);
  // The clusters pass through each other at first, to find their neighbours.
  const simulation = gathering(clusters, 0.06, 1.75).force("springs", d3.forceLink(links).distance(4 * gap));
  simulation.force("repulsion", d3.forceManyBody().strength(-300)).tick(TICKS);
  simulation.force("springs").strength(0.03);
  return simulation.alpha(1).force("repulsion", null).force("room", room);
}

/** A cluster's nodes spiral out from its oldest, as a sunflower's seeds do. */
function fillClusters() {
  for (const { x, y, members } of clusters) {
    members.forEach(({ index }, at) => {
      const [angle, distance] = [GOLDEN_ANGLE * at, PITCH * Math.sqrt(at + 0.5)];
      Object.assign(places[index], { x: x + distance * Math.cos(angle), y: y + distance * Math.sin(angle) });
    });
  }
}

/** Lays the network out in slices that leave the page responsive. Tells `onProgress` the share done, ending with 1. */
export function settle(onProgress) {
  const simulation = clusters.length ? clusterLayout() : springLayout();
  let ticks = 0;
  const slice = () => {
    for (const end = performance.now() + 100; ticks < TICKS && performance.now() < end; ticks++) simulation.tick();
    fillClusters();
    onProgress(ticks / TICKS);
    if (ticks < TICKS) setTimeout(slice);
  };
  slice();
}
