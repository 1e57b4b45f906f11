// Typical settings of a few fields, as a row of buttons.

import { html, type TemplateResult } from 'lit';
import type { Preset, Presets } from '../generated/types';
import type { Lab } from '../state/lab';
import type { Json, JsonObject } from '../state/pointer';

function changesOf({ json }: Preset): [string, Json][] {
  return Object.entries(JSON.parse(json) as JsonObject).map(([key, value]) => [key, value ?? null]);
}

/** The option whose values the scenario has is shown as chosen. After an edit none is. */
export function presetRow(lab: Lab, { label, help, options }: Presets): TemplateResult {
  const button = (option: Preset): TemplateResult => {
    const changes = changesOf(option);
    const isChosen = changes.every(
      ([key, value]) => JSON.stringify(lab.scenario[key] ?? null) === JSON.stringify(value),
    );
    return html`<button
      class="small"
      aria-pressed=${isChosen ? 'true' : 'false'}
      @click=${() => lab.setAll(changes.map(([key, value]) => [`/${key}`, value]))}
    >
      ${option.label}
    </button>`;
  };
  return html`<div class="presets" role="group" aria-label=${label} data-help=${help}>
    <span>${label}</span>${options.map(button)}
  </div>`;
}
