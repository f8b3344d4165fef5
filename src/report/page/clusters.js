// Splits a network that is too large to read into clusters, by the Louvain method (Blondel et al. 2008).

import { drawnNodes, report } from "./data.js";
import { called } from "./text.js";

/** Up to this many nodes are drawn one by one, with their edges. */
const MOST_UNCLUSTERED = 500;
const MOST_CLUSTERS = 60;
/** Only this many ties for each node count, the closest. The rest, such as those to hubs, blur the clusters. */
const TIES = 3;
/** Above 1, this makes the clusters smaller than modularity alone would. */
const RESOLUTION = 1.2;
const MOST_SWEEPS = 10;

/** For each of `count` bodies, a map from each other one to the number of `ties` between them. */
function tallied(count, ties) {
  const links = d3.range(count).map(() => new Map());
  for (const [u, v] of ties) {
    links[u].set(v, (links[u].get(v) ?? 0) + 1);
    links[v].set(u, (links[v].get(u) ?? 0) + 1);
  }
  return links;
}

/** Moves each body to the neighbouring cluster that suits it best. Returns each one's cluster, numbered from 0. */
function gathered(links) {
  const degrees = links.map((others) => d3.sum(others.values()));
  const [homes, totals, total] = [d3.range(links.length), [...degrees], d3.sum(degrees)];
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < MOST_SWEEPS; sweep++) {
    hasMoved = false;
    links.forEach((others, body) => {
      const pulls = new Map([[homes[body], 0]]);
      for (const [other, weight] of others) {
        if (other !== body) pulls.set(homes[other], (pulls.get(homes[other]) ?? 0) + weight);
      }
      totals[homes[body]] -= degrees[body];
      const [best] = d3.greatest(pulls, ([home, pull]) => pull * total - RESOLUTION * totals[home] * degrees[body]);
      hasMoved ||= best !== homes[body];
      homes[body] = best;
      totals[best] += degrees[body];
    });
  }
  const numbers = new Map([...new Set(homes)].map((home, number) => [home, number]));
  return homes.map((home) => numbers.get(home));
}

function findClusters() {
  const { ends } = report.drawing;
  const ties = d3
    .range(Math.min(ends.length / 2, TIES * drawnNodes.length))
    .map((at) => ends.slice(2 * at, 2 * at + 2));
  const linksBetween = (count, homes) =>
    tallied(
      count,
      ties.map((tie) => tie.map((end) => homes[end])),
    );
  let homes = d3.range(drawnNodes.length);
  for (let count = homes.length; ;) {
    const merged = gathered(linksBetween(count, homes));
    homes = homes.map((home) => merged[home]);
    if (d3.max(merged) + 1 === count) break;
    count = d3.max(merged) + 1;
  }
  const parts = d3.sort(d3.group(drawnNodes, (node) => homes[node.index]).values(), (part) => -part.length);
  const large = parts.slice(0, MOST_CLUSTERS).filter((part) => part.length >= Math.sqrt(drawnNodes.length) / 5);
  const found = large.map((members) => ({ members, name: called(d3.greatest(members, (node) => node.degree)) }));
  const rest = d3.sort(parts.slice(large.length).flat(), (node) => node.index);
  if (rest.length) found.push({ members: rest, name: "(small parts)" });

  found.forEach(({ members }, number) => members.forEach(({ index }) => (homes[index] = number)));
  const nearest = linksBetween(found.length, homes).flatMap((others, number) => {
    others.delete(number);
    const strongest = d3.sort(others, ([other, weight]) => -weight / Math.sqrt(found[other].members.length));
    return strongest.slice(0, 2).map(([other]) => d3.sort([number, other]));
  });
  return [found, homes, [...new d3.InternSet(nearest, String)]];
}

/**
 * The clusters, largest first, each with a name and its members, oldest first; the number of each drawn node's; and
 * pairs of numbers that join each to the two that it is most tied to. A small network has none.
 */
export const [clusters, clusterOf, nearestClusters] =
  drawnNodes.length > MOST_UNCLUSTERED ? findClusters() : [[], [], []];
