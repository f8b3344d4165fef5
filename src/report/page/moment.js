// Words for the moment at which the slider stands.

import { merges, report, timeAt } from "./data.js";
import { counted } from "./text.js";

export const describeTime = (size) => `${report.timeUnit === "age" ? "Age " : ""}${timeAt(size)}`;

/** Such as "Today, 2003: 6,752 nodes". The slider ends at the size `end`. */
export function describeSize(size, end) {
  const when = [
    size === report.read.nodes ? "Today" : size === end && "End of the drawing",
    timeAt(size) !== undefined && describeTime(size),
  ].filter(Boolean);
  return `${when.length ? `${when.join(", ")}: ` : ""}${counted(size, "node")}`;
}

export function describeArrival({ label, origin, arrival }) {
  if (!arrival) return "The history goes back no further";
  return `Newest: ${label}${origin ? `, ${merges ? "a copy of" : "brought in by"} ${origin.label}` : ""}`;
}
