import { html, nothing, type TemplateResult } from 'lit';
import { faultList } from '../form/faults';
import type { Lab } from '../state/lab';
import { get, isObject, listOf, textOf, type Json, type JsonObject } from '../state/pointer';
import { valueOf } from '../view';

/** The keys of the fields that bear on results. */
function inputKeys(lab: Lab): string[] {
  return lab.model.fields.filter(({ kind }) => kind.type !== 'text').map(({ key }) => key);
}

function picked(scenario: JsonObject, kept: (key: string) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(scenario).filter(([key]) => kept(key)));
}

export function addPin(lab: Lab): void {
  const pins = listOf(lab.scenario.pins);
  const labels = pins.map((pin) => get(pin, '/label'));
  let number = pins.length + 1;
  while (labels.includes(`Pin ${number}`)) number += 1;
  const keys = ['version', 'model', ...inputKeys(lab)];
  const scenario = picked(lab.scenario, (key) => keys.includes(key));
  lab.set('/pins', [...pins, { label: `Pin ${number}`, scenario }]);
}

function restore(lab: Lab, pinned: Json | undefined): void {
  if (!isObject(pinned)) return;
  const keys = inputKeys(lab);
  lab.edit({
    ...picked(lab.scenario, (key) => !keys.includes(key)),
    ...picked(pinned, (key) => keys.includes(key)),
  });
}

export function pinsPanel(lab: Lab): TemplateResult {
  const pins = listOf(lab.scenario.pins);
  const notes = lab.result.report?.comparisons.filter(({ kind }) => kind === 'pin') ?? [];
  const line = (pin: Json, index: number): TemplateResult => {
    const label = textOf(get(pin, '/label'));
    const remove = (): void => lab.set(`/pins/${index}`, undefined);
    return html`<div class="pin">
      <input
        class="text"
        aria-label="Label of pin ${index + 1}"
        .value=${label}
        @change=${(event: Event) => lab.set(`/pins/${index}/label`, valueOf(event))}
      />
      <p class="help">${notes[index]?.note}</p>
      <button class="quiet small" @click=${() => restore(lab, get(pin, '/scenario'))}>
        Go back to it
      </button>
      ${pins.length > 1 ? html`<button class="quiet small" aria-label="Remove ${label}" @click=${remove}>Remove</button>` : nothing}
    </div>`;
  };
  return html`${pins.map(line)} ${faultList(lab.faultsAt('/pins'), 'flowlab-pins-faults')}`;
}
