// The ways to colour the drawn nodes, each with its legend.

import { drawnNodes, report, timeAt } from "./data.js";
import { BLUE, ORANGE, newSvg } from "./figure.js";
import { clipped, whole } from "./text.js";

// Viridis, without its palest yellow. Few shades let the canvas fill many nodes at once.
const SHADES = d3.quantize((share) => d3.interpolateViridis(0.96 * share), 32);
const GROUP_COLOURS = [BLUE, "#e69f00", "#009e73", "#cc79a7", "#56b4e9", ORANGE, "#000000"];
const UNGROUPED = "#d3d7dd";

function byAge(name, ageOf, named = whole) {
  const [oldest, newest] = d3.extent(drawnNodes, ageOf);
  const shade = d3.scaleQuantize([oldest, newest], SHADES);
  const legend = () => {
    const svg = newSvg(256, 30);
    SHADES.forEach((fill, at) => {
      svg
        .append("rect")
        .attr("x", 8 * at)
        .attr("y", 3)
        .attr("width", 8.5)
        .attr("height", 10)
        .attr("fill", fill);
    });
    svg
      .append("text")
      .attr("y", 26)
      .text(`oldest (${named(oldest)})`);
    svg
      .append("text")
      .attr("x", 256)
      .attr("y", 26)
      .attr("text-anchor", "end")
      .text(`newest (${named(newest)})`);
    return svg.node();
  };
  return { name, colourOf: (node) => shade(ageOf(node)), legend };
}

function byGroup({ groupNames, groupOf }) {
  const legend = (width) => {
    const entries = [...groupNames.map((name, at) => [name, GROUP_COLOURS[at]]), ["other or none", UNGROUPED]];
    const columns = Math.max(1, Math.floor(width / 130));
    const svg = newSvg(130 * columns, 17 * Math.ceil(entries.length / columns));
    entries.forEach(([name, fill], at) => {
      const [x, y] = [130 * (at % columns), 17 * Math.floor(at / columns)];
      svg
        .append("circle")
        .attr("cx", x + 5)
        .attr("cy", y + 8)
        .attr("r", 5)
        .attr("fill", fill);
      svg
        .append("text")
        .attr("x", x + 14)
        .attr("y", y + 12)
        .text(clipped(name, 18))
        .append("title")
        .text(name);
    });
    return svg.node();
  };
  return { name: "largest groups", colourOf: (node) => GROUP_COLOURS[groupOf[node.index]] ?? UNGROUPED, legend };
}

export const colourings = [
  ...(report.timeUnit ? [byAge("time of arrival", (node) => node.index + 1, timeAt)] : []),
  ...(report.followsAges ? [] : [byAge("arrival in this history", (node) => node.arrival)]),
  byAge("best estimate of arrival", (node) => node.expected),
  ...(report.drawing.groupNames?.length ? [byGroup(report.drawing)] : []),
];
