// Who appears in a close-up, and in which role.

import { merges, nodes, report } from "./data.js";
import { alike, neighboursOf, relativesOf } from "./graph.js";
import { called, clipped, counted, whole } from "./text.js";

/** As many as can be labelled. */
const MOST_AROUND_NODE = 22;
const MOST_MEMBERS = 32;
const MOST_PARTNERS = 6;
const MOST_COPIES = 2;

const PICKED = { fill: "#b84a00", stroke: "#b84a00", ink: "white", line: "#b84a00", weight: "bold" };
const CLOSE = { fill: "#fde3c0", stroke: "#d98a00", line: "#d98a00" };
const KIN = { fill: "#f5e3ee", stroke: "#bb6f9a", line: "#bb6f9a" };
const OUTER = { fill: "#e6f0f8", stroke: "#6f9fc4", line: "#6f9fc4" };

/** `parts` pairs each role with its nodes, the most important first. A node takes the first role that has it. */
function cast(title, subtitle, parts, most) {
  const roles = new Map();
  for (const [role, members] of parts) {
    for (const node of members) if (!roles.has(node) && roles.size < most) roles.set(node, role);
  }
  return { title, subtitle: subtitle(roles), roles, members: [...roles.keys()] };
}

export function castOfNode(node) {
  const ranked = alike(node);
  const neighbours = ranked.filter(({ isLinked }) => isLinked).map((other) => other.node);
  const copies = merges ? nodes.filter(({ origin }) => origin === node).slice(-MOST_COPIES) : [];
  const relatives = relativesOf(node, ranked).map((other) => other.node);
  const name = clipped(called(node), 40);
  const subtitle = (roles) => {
    const shown = neighbours.filter((other) => roles.has(other)).length;
    if (shown < neighbours.length)
      return `The ${shown} closest of its ${whole(neighbours.length)} neighbours are shown.`;
    return `It has ${counted(shown, "neighbour")}.`;
  };
  const parts = [
    [{ ...PICKED, name: clipped(name, 20) }, [node]],
    [{ ...CLOSE, name: "Likely relative" }, relatives],
    [{ ...KIN, name: merges ? "Its anchor or copy" : "Its anchor" }, [...copies, node.origin].filter(Boolean)],
    [{ ...OUTER, name: "Other neighbour" }, neighbours],
  ];
  return { ...cast(`${name}, its neighbours and its likely relatives`, subtitle, parts, MOST_AROUND_NODE), node };
}

export function castOfGroup({ name, members }) {
  const inside = new Set(members);
  const touched = members.flatMap(({ index }) => neighboursOf(index).map((other) => nodes[other]));
  const links = d3.rollup(
    touched,
    (all) => all.length,
    (node) => node,
  );
  const core = d3.sort(members, (node) => -(links.get(node) ?? 0)).slice(0, MOST_MEMBERS);
  const outside = [...links.keys()].filter((node) => !inside.has(node) && links.get(node) >= members.length / 4);
  // A hub is linked to many members of any group.
  const partners = d3.sort(outside, (node) => -(links.get(node) ** 2) / neighboursOf(node.index).length);
  const size = `${counted(members.length, "member")}${nodes.length < report.read.nodes ? " listed" : ""}`;
  const subtitle = () =>
    core.length < members.length ? `The ${core.length} most linked of its ${size} are shown.` : `It has ${size}.`;
  const parts = [
    [{ ...CLOSE, name: "Member" }, core],
    [{ ...OUTER, name: "Close partner outside the group" }, partners.slice(0, MOST_PARTNERS)],
  ];
  const hasPartners = partners.length && core.length < MOST_MEMBERS;
  return cast(
    `The group ${clipped(name, 80)}${hasPartners ? " and its closest partners" : ""}`,
    subtitle,
    parts,
    MOST_MEMBERS,
  );
}
