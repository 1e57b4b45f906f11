// A chart's legend: colours for subjects, then line styles for methods, then pins.

import { html, svg, type TemplateResult } from 'lit';
import type { Chart, Trace } from '../generated/types';
import type { Lab } from '../state/lab';
import { listOf } from '../state/pointer';
import { subjectColour } from '../view';
import { methodName } from './words';

const KEYS = ['subject', 'method', 'pin'] as const;
type Key = (typeof KEYS)[number];

/** More subjects than this fold away. */
const MOST_ENTRIES = 8;

function entryId(chart: Chart, key: Key, trace: Trace): string {
  return `${chart.id} ${key} ${trace[key] ?? ''}`;
}

/** The traces that the reader has not switched off. */
export function shownTraces(lab: Lab, chart: Chart): Trace[] {
  const hidden = listOf(lab.view('hidden'));
  return chart.traces.filter(
    (trace) => !KEYS.some((key) => hidden.includes(entryId(chart, key, trace))),
  );
}

/** A sample of a trace. With `only`, it shows just what that key stands for. */
export function swatch(lab: Lab, trace: Trace, only?: Key): TemplateResult {
  const { palette, dashes, shades } = lab.style;
  const colour =
    only === 'method' || only === 'pin' ? 'inherit' : subjectColour(trace.colour, palette);
  // A dash tells the method. In a trace that names none, it is the subject's own.
  const dash = trace.method && (only === 'subject' || only === 'pin') ? 0 : trace.dash;
  const faint = trace.pin !== undefined && (only ?? 'pin') === 'pin';
  const bar = svg`<rect x="5" width="14" height="12" rx="2" opacity=${shades[dash] ?? shades.at(-1) ?? 1} />`;
  const shape = {
    line: svg`<path d="M1 6h22" stroke-dasharray=${dashes[dash % dashes.length]?.join(' ') || 'none'} />`,
    points: svg`<circle cx="12" cy="6" r="3.3" />`,
    bars: bar,
    stacked: bar,
  }[trace.style];
  return html`<svg
    class="swatch"
    viewBox="0 0 24 12"
    style="color: ${colour}; opacity: ${faint ? 0.42 : 1}"
    aria-hidden="true"
  >
    ${shape}
  </svg>`;
}

/** Each entry is a button that hides its traces. What all traces share has no entry. */
export function legend(lab: Lab, chart: Chart): TemplateResult {
  const hidden = listOf(lab.view('hidden'));
  const distinct = (key: Key): Trace[] =>
    chart.traces.filter((a, index) => chart.traces.findIndex((b) => a[key] === b[key]) === index);
  const oneColour = chart.traces.every(({ colour }) => colour === chart.traces[0]?.colour);
  const groups = KEYS.map((key) => {
    // A guide, such as a threshold, comes from no method.
    const traces = distinct(key).filter((trace) => key !== 'method' || trace.method);
    // Bars that are named along the axis need no legend for their colours.
    if (key === 'subject' && traces.every(({ subject }) => chart.x.categories.includes(subject)))
      return [];
    const entries = traces.filter(
      (trace) => trace[key] && (traces.length > 1 || hidden.includes(entryId(chart, key, trace))),
    );
    return entries.map((trace) => {
      const id = entryId(chart, key, trace);
      const help = lab.model.methods.find(({ name }) => name === trace[key])?.label;
      return html`<button
        class="entry-toggle"
        title=${help ?? 'Show or hide'}
        aria-pressed=${hidden.includes(id) ? 'false' : 'true'}
        @click=${() => lab.toggleView('hidden', id)}
      >
        ${swatch(lab, trace, oneColour && key === 'method' ? undefined : key)}
        <span>${key === 'method' ? methodName(trace.method) : trace[key]}</span>
      </button>`;
    });
  });
  const line = (group: TemplateResult[]): TemplateResult => {
    const folded = group.splice(MOST_ENTRIES);
    if (folded.length === 0) return html`<div>${group}</div>`;
    return html`<div>
      ${group}
      <details>
        <summary>${folded.length} more</summary>
        ${folded}
      </details>
    </div>`;
  };
  return html`<div class="legend">${groups.filter((group) => group.length > 0).map(line)}</div>`;
}
