// The numbers that the library worked out, and which node is selected.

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

/** The time at which the drawn network had this size, in the units of the known ages, if there are any. */
export const timeAt = (size) => report.drawing.times?.findLast(([start]) => start <= size)[1];

/** A node and its anchors, oldest first. */
export function lineageOf(node) {
  const lineage = [];
  for (let ancestor = node; ancestor; ancestor = ancestor.anchor) lineage.push(ancestor);
  return lineage.reverse();
}

const selectionListeners = [];

/** Calls `listener` with each node that is selected, and with null when none is. */
export function onSelect(listener) {
  selectionListeners.push(listener);
}

export function select(node) {
  for (const listener of selectionListeners) listener(node);
}
