// Places a large or meshed network so that distance on the page follows distance in hops.

import type { Diagram } from '../generated/types';

export interface Point {
  x: number;
  y: number;
}

const PIVOTS = 40;
const ROUNDS = 30;

function hopsFrom(start: number, neighbours: number[][]): number[] {
  const hops = neighbours.map(() => Infinity);
  hops[start] = 0;
  const queue = [start];
  for (const node of queue) {
    for (const next of neighbours[node] ?? []) {
      if (hops[next] !== Infinity) continue;
      hops[next] = (hops[node] ?? 0) + 1;
      queue.push(next);
    }
  }
  // Parts that are not joined lie a little beyond the farthest node that is.
  const beyond = (hops[queue.at(-1) ?? start] ?? 0) + 2;
  return hops.map((count) => Math.min(count, beyond));
}

/** Turns the points so that they spread most from left to right. */
function levelled(points: Point[]): Point[] {
  const average = (term: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + term(point), 0) / points.length;
  const [x0, y0] = [average(({ x }) => x), average(({ y }) => y)];
  const skew = average(({ x, y }) => 2 * (x - x0) * (y - y0));
  const angle =
    Math.atan2(
      skew,
      average(({ x, y }) => (x - x0) ** 2 - (y - y0) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

/**
 * Lessens the stress between each node and its neighbours, and a few far-flung pivots, one pair
 * at a time. The work grows in proportion to the size of the network.
 */
export function asMap({ nodes, links }: Diagram): Point[] {
  const neighbours = nodes.map((): number[] => []);
  for (const { from, to } of links) {
    neighbours[from]?.push(to);
    neighbours[to]?.push(from);
  }
  const pivots: { node: number; hops: number[] }[] = [];
  let nearest = nodes.map(() => Infinity);
  while (pivots.length < Math.min(PIVOTS, nodes.length)) {
    const node = nearest.indexOf(nearest.reduce((a, b) => Math.max(a, b)));
    const hops = hopsFrom(node, neighbours);
    nearest = nearest.map((count, other) => Math.min(count, hops[other] ?? 0));
    pivots.push({ node, hops });
  }

  const start = (pivot: number, node: number): number => pivots[pivot]?.hops[node] ?? 0;
  const points = nodes.map((_, node) => ({
    x: (start(1, node) - start(2, node)) / 2 + 0.3 * Math.cos(2.4 * node),
    y: (start(3, node) - start(4, node)) / 2 + 0.3 * Math.sin(2.4 * node),
  }));
  const pull = (moved: number, other: number, wanted: number, strength: number): void => {
    const [a, b] = [points[moved], points[other]];
    if (!a || !b || a === b) return;
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const share = strength * (1 - wanted / (Math.sqrt(dx * dx + dy * dy) || 1));
    a.x += share * dx;
    a.y += share * dy;
  };
  const widest = (pivots[1]?.hops ?? []).reduce((a, b) => Math.max(a, b), 1);
  for (let round = 0; round < ROUNDS; round += 1) {
    const rate = widest ** 2 * (0.1 / widest ** 2) ** (round / (ROUNDS - 1));
    for (const [node, adjacent] of neighbours.entries()) {
      for (const { node: pivot, hops } of pivots) {
        const wanted = hops[node] ?? 1;
        pull(node, pivot, wanted, Math.min(0.5, rate / wanted ** 2));
      }
      for (const other of adjacent) pull(node, other, 1, Math.min(0.5, rate));
    }
  }
  return levelled(points);
}
