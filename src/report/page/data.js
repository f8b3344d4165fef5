// The numbers that the library worked out, and which node or group is selected.

export const report = JSON.parse(document.getElementById("data").textContent);

/** The nodes that the page lists, in the order that it shows them arriving. */
export const nodes = report.nodes.map((row, index) => ({
  index,
  ...Object.fromEntries(report.columns.map((column, at) => [column, row[at] ?? null])),
}));
for (const node of nodes) {
  // Another of them, or null.
  node.anchor = nodes[node.anchor] ?? null;
  // What the node is drawn coming from. In the order of the ages, an anchor may come later.
  node.origin = report.followsAges ? null : node.anchor;
}

export const drawnNodes = nodes.slice(0, report.drawing.lastSize);

/** Largest first. */
export const groups = report.closeUp.groups.map(([name, rows]) => ({ name, members: rows.map((row) => nodes[row]) }));

/** Whether going back in time merges each node into its origin. Otherwise it just goes. */
export const merges = report.drawing.merges && !report.followsAges;

/** The time at which the network had this size, in the units of the known ages, if the page knows it. */
export function timeAt(size) {
  if (size > drawnNodes.length) return report.followsAges ? nodes[size - 1].time?.[0] : undefined;
  return report.drawing.times?.findLast(([start]) => start <= size)[1];
}

/** A node and its anchors, oldest first. */
export function lineageOf(node) {
  const lineage = [];
  for (let ancestor = node; ancestor; ancestor = ancestor.anchor) lineage.push(ancestor);
  return lineage.reverse();
}

const selectionListeners = [];

/** Calls `listener` with the node and the group that are selected. At least one of them is null. */
export function onSelect(listener) {
  selectionListeners.push(listener);
}

export function select(node, group = null) {
  for (const listener of selectionListeners) listener(node, group);
}
