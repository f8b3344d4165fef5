// The network of all listed nodes: who is linked to whom, who is like whom, and who held each node's edges.

import { merges, nodes, report } from "./data.js";

const MOST_RELATIVES = 4;

/** The digits in which close_up.rs writes gaps: those that end a number, and then those that do not. */
const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVabcdefghijklmnopqrstuvwxyzWXYZ+-";

function decoded(text) {
  const values = new Map([...DIGITS].map((digit, value) => [digit, value]));
  const lists = nodes.map(() => []);
  text.split(" ").forEach((gaps, index) => {
    let [other, shift] = [index, 0];
    for (const digit of gaps) {
      const value = values.get(digit);
      other -= (value % 32) << shift;
      shift = value < 32 ? 0 : shift + 5;
      if (shift) continue;
      lists[index].push(other);
      lists[other].push(index);
    }
  });
  return lists;
}

let adjacency = null;

/** By index. The edges are read only once they are needed. */
export const neighboursOf = (index) => (adjacency ??= decoded(report.closeUp.edges))[index];

/** For each node, the index of the one that held its edges at this size, or -1 if none did. */
export function holdersAt(size) {
  const holders = new Int32Array(nodes.length);
  for (const { index, origin } of nodes) {
    holders[index] = index < size ? index : merges && origin ? holders[origin.index] : -1;
  }
  return holders;
}

/** Each node within two edges of `node`, the most alike first, scored as by the library's `relatives`. */
export function alike({ index }) {
  const rarity = (degree) => Math.log(nodes.length / degree) ** 2;
  const [weightOf, rarest] = [(other) => rarity(neighboursOf(other).length), rarity(1)];
  const linked = new Set(neighboursOf(index));
  const met = new Map([...linked].map((other) => [other, { weight: rarest, shared: 0 }]));
  for (const between of linked) {
    const weight = weightOf(between);
    for (const other of neighboursOf(between)) {
      if (!met.has(other)) met.set(other, { weight: 0, shared: 0 });
      met.get(other).weight += weight;
      met.get(other).shared++;
    }
  }
  met.delete(index);
  const weights = nodes.map((node) => weightOf(node.index));
  const normOf = (one) => rarest + d3.sum(neighboursOf(one), (other) => weights[other]);
  const ownNorm = normOf(index);
  const scored = [...met].map(([other, { weight, shared }]) => {
    const isLinked = linked.has(other);
    const link = (partner) => (isLinked ? rarest - weights[partner] : 0);
    const likeness = weight / Math.sqrt((ownNorm + link(other)) * (normOf(other) + link(index)));
    return { node: nodes[other], likeness, shared, isLinked };
  });
  return d3.sort(scored, ({ likeness }) => -likeness);
}

/** The few that are much like `node`, of those that share a neighbour with it. */
export function relativesOf(node, ranked = alike(node)) {
  const best = ranked.filter(({ shared }) => shared).slice(0, MOST_RELATIVES);
  return best.filter(({ likeness }) => likeness >= best[0].likeness / 2);
}
