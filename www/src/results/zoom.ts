// A chart's axis ranges, which the view keeps by the chart's id so that links and steps have them.
import { readQuantity, roundQuantity } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Axis, Chart, Frame, Scale } from '../generated/types';
import type { Lab } from '../state/lab';
import { isObject, listOf } from '../state/pointer';
import { valueOf } from '../view';

/** The least and the most of x, and then of y. Null leaves an end to the data. */
export type Ranges = (number | null)[];

export function rangesOf(lab: Lab, id: string): Ranges {
  const all = lab.view('ranges');
  const own = listOf(isObject(all) ? all[id] : undefined);
  return [0, 1, 2, 3].map((at) => (typeof own[at] === 'number' ? own[at] : null));
}

export function setRanges(lab: Lab, id: string, ranges: Ranges): void {
  const all = lab.view('ranges');
  const others = Object.entries(isObject(all) ? all : {}).filter(([key]) => key !== id);
  if (ranges.some((end) => end !== null)) others.push([id, ranges]);
  lab.setView('ranges', others.length > 0 ? Object.fromEntries(others) : undefined);
}

export function ranged(axis: Axis, [min, max]: Ranges): Axis {
  return { ...axis, min: min ?? axis.min, max: max ?? axis.max };
}

/** The value at a share of the way along a scale. */
export function valueAt({ min, max, log }: Scale, share: number): number {
  return log ? min * (max / min) ** share : min + (max - min) * share;
}

/**
 * The ranges after a zoom by `factor` about a place, and a shift. Both are in shares of the plot,
 * from its lower left. An axis of names stays as it is, and so does one that several panels share.
 */
export function moved(
  chart: Chart,
  frame: Frame,
  factor: number,
  about: number[],
  shift = [0, 0],
): Ranges {
  return (['x', 'y'] as const).flatMap((key, at) => {
    if (chart[key].categories.length > 0 || (key === 'y' && chart.panels?.length))
      return [null, null];
    const [centre = 0.5, by = 0] = [about[at], shift[at]];
    const ends = [0, 1].map((end) =>
      Number(valueAt(frame[key], centre + (end - centre) / factor + by).toPrecision(7)),
    );
    const [min = 0, max = 0] = ends;
    return Number.isFinite(max - min) && max - min > 1e-5 * Math.abs(max)
      ? ends
      : [frame[key].min, frame[key].max];
  });
}

/** Four boxes that fix the ends of the axes. */
export function rangeBoxes(lab: Lab, chart: Chart): TemplateResult {
  const ranges = rangesOf(lab, chart.id);
  const box = (axis: Axis, at: number): TemplateResult => {
    const [end, word] = [ranges[at] ?? null, at % 2 ? 'to' : 'from'];
    const enter = (event: Event): void => {
      const [input, text] = [event.target as HTMLInputElement, valueOf(event).trim()];
      const reading = text ? readQuantity(text, axis.unit) : { value: null };
      const next = ranges.with(at, 'error' in reading ? null : reading.value);
      const [min, max] = next.slice(at - (at % 2));
      const isBackwards = min != null && max != null && min >= max;
      input.setCustomValidity(
        'error' in reading ? reading.error : isBackwards ? 'The axis must end above its start' : '',
      );
      if (input.reportValidity()) setRanges(lab, chart.id, next);
    };
    return html`${word}
      <input
        class="text"
        aria-label="${axis.label} ${word}"
        placeholder="auto"
        .value=${live(end === null ? '' : roundQuantity(end, axis.unit).text)}
        @change=${enter}
      />`;
  };
  const line = (axis: Axis, at: number): unknown =>
    axis.categories.length > 0
      ? nothing
      : html`<div class="ranges">
          <span>${axis.label}</span> ${box(axis, at)} ${box(axis, at + 1)}
        </div>`;
  return html`${line(chart.x, 0)}${line(chart.y, 2)}
    <p class="help">
      Or zoom with Ctrl and the wheel, a pinch, or + and −. Then drag, or use Shift and the arrows.
      0 goes back.
    </p>`;
}
