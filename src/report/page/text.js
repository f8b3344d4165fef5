// Elements and numbers for display. Text only ever enters the page as text nodes, never as markup.

export const find = (selector) => document.querySelector(selector);

/** An element with these properties. Children are elements or strings; false and null are skipped. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export const note = (text) => element("p", { className: "note" }, text);

/** A table in which each row starts with its heading. */
export function table(headings, rows) {
  const row = ([heading, ...cells]) =>
    element("tr", {}, element("th", { scope: "row" }, heading), ...cells.map((cell) => element("td", {}, cell)));
  const head = headings && element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading)));
  return element("table", {}, head, ...rows.map(row));
}

export const whole = d3.format(",d");
export const percent = d3.format(".0%");
export const decimal = d3.format(",.3~r");
export const score = d3.format(".2f");
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Joins those that are not false. */
export const sentences = (...parts) => parts.filter(Boolean).join(" ");

/** A node's label in a title, where a bare number would be taken for a count or a year. */
export const called = ({ label }) => (/^\d+$/.test(label) ? `Node ${label}` : label);

export function clipped(text, most) {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}
