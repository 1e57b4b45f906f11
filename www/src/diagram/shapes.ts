// Turns a layout into paths and label places for a given width.

import type { Diagram } from '../generated/types';
import { inColumns } from './columns';
import { asMap, type Point } from './map';

const MOST_IN_COLUMNS = 24;
const NARROWEST_COLUMN = 96;
const WIDEST_COLUMN = 380;
/** A network that would have to shrink further than this scrolls. */
const SMALLEST = 0.8;
/** The height of the line under a map that describes the link pointed at. */
const POINTED_LINE = 22;
/** The distance between the routes that run under one link. */
export const TRACK = 4;
export const LETTER_WIDTH = 6.4;
/** The most room that a node's name gets. */
export const NAME_WIDTH = 110;

export interface LinkShape {
  /** The link's path, moved `offset` pixels to one side. */
  path: (offset: number) => string;
  middle: Point;
  /** The direction at the middle, in degrees. */
  angle: number;
  /** The width free for a label. */
  room: number;
}

export interface NodeShape extends Point {
  label: Point & { anchor: 'start' | 'middle' | 'end' };
}

export interface Shapes {
  width: number;
  height: number;
  /** Whether there is room to label every link and show every route. */
  roomy: boolean;
  /** Below 1 if it is drawn smaller than it is laid out, to fit a height. */
  scale: number;
  nodes: NodeShape[];
  links: LinkShape[];
}

/** Fits a layout to a width, with room for routes under links. It keeps within `tallest` if it can. */
type Fit = (width: number, tracks: number, tallest: number) => Shapes;

const ORIGIN = { x: 0, y: 0 };
const pair = (x: number, y: number): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

function columnShapes(diagram: Diagram): Fit {
  const layout = inColumns(diagram);
  const rows = [...layout.nodes.map(({ row }) => row), ...layout.lanes];
  const [top, bottom] = [Math.min(...rows), Math.max(...rows)];
  const columns = Math.max(1, ...layout.nodes.map(({ column }) => column));
  const loops = diagram.links.some(({ from, to }) => from === to);
  const longestName = (column: number): number =>
    Math.max(
      0,
      ...diagram.nodes.map((name, node) =>
        layout.nodes[node]?.column === column ? name.length : 0,
      ),
    );

  return (available, tracks) => {
    // The outer nodes have their names beside them, if there is room.
    const beside = available > 640;
    const margin = (column: number): number => {
      const name = Math.min(NAME_WIDTH, LETTER_WIDTH * longestName(column));
      return Math.max(loops ? 60 : 12, beside ? name + 16 : name / 2);
    };
    const [left, margins] = [margin(0), margin(0) + margin(columns)];
    const pitch = Math.max(
      NARROWEST_COLUMN,
      Math.min(WIDEST_COLUMN, (available - margins) / columns),
    );
    const width = Math.max(available, columns * pitch + margins);
    const narrow = pitch < 250;
    const under = !beside && diagram.nodes.some(Boolean);
    const head = narrow ? 44 : 34;
    const foot = 12 + TRACK * tracks + (under ? 16 : 0);
    const down = (row: number): number =>
      head + (row - top) * (head + (under ? 24 : 8) + TRACK * Math.min(2, tracks));
    const nodes = layout.nodes.map(({ column, row }): NodeShape => {
      const [x, y] = [left + (width - margins - columns * pitch) / 2 + column * pitch, down(row)];
      if (beside && column === 0) return { x, y, label: { x: x - 12, y: y + 4, anchor: 'end' } };
      if (beside && column === columns)
        return { x, y, label: { x: x + 12, y: y + 4, anchor: 'start' } };
      const below =
        20 +
        TRACK *
          (column === columns && rows.some((it) => it !== top) ? Math.min(1, tracks) : tracks);
      return { x, y, label: { x, y: beside ? y - 12 : y + below, anchor: 'middle' } };
    });
    const links = diagram.links.map(({ from, to }, index): LinkShape => {
      const [a, b] = [nodes[from] ?? ORIGIN, nodes[to] ?? ORIGIN];
      const lane = down(layout.lanes[index] ?? 0);
      const bend = (Math.sign(b.x - a.x) || -1) * Math.min(56, 0.26 * pitch);
      const reach = (end: Point): number => (Math.abs(end.y - lane) > 1 ? bend : 0);
      const [start, end] = [a.x + reach(a), b.x - reach(b)];
      const [early, late] = [(a.x + start) / 2, (b.x + end) / 2];
      return {
        path: (offset) => {
          const [y0, y, y1] = [a.y + offset, lane + offset, b.y + offset];
          const out = `C${pair(early, y0)} ${pair(early, y)} ${pair(start, y)}`;
          const back = `C${pair(late, y)} ${pair(late, y1)} ${pair(b.x, y1)}`;
          return `M${pair(a.x, y0)}${out}L${pair(end, y)}${back}`;
        },
        middle: { x: (start + end) / 2, y: lane },
        angle: end < start ? 180 : 0,
        room: narrow ? Math.min(pitch, Math.abs(end - start) + 16) : Math.abs(end - start) + 24,
      };
    });
    return { width, height: down(bottom) + foot, roomy: true, scale: 1, nodes, links };
  };
}

