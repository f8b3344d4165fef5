// What all figures share: their look, their title, and saving as SVG.

import { report } from "./data.js";
import { element } from "./text.js";

// The colours are Okabe & Ito's, which colour-blind readers can tell apart.
export const BLUE = "#0072b2";
export const ORANGE = "#d55e00";
export const GREY = "#6b7482";
export const INK = "#1c2430";
export const FAINT = "#566070";
export const HALO = { stroke: "white", "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke" };
export const FONT = "Helvetica, Arial, sans-serif";

/** How long a node takes to slide out of its anchor. */
export const SPLIT_MS = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : 450;

/** A chart's margins need this much, however narrow the window gets. */
const NARROWEST = 160;
const MARGIN = 24;

const ruler = element("canvas").getContext("2d");

export function widthOf(text, size = 12, weight = "normal") {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

/** Adds an element with these attributes to a D3 selection, and returns it. */
export function add(parent, tag, attributes) {
  const child = parent.append(tag);
  for (const [name, value] of Object.entries(attributes)) child.attr(name, value);
  return child;
}

export function newSvg(width, height) {
  const svg = d3.create("svg").attr("width", width).attr("height", height).attr("viewBox", [0, 0, width, height]);
  return svg.attr("font-family", FONT).attr("font-size", 12).attr("fill", INK);
}

/** An SVG of `text`, in as many lines as it takes. */
export function paragraph(text, width, { size = 12, weight = "normal", fill = FAINT } = {}) {
  const fits = (line) => widthOf(line, size, weight) <= width;
  const lines = [""];
  for (const word of text.split(/(?<= )/)) {
    for (const piece of fits(word) ? [word] : word) {
      if (!fits(lines.at(-1) + piece.trimEnd())) lines.push("");
      lines[lines.length - 1] += piece;
    }
  }
  const svg = newSvg(width, (size + 4) * lines.length + 3).attr("font-size", size);
  lines.forEach((line, at) => add(svg, "text", { y: size + (size + 4) * at, fill, "font-weight": weight }).text(line));
  return svg.node();
}

const sizeOf = (part, side) => Number(part.getAttribute(side));
const widest = (parts) => d3.max(parts, (part) => sizeOf(part, "width"));

/** One SVG of `parts`, below each other or else side by side. */
export function joined(parts, { isRow = false, gap = 0 } = {}) {
  const [along, across] = isRow ? ["width", "height"] : ["height", "width"];
  const length = d3.sum(parts, (part) => sizeOf(part, along) + gap) - gap;
  const breadth = d3.max(parts, (part) => sizeOf(part, across));
  const svg = isRow ? newSvg(length, breadth) : newSvg(breadth, length);
  let start = 0;
  for (const part of parts) {
    const transform = isRow ? `translate(${start},0)` : `translate(0,${start})`;
    add(svg, "g", { transform }).node().append(part);
    start += sizeOf(part, along) + gap;
  }
  return svg.node();
}

/** One SVG with a title, a subtitle and `parts` below each other. Its datum is the title. */
export function titled(title, subtitle, ...parts) {
  const heading = paragraph(title, widest(parts), { size: 15, weight: "bold", fill: INK });
  const svg = joined([heading, paragraph(subtitle, widest(parts)), ...parts]);
  return d3.select(svg).datum(title).node();
}

/** A titled figure as it is saved: on white, with margins, and with a line on where it came from. */
function framed(figure) {
  const { name, parameters, seed, fits } = report.model;
  const model = `${name}, ${parameters}${seed === null ? "" : `, seed ${seed}`}${fits ? "" : "; it does not fit"}`;
  const source = `Network: ${report.title}. Model: ${model}. Made by ungrow ${report.version}.`;
  const content = joined([figure, paragraph(source, widest([figure]), { size: 10 })], { gap: 8 });
  const svg = newSvg(sizeOf(content, "width") + 2 * MARGIN, sizeOf(content, "height") + 2 * MARGIN);
  svg.append("title").text(d3.select(figure).datum());
  add(svg, "rect", { width: "100%", height: "100%", fill: "white" });
  add(svg, "g", { transform: `translate(${MARGIN},${MARGIN})` }).append(() => content);
  return svg;
}

/** A button that downloads the titled figure that `draw` returns. */
export function saveButton(title, draw) {
  const onclick = () => {
    const svg = framed(draw());
    const name = svg
      .select("title")
      .text()
      .toLowerCase()
      .replace(/[^\p{L}\d]+/gu, "-");
    // XML has no way to write these characters.
    const text = new XMLSerializer().serializeToString(svg.node()).replace(/[^\t\n\r -\ufffd]/g, "\ufffd");
    const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
    element("a", { href, download: `${name.slice(0, 80)}.svg` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  const ariaLabel = `Save SVG: ${title}`;
  return element("button", { type: "button", className: "save", ariaLabel, onclick }, "Save SVG");
}

/** Adds a card with an Observable Plot chart, which is drawn again whenever its width changes. */
export function addChart(parent, title, subtitle, { x, y, ...options }) {
  const draw = (width) => {
    const plot = Plot.plot({
      width,
      height: 240,
      marginTop: 10,
      marginLeft: 62,
      marginRight: 18,
      marginBottom: 42,
      style: { fontFamily: FONT, fontSize: "11px" },
      x: { labelAnchor: "center", labelArrow: "none", ticks: Math.floor(width / 80), ...x },
      y: { labelAnchor: "center", labelArrow: "none", grid: true, ticks: 5, ...y },
      ...options,
    });
    // Plot names each layer for screen readers, which get the chart's title instead.
    d3.select(plot).selectAll("[aria-label]").attr("aria-label", null);
    return titled(title, subtitle, plot);
  };
  const holder = element("div", { className: "chart", role: "img", ariaLabel: `${title}. ${subtitle}` });
  const save = saveButton(title, () => draw(480));
  parent.append(element("figure", { className: "card" }, holder, save));
  let drawnWidth = 0;
  new ResizeObserver(() => {
    if (holder.clientWidth === drawnWidth) return;
    drawnWidth = holder.clientWidth;
    requestAnimationFrame(() => holder.replaceChildren(draw(Math.max(NARROWEST, drawnWidth))));
  }).observe(holder);
}
