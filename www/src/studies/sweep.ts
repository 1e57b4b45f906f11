import { readQuantity, roundQuantity, splitList } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import { faultList } from '../form/faults';
import { select, type Option } from '../form/select';
import type { Input } from '../generated/types';
import type { Lab } from '../state/lab';
import { get, listOf, textOf, type Json, type JsonObject } from '../state/pointer';
import { valueOf } from '../view';
import {
  inputAt,
  inputOptions,
  mainInput,
  metricOptions,
  quantityAt,
  subjectPicker,
  textAt,
} from './parts';

const FAULTS = 'flowlab-sweep-faults';

/** A sweep about an input's present value if it spans decades, and else over its usual range. */
function over({ path, range, value }: Input): JsonObject {
  const now = value || range.initial;
  const near = [Math.max(range.min, now / 2), Math.min(range.max, now * 5)];
  const ends =
    range.log && now > 0 ? near : [Math.min(now, range.slider[0]), Math.max(now, range.slider[1])];
  const [from, to] = ends.map(
    (end) => roundQuantity(range.whole ? Math.round(end) : end, range.unit).stored,
  );
  return { input: path, from, to, scale: range.log ? 'log' : 'linear' };
}

export function newSweep(lab: Lab): JsonObject | undefined {
  const input = mainInput(lab);
  return input && over(input);
}

/** A heat map has a row for each of these multiples of its second input. */
const MAP_ROWS = [0.25, 0.35, 0.5, 0.7, 1, 1.4, 2, 2.8, 4];

/** Curves at multiples of the input's present value: by default at half, at once and at twice it. */
function familyOf({ path, range, value }: Input, factors = [0.5, 1, 2]): JsonObject {
  const values = factors.map((factor) => {
    const wanted = Math.max(range.min, Math.min(range.max, factor * (value || range.initial)));
    return roundQuantity(range.whole ? Math.round(wanted) : wanted, range.unit).stored;
  });
  return { input: path, values: [...new Set(values)] };
}

function valueList(lab: Lab, { range }: Input, pointer: string, label: string): TemplateResult {
  const read = (value: Json, bare?: string) => {
    const input = typeof value === 'number' ? value : textOf(value);
    const reading = readQuantity(input, range.unit, bare, lab.packetSize);
    return 'error' in reading ? { text: String(input), stored: input, unit: undefined } : reading;
  };
  const readings = listOf(get(lab.scenario, pointer)).map((value) => read(value));
  const enter = (event: Event): void => {
    const parts = splitList(valueOf(event));
    lab.set(
      pointer,
      parts.map((part) => read(part, readings[0]?.unit).stored),
    );
  };
  return html`<span data-path=${pointer}>
    at
    <input
      class="text values"
      aria-label=${label}
      aria-describedby=${FAULTS}
      aria-invalid=${lab.faultsAt(pointer).length > 0 ? 'true' : 'false'}
      .value=${readings.map(({ text }) => text).join('; ')}
      @change=${enter}
    />
  </span>`;
}

export function sweepPanel(lab: Lab): TemplateResult {
  const [input, second] = [inputAt(lab, '/sweep/input'), inputAt(lab, '/sweep/family/input')];
  const find = (path: string): Input | undefined => lab.inputs.find((it) => it.path === path);
  const change = (changes: JsonObject): void => {
    const entries = Object.entries({ ...(lab.scenario.sweep as JsonObject), ...changes });
    lab.set('/sweep', Object.fromEntries(entries.filter(([, value]) => value !== undefined)));
  };
  const chooseInput = (path: string): void => {
    const chosen = find(path);
    if (chosen)
      change({
        ...over(chosen),
        values: undefined,
        ...(chosen === second && { family: undefined, map: undefined }),
      });
  };
  const chooseFamily = (path: string): void => {
    const chosen = find(path);
    change({ family: chosen && familyOf(chosen), map: undefined });
  };
  const [isMap, isListed] = ['map', 'values'].map((key) =>
    Boolean(get(lab.scenario, `/sweep/${key}`)),
  );
  const toggle = (
    label: string,
    on: boolean | undefined,
    changes: () => JsonObject,
  ): TemplateResult =>
    html`<button
      class="small"
      aria-pressed=${on ? 'true' : 'false'}
      @click=${() => change(changes())}
    >
      ${label}
    </button>`;
  const listing = (own: Input): JsonObject =>
    isListed
      ? { ...over(own), values: undefined }
      : { from: undefined, to: undefined, values: familyOf(own).values };
  const metrics: Option[] = [['', 'the main results'], ...metricOptions(lab)];
  const scales: Option[] = [
    ['linear', 'a linear axis'],
    ['log', 'a log axis'],
  ];
  const others = inputOptions(lab).filter(([path]) => path !== input?.path);
  const cases =
    get(lab.scenario, '/sweep/family/cases') === undefined ? '' : 'case of this scenario';
  const end = (key: string, label: string): unknown =>
    input
      ? html`<span
          >${key} ${quantityAt(lab, `/sweep/${key}`, input.range.unit, label, FAULTS)}</span
        >`
      : nothing;

  return html`<div class="phrase">
      <span>
        Chart
        ${select('Metric to chart', metrics, textAt(lab, '/sweep/metric'), (metric) =>
          change({ metric: metric || undefined, subject: undefined }),
        )}
      </span>
      ${subjectPicker(lab, '/sweep', 'Subject to chart')}
      <span
        >against
        ${select('Input to sweep', inputOptions(lab), textAt(lab, '/sweep/input'), chooseInput)}</span
      >
      ${input && isListed ? valueList(lab, input, '/sweep/values', 'Values to sweep') : [end('from', 'Sweep from'), end('to', 'Sweep to')]}
      <span>
        on
        ${select('Scale of the sweep', scales, textAt(lab, '/sweep/scale') || 'linear', (scale) => change({ scale }))}
      </span>
      <span>
        with a curve for each
        ${select('Second input', [['', '(no second input)'], ...others], textAt(lab, '/sweep/family/input') || cases, chooseFamily)}
      </span>
      ${second ? valueList(lab, second, '/sweep/family/values', 'Values of the family') : nothing}
      ${input ? toggle('List the values', isListed, () => listing(input)) : nothing}
      ${second ? toggle('Heat map', isMap, () => ({ map: !isMap || undefined, family: familyOf(second, isMap ? undefined : MAP_ROWS) })) : nothing}
    </div>
    ${faultList(lab.faultsAt('/sweep'), FAULTS)}`;
}
