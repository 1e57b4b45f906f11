// A chart's numbers in words: its data table, and the read-out at one place.

import { formatValue } from 'flowlab-wasm';
import type { Axis, Chart, Frame, Scale, Trace } from '../generated/types';
import type { Data } from './data';

const MOST_READ = 12;

export interface Readout {
  /** In CSS pixels. */
  x: number;
  heading: string;
  lines: { name: string; text: string; trace?: Trace; y: number }[];
}

function position(axis: Axis, x: number): string {
  return axis.categories[x] ?? formatValue(x, axis.unit);
}

function axisOf(chart: Chart, { panel }: Trace): Axis {
  return chart.panels?.[panel ?? -1] ?? chart.y;
}

function traceName(trace: Trace, chart: Chart): string {
  const varies = (key: 'subject'): boolean =>
    chart.traces.some((other) => other[key] !== trace[key]);
  const hasMethods = new Set(chart.traces.map(({ method }) => method).filter(Boolean)).size > 1;
  const parts = [varies('subject') && trace.subject, hasMethods && trace.method, trace.pin];
  // One subject may have a curve in each panel.
  if (chart.traces.some((it) => it.subject === trace.subject && it.panel !== trace.panel))
    parts.push(axisOf(chart, trace).label.toLowerCase());
  return parts.filter(Boolean).join(', ') || chart.y.label;
}

function valueText(trace: Trace, index: number, axis: Axis): string {
  if (trace.labels?.[index]) return trace.labels[index];
  const [y, low, high] = [trace.y, trace.low, trace.high].map((values) => {
    const value = values[index];
    return typeof value === 'number' ? position(axis, value) : undefined;
  });
  return low && high ? `${y ?? '–'} (${low} to ${high})` : (y ?? '–');
}

/** Every abscissa of the chart, once, in rising order. */
export function abscissas(chart: Chart): number[] {
  return chart.heat?.x ?? [...new Set(chart.traces.flatMap(({ x }) => x))].sort((a, b) => a - b);
}

export function chartTable(chart: Chart): Data {
  const { heat, traces } = chart;
  const xs = abscissas(chart);
  return {
    label: `Data of ${chart.title}`,
    keys: [chart.x.label],
    values: heat
      ? heat.y.map((y) => position(chart.y, y))
      : traces.map((trace) => traceName(trace, chart)),
    count: xs.length,
    row: (index) => {
      const x = xs[index] ?? 0;
      const cells = heat
        ? (heat.values[index] ?? []).map((value) => formatValue(value, heat.unit))
        : traces.map((trace) => valueText(trace, trace.x.indexOf(x), axisOf(chart, trace)));
      return [position(chart.x, x), ...cells];
    },
  };
}

function share({ min, max, log }: Scale, value: number): number {
  return log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

export function across({ plot, x }: Frame, value: number): number {
  return plot.left + share(x, value) * (plot.right - plot.left);
}

function down({ plot, y }: Frame, value: number): number {
  return plot.bottom - share(y, value) * (plot.bottom - plot.top);
}

/** The index of the value that is placed nearest to a pixel. */
function nearest(values: number[], place: (value: number) => number, pixel: number): number {
  let [best, least] = [-1, Infinity];
  for (const [index, value] of values.entries()) {
    const distance = Math.abs(place(value) - pixel);
    if (distance < least) [best, least] = [index, distance];
  }
  return best;
}

export function readout(
  chart: Chart,
  frame: Frame,
  left: number,
  top: number,
): Readout | undefined {
  const place = (value: number): number => across(frame, value);
  const xs = abscissas(chart);
  const column = nearest(xs, place, left);
  const at = xs[column];
  if (at === undefined) return undefined;
  const x = place(at);
  if (x < frame.plot.left - 1 || x > frame.plot.right + 1) return undefined;

  const lines: Readout['lines'] = [];
  const { heat } = chart;
  if (heat) {
    const row = nearest(heat.y, (value) => down(frame, value), top);
    const [y = 0, value = 0] = [heat.y[row], heat.values[column]?.[row]];
    lines.push({ name: chart.y.label, text: position(chart.y, y), y: NaN });
    lines.push({ name: heat.label, text: formatValue(value, heat.unit), y: down(frame, y) });
  }
  for (const trace of chart.traces) {
    const index = nearest(trace.x, place, x);
    const y = trace.y[index];
    if (typeof y !== 'number' || Math.abs(place(trace.x[index] ?? 0) - x) > 2) continue;
    const [text, panel] = [valueText(trace, index, axisOf(chart, trace)), trace.panel ?? -1];
    lines.push({
      name: traceName(trace, chart),
      text,
      trace,
      y: down(frame.panels[panel] ?? frame, y),
    });
  }
  // Of too many curves, those nearest to the pointer are read.
  const distance = ({ y }: { y: number }): number => Math.abs(y - top) || 0;
  const kept = lines.toSorted((a, b) => distance(a) - distance(b)).slice(0, MOST_READ);
  const heading = chart.x.categories[at] ?? `${chart.x.label}: ${position(chart.x, at)}`;
  return { x, heading, lines: lines.filter((line) => kept.includes(line)) };
}
