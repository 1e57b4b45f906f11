// Places a small network in columns from left to right, with a lane for each link.

import type { Diagram } from '../generated/types';

export interface Columns {
  /** Each node's column and row. Rows may be fractions. */
  nodes: { column: number; row: number }[];
  /** The row along which each link runs. */
  lanes: number[];
}

/** Each node's column: its longest distance from a source, with cycles broken where first met. */
function columnsOf({ nodes, links }: Diagram): number[] {
  const order: number[] = [];
  const seen = new Set<number>();
  const visit = (node: number): void => {
    if (seen.has(node)) return;
    seen.add(node);
    for (const link of links) if (link.from === node) visit(link.to);
    order.unshift(node);
  };
  const isSource = (node: number): boolean => !links.some((link) => link.to === node);
  const all = [...nodes.keys()];
  [...all.filter(isSource), ...all].forEach(visit);

  const forward = links.filter((link) => order.indexOf(link.from) < order.indexOf(link.to));
  const columns = nodes.map(() => 0);
  const at = (node: number): number => columns[node] ?? 0;
  for (const node of order) {
    const before = forward.filter((link) => link.to === node);
    columns[node] = Math.max(0, ...before.map((link) => at(link.from) + 1));
  }
  // A source moves up beside the link that it feeds.
  for (const node of all.filter(isSource)) {
    const after = forward.filter((link) => link.from === node);
    if (after.length > 0) columns[node] = Math.min(...after.map((link) => at(link.to))) - 1;
  }
  return columns;
}

const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

/** Rows as near as may be to the wanted ones, which are in rising order, and at least 1 apart. */
function spread(wanted: number[]): number[] {
  const blocks: number[][] = [];
  for (const [index, row] of wanted.entries()) {
    let block = [row - index];
    for (let last = blocks.at(-1); last && mean(last) > mean(block); last = blocks.at(-1)) {
      block = [...(blocks.pop() ?? []), ...block];
    }
    blocks.push(block);
  }
  return blocks.flatMap((block) => block.map(() => mean(block))).map((row, index) => row + index);
}

export function inColumns(diagram: Diagram): Columns {
  const { links } = diagram;
  const nodes = columnsOf(diagram).map((column) => ({ column, row: 0 }));
  const place = (node: number) => nodes[node] ?? { column: 0, row: 0 };
  const neighbours = (node: number): number[] =>
    links.flatMap(({ from, to }) => (from === node ? [to] : to === node ? [from] : []));

  // Each column follows the one before, and then the one after, to untangle the links.
  const count = Math.max(0, ...nodes.map(({ column }) => column)) + 1;
  for (const side of [-1, 1, -1, 1]) {
    for (let step = 0; step < count; step += 1) {
      const column = side < 0 ? step : count - 1 - step;
      const wishes = [...nodes.keys()]
        .filter((node) => place(node).column === column)
        .map((node) => {
          const guides = neighbours(node).map(place);
          const rows = guides.filter((guide) => (guide.column - column) * side > 0);
          return {
            node,
            row: rows.length > 0 ? mean(rows.map(({ row }) => row)) : place(node).row,
          };
        })
        .sort((a, b) => a.row - b.row);
      const rows = spread(wishes.map(({ row }) => row));
      wishes.forEach(({ node }, index) => (place(node).row = rows[index] ?? 0));
    }
  }

  const spans = links.map(({ from, to }, index) => {
    const [a, b] = [place(from).column, place(to).column];
    const loop = a === b ? 0.4 : 0;
    return { index, from, to, start: Math.min(a, b) - loop, end: Math.max(a, b) + loop, lane: NaN };
  });
  for (const span of spans.toSorted((a, b) => a.end - a.start - (b.end - b.start))) {
    const near = (row: number, lane: number): boolean => Math.abs(row - lane) < 0.99;
    const blocked = (lane: number): boolean =>
      spans.some((it) => it.start < span.end && span.start < it.end && near(it.lane, lane)) ||
      nodes.some(({ column, row }) => span.start < column && column < span.end && near(row, lane));
    const quieter = neighbours(span.from).length < neighbours(span.to).length ? span.from : span.to;
    const home = place(quieter).row;
    let offset = 0;
    while (blocked(home + offset)) offset = offset > 0 ? -offset : 0.5 - offset;
    span.lane = home + offset;
  }
  return { nodes, lanes: spans.map(({ lane }) => lane) };
}