function mapShapes(diagram: Diagram): Fit {
  const points = asMap(diagram);
  const extent = (values: number[]): [number, number] => {
    const low = Math.min(...values);
    return [low, Math.max(...values) - low || 1];
  };
  const [left, across] = extent(points.map(({ x }) => x));
  const [top, tall] = extent(points.map(({ y }) => y));

  return (width, _, tallest) => {
    const margin = points.length > 40 ? 12 : 44;
    const scale = (width - 2 * margin) / across;
    const height = Math.min(
      points.length > 40 ? 520 : 380,
      tall * scale + 56,
      Math.max(160, tallest - POINTED_LINE),
    );
    const nodes = points.map((point): NodeShape => {
      const [x, y] = [
        margin + (point.x - left) * scale,
        24 + ((point.y - top) / tall) * (height - 56),
      ];
      return { x, y, label: { x, y: y + 18, anchor: 'middle' } };
    });
    // Each link keeps to its right, so that the two directions and parallel links all show.
    const earlier = new Map<string, number>();
    const links = diagram.links.map(({ from, to }): LinkShape => {
      const [a, b] = [nodes[from] ?? ORIGIN, nodes[to] ?? ORIGIN];
      const rank = earlier.get(`${from} ${to}`) ?? 0;
      earlier.set(`${from} ${to}`, rank + 1);
      const angle = Math.atan2(b.y - a.y, b.x - a.x);
      const side = (points.length > 100 ? 1 : 3) * (1 + 2 * rank);
      const [dx, dy] = [-Math.sin(angle) * side, Math.cos(angle) * side];
      return {
        path: () => `M${pair(a.x + dx, a.y + dy)}L${pair(b.x + dx, b.y + dy)}`,
        middle: { x: (a.x + b.x) / 2 + dx, y: (a.y + b.y) / 2 + dy },
        angle: (angle * 180) / Math.PI,
        room: 0,
      };
    });
    return { width, height, roomy: false, scale: 1, nodes, links };
  };
}

/** Lays a network out once. */
export function layOut(diagram: Diagram): Fit {
  const { links } = diagram;
  if (links.length > MOST_IN_COLUMNS) return mapShapes(diagram);
  const twoWay = links.filter((a) => links.some((b) => a.from === b.to && a.to === b.from));
  if (twoWay.length > 4) return mapShapes(diagram);
  const fit = columnShapes(diagram);
  return (width, tracks, tallest) => {
    const whole = fit(width, tracks, tallest);
    const room = Math.min(tallest / whole.height, width / whole.width);
    const scale = Math.max(SMALLEST, Math.min(1, room));
    return scale === 1 ? whole : { ...fit(width / scale, tracks, tallest), scale };
  };
}
