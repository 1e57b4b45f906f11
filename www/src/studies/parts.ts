// The pickers and fields from which the studies' sentences are made.

import { html, type TemplateResult } from 'lit';
import '../form/quantity';
import { select, type Option } from '../form/select';
import type { Input, Unit } from '../generated/types';
import type { Lab } from '../state/lab';
import { get, textOf, type Json } from '../state/pointer';

const MOST_SUBJECTS = 200;

export function textAt(lab: Lab, pointer: string): string {
  return textOf(get(lab.scenario, pointer));
}

export function inputAt(lab: Lab, pointer: string): Input | undefined {
  const path = textAt(lab, pointer);
  return lab.inputs.find((input) => input.path === path);
}

/** The scenario's first own field that has a value, which is the one most often sized. */
export function mainInput(lab: Lab): Input | undefined {
  const isField = ({ path, value }: Input): boolean => path.startsWith('/') && value !== null;
  return lab.inputs.find((it) => isField(it) || it.path.includes('*')) ?? lab.inputs[0];
}

export function inputOptions(lab: Lab): Option[] {
  return lab.inputs.map(({ path, label }) => [path, label]);
}

/** The metrics that the present result has rows for. */
export function metricOptions(lab: Lab): Option[] {
  const found = new Set(lab.result.report?.rows.map(({ metric }) => metric));
  const metrics = lab.model.metrics.filter(({ name }) => found.size === 0 || found.has(name));
  return metrics.map(({ name, label }) => [name, label]);
}

/** Chooses among the subjects that have a metric. It is left out where there is no choice. */
export function subjectPicker(lab: Lab, study: string, label: string): TemplateResult | undefined {
  const [metric, chosen] = [textAt(lab, `${study}/metric`), textAt(lab, `${study}/subject`)];
  const rows = lab.result.report?.rows.filter((row) => row.metric === metric) ?? [];
  const subjects = [...new Set(rows.map(({ subject }) => subject))].slice(0, MOST_SUBJECTS);
  if (subjects.length < 2 && !chosen) return undefined;
  const options: Option[] = [['', 'every one'], ...subjects.map((name): Option => [name, name])];
  const choose = (subject: string): void => lab.set(`${study}/subject`, subject || undefined);
  return html`<span>of ${select(label, options, chosen, choose)}</span>`;
}

export function quantityAt(
  lab: Lab,
  pointer: string,
  unit: Unit,
  label: string,
  describedBy: string,
  unset?: string,
): TemplateResult {
  return html`<flowlab-quantity
    .unset=${unset}
    data-path=${pointer}
    .value=${get(lab.scenario, pointer)}
    .unit=${unit}
    .label=${label}
    .describedBy=${describedBy}
    .invalid=${lab.faultsAt(pointer).length > 0}
    .packetSize=${lab.packetSize}
    .changed=${(value: Json | undefined) => lab.set(pointer, value)}
  ></flowlab-quantity>`;
}
