// Typical settings of a few fields, or typical rows of a table, as a row of buttons.

import { html, type TemplateResult } from 'lit';
import type { Preset, Presets } from '../generated/types';
import { namesIn, removeRows } from '../state/edits';
import type { Lab } from '../state/lab';
import { listOf, textOf, type Json, type JsonObject } from '../state/pointer';

type Choice = [isChosen: boolean, choose: () => void];

/** Chosen while the scenario has all its values. After an edit none is. */
function setting(lab: Lab, values: JsonObject): Choice {
  const changes = Object.entries(values).map(([key, value]): [string, Json] => [
    key,
    value ?? null,
  ]);
  return [
    changes.every(
      ([key, value]) => JSON.stringify(lab.scenario[key] ?? null) === JSON.stringify(value),
    ),
    () => lab.setAll(changes.map(([key, value]) => [`/${key}`, value])),
  ];
}

/** Chosen while the table has a row of its name. */
function row(lab: Lab, table: string, values: JsonObject): Choice {
  const index = namesIn(lab.scenario, table).indexOf(textOf(values.name));
  return index < 0
    ? [false, () => lab.set(`/${table}`, [...listOf(lab.scenario[table]), values])]
    : [true, () => lab.edit(removeRows(lab.scenario, lab.model, [`/${table}/${index}`]))];
}

export function presetRow(lab: Lab, { label, help, table, options }: Presets): TemplateResult {
  const button = (option: Preset): TemplateResult => {
    const values = JSON.parse(option.json) as JsonObject;
    const [isChosen, choose] = table ? row(lab, table, values) : setting(lab, values);
    return html`<button class="small" aria-pressed=${isChosen ? 'true' : 'false'} @click=${choose}>
      ${option.label}
    </button>`;
  };
  return html`<div class="presets" role="group" aria-label=${label} data-help=${help}>
    <span>${label}</span>${options.map(button)}
  </div>`;
}
