// What the player needs of an animation, whatever it is of.

import type { Axis, Chart, Diagram, Trace } from '../generated/types';
import type { Scene } from './scene';

/** A moment to step to. */
export interface Caption {
  time: number;
  /** What has just happened. */
  tell(): string;
}

export interface Clip {
  /** The times that it covers, within a run that lasts `duration`. */
  from: number;
  to: number;
  duration: number;
  /** Where playing starts. */
  opening: number;
  /** The simulated seconds that pass in each real one, at the usual speed. */
  pace: number;
  /** How much animation a moment needs before it, to show all that is under way. */
  lead: number;
  captions: Caption[];
  /** What the picture's marks stand for. */
  key: string;
  chart: Chart;
  paint(scene: Scene, time: number): void;
}

/** The number of items whose times are not after `time`. They are in the order of their times. */
export function countUpTo<Item>(
  items: Item[],
  time: number,
  timeOf: (item: Item) => number,
): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(items[middle] as Item) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

const MOST_CURVES = 8;
const MOST_POINTS = 800;

/** A chart of one value of each route over the animation. */
export function historyChart(
  { routes }: Diagram,
  [from, to]: [number, number],
  y: Pick<Axis, 'label' | 'unit'>,
  pointsOf: (route: number) => [time: number, value: number][],
): Chart {
  const traces = routes.slice(0, MOST_CURVES).map(({ name, colour }, route): Trace => {
    const all = pointsOf(route);
    const points = all.filter((_, at) => at % Math.ceil(all.length / MOST_POINTS) === 0);
    const [x, y] = [points.map(([time]) => time), points.map(([, value]) => value)];
    return {
      subject: name,
      method: '',
      colour,
      dash: 0,
      style: 'line',
      x,
      y,
      low: [],
      high: [],
      frames: [],
    };
  });
  const plain = { log: false, categories: [] };
  return {
    id: 'animation',
    title: y.label,
    summary: `${y.label} against time, in the simulation that is playing.`,
    x: { ...plain, label: 'Time', unit: 's', min: from, max: to },
    y: { ...plain, ...y, min: 0 },
    traces,
    markers: [],
    cursor: true,
  };
}
