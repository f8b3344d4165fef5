// Places for the few labelled boxes of a close-up.

import { neighboursOf } from "./graph.js";

const ROUNDS = 150;
const EVENING_ROUNDS = 5;

/** How far apart each two members should be: by paths whose edges are shorter between nodes with the same partners. */
function distances(members, kin) {
  const around = members.map(({ index }) => {
    const linked = new Set([index, ...neighboursOf(index)]);
    return members.filter((other) => linked.has(other.index));
  });
  const table = members.map((one, a) =>
    members.map((other, b) => {
      const overlap = d3.intersection(around[a], around[b]).size / d3.union(around[a], around[b]).size;
      const isKin = kin.some((pair) => pair.includes(one) && pair.includes(other));
      return a === b ? 0 : around[a].includes(other) || isKin ? 1.7 - overlap - 0.2 * isKin : Infinity;
    }),
  );
  table.forEach((fromVia, via) => {
    for (const row of table) fromVia.forEach((rest, b) => (row[b] = Math.min(row[b], row[via] + rest)));
  });
  const far = d3.max(table.flat().filter(Number.isFinite)) * 0.8 + 0.5;
  return table.map((row) => row.map((distance) => (Number.isFinite(distance) ? distance : far)));
}

/** Moves each point towards the middle of the part of a disc that is nearest to it (Lloyd's method). */
function evenOut(points) {
  const grid = d3.range(0.01, 1, 0.02);
  const disc = d3.cross(grid, grid).filter(([x, y]) => Math.hypot(x - 0.5, y - 0.5) < 0.56);
  for (let round = 0; round < EVENING_ROUNDS; round++) {
    const mesh = d3.Delaunay.from(points);
    for (const [at, cell] of d3.group(disc, ([x, y]) => mesh.find(x, y))) {
      points[at] = [0, 1].map((axis) => d3.mean(cell, (sample) => sample[axis]));
    }
  }
  return points;
}

/** Stretches points to fill a unit square, unless they are nearly on a line. */
function fitted(points, leastSpan) {
  const scales = [0, 1].map((axis) => {
    const [least, most] = d3.extent(points, (point) => point[axis]);
    return (value) => 0.5 + (value - (least + most) / 2) / Math.max(most - least, leastSpan);
  });
  return points.map((point) => point.map((value, axis) => scales[axis](value)));
}

/**
 * A point for each member, from 0 to 1 on both axes, by stress majorisation (Gansner, Koren & North 2004).
 * Each pair in `kin` is kept close. The longer way of the drawing is along the first axis.
 */
export function arranged(members, kin) {
  const wanted = distances(members, kin);
  const points = members.map((_, at) => d3.pointRadial((2 * Math.PI * at) / members.length, 1 + (at % 3) / 10));
  for (let round = 0; round < ROUNDS && members.length > 1; round++) {
    points.forEach((point, a) => {
      let [x, y, total] = [0, 0, 0];
      points.forEach((other, b) => {
        if (a === b) return;
        const [dx, dy, weight] = [point[0] - other[0], point[1] - other[1], wanted[a][b] ** -2];
        const stretch = wanted[a][b] / (Math.hypot(dx, dy) || 1);
        x += weight * (other[0] + stretch * dx);
        y += weight * (other[1] + stretch * dy);
        total += weight;
      });
      points[a] = [x / total, y / total];
    });
  }
  const centre = [0, 1].map((axis) => d3.mean(points, (point) => point[axis]));
  const moment = (i, j) => d3.sum(points, (point) => (point[i] - centre[i]) * (point[j] - centre[j]));
  const angle = Math.atan2(2 * moment(0, 1), moment(0, 0) - moment(1, 1)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = fitted(
    points.map(([x, y]) => [x * cos + y * sin, y * cos - x * sin]),
    1.2,
  );
  // Left alone, a complex would huddle in a corner while its few outliers took the room.
  const even = members.length > 6 ? fitted(evenOut(turned), 0.5) : turned;
  return new Map(members.map((node, at) => [node, even[at]]));
}

/** Moves boxes, each a centre and a size, until none overlaps another or leaves the frame. */
export function separate(boxes, width, height) {
  const clamp = (value, margin, end) => Math.max(margin, Math.min(end - margin, value));
  // Where there is room, gaps are wide enough to show the edge that crosses them.
  const gap = Math.min(36, (width * height) / boxes.length / 500);
  for (let round = 0, isCrowded = true; isCrowded && round < 4 * ROUNDS; round++) {
    isCrowded = false;
    boxes.forEach((a, at) => {
      for (const b of boxes.slice(0, at)) {
        const [dx, dy] = [a.x - b.x || 0.1, a.y - b.y || 0.1];
        const [wide, high] = [(a.width + b.width) / 2 + gap, (a.height + b.height) / 2 + gap];
        const apart = Math.max(Math.abs(dx) / wide, Math.abs(dy) / high);
        if (apart > 0.99) continue;
        isCrowded = true;
        const push = (0.3 * (1 - apart)) / apart;
        [a.x, a.y, b.x, b.y] = [a.x + push * dx, a.y + push * dy, b.x - push * dx, b.y - push * dy];
      }
    });
    for (const box of boxes) {
      box.x = clamp(box.x, box.width / 2 + 4, width);
      box.y = clamp(box.y, box.height / 2 + 4, height);
    }
  }
}
