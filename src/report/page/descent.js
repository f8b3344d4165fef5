// How a few nodes descend from common ancestors, and what they were at an earlier time.

import { merges, nodes } from "./data.js";
import { holdersAt, neighboursOf } from "./graph.js";

/**
 * The duplications that part `members` from each other, oldest first, and the trees that those make.
 * A clade has its `members`. If it is a fork, it also has two `children`, and the `copy` that arrived.
 */
export function forksAmong(members) {
  const heldBy = new Map(members.map((node) => [node, { members: [node] }]));
  const rank = (clade) => d3.min(clade.members, (node) => members.indexOf(node));
  const [forks, roots] = [[], []];
  while (heldBy.size) {
    const copy = d3.greatest(heldBy.keys(), (node) => node.index);
    let clade = heldBy.get(copy);
    heldBy.delete(copy);
    if (!merges || !copy.origin) {
      roots.unshift(clade);
      continue;
    }
    if (heldBy.has(copy.origin)) {
      const children = d3.sort([heldBy.get(copy.origin), clade], rank);
      clade = { copy, children, members: children.flatMap((child) => child.members) };
      forks.unshift(clade);
    }
    heldBy.set(copy.origin, clade);
  }
  return { forks, roots };
}

/**
 * The nodes that stood for `members` when the network had this size, each as the members that descend from it,
 * and the edges between them. An edge `isLost` if no two of those members have it today.
 */
export function ancestorsAt(size, members) {
  const holders = holdersAt(size);
  const present = members.filter(({ index }) => holders[index] >= 0);
  const ancestors = d3.group(present, ({ index }) => holders[index]);
  const indices = new Set(members.map(({ index }) => index));
  const edges = new Map();
  for (const { index } of nodes.filter(({ index }) => ancestors.has(holders[index]))) {
    for (const other of neighboursOf(index)) {
      const [u, v] = [holders[index], holders[other]];
      if (u >= v || !ancestors.has(v)) continue;
      const key = u * nodes.length + v;
      if (!edges.has(key)) edges.set(key, { ends: [ancestors.get(u), ancestors.get(v)], isLost: true });
      if (indices.has(index) && indices.has(other)) edges.get(key).isLost = false;
    }
  }
  return { ancestors: [...ancestors.values()], edges: [...edges.values()] };
}
