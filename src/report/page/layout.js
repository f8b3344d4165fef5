// One place for each drawn node, which it keeps at every moment.

import { drawnNodes, report } from "./data.js";

const TICKS = drawnNodes.length > 1000 ? 120 : 300;
const SPACING = 30;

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

/** Lays the network out in slices that leave the page responsive. Tells `onProgress` the share done, ending with 1. */
export function settle(onProgress) {
  const links = springs();
  scatter(links);
  const isSmall = places.length < 200;
  const simulation = d3
    .forceSimulation(places)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / TICKS))
    .force("springs", d3.forceLink(links).distance(SPACING))
    .force(
      "repulsion",
      d3
        .forceManyBody()
        .strength(isSmall ? -150 : -40)
        .theta(isSmall ? 0.9 : 1.3),
    )
    .force("across", d3.forceX().strength(0.045))
    .force("down", d3.forceY().strength(0.085));
  let ticks = 0;
  const slice = () => {
    for (const end = performance.now() + 100; ticks < TICKS && performance.now() < end; ticks++) simulation.tick();
    onProgress(ticks / TICKS);
    if (ticks < TICKS) setTimeout(slice);
  };
  slice();
}
