// The control for each kind of field.

import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Field } from '../generated/types';
import { LINKS, namesIn, rename } from '../state/edits';
import type { Lab } from '../state/lab';
import { get, listOf, textOf, type Json } from '../state/pointer';
import { isChecked, valueOf } from '../view';
import './quantity';
import './route';
import { select, type Option } from './select';

export interface Place {
  pointer: string;
  /** The control's accessible name. */
  label: string;
  id?: string;
  describedBy?: string;
  invalid: boolean;
  slides: boolean;
}

function methods(lab: Lab, { pointer, label }: Place): TemplateResult {
  const all = lab.model.methods;
  const usual = all.map(({ name }) => name).filter((name) => lab.usualMethods.includes(name));
  const given = get(lab.scenario, pointer);
  const chosen = given === undefined ? usual : listOf(given);
  const toggle = (toggled: string, on: boolean): void => {
    const names = all.map(({ name }) => name);
    const next = names.filter((name) => (name === toggled ? on : chosen.includes(name)));
    lab.set(pointer, next.join() === usual.join() ? undefined : next);
  };
  return html`<div class="choices" role="group" aria-label=${label}>
    ${all.map(
      ({ name, label }) =>
        html`<label class="choice">
          <input
            type="checkbox"
            .checked=${chosen.includes(name)}
            @change=${(event: Event) => toggle(name, isChecked(event))}
          />
          <span>${name} <small>${label}</small></span>
        </label>`,
    )}
  </div>`;
}

function text(place: Place, value: string, changed: (text: string) => void): TemplateResult {
  return html`<input
    class="text"
    id=${place.id ?? nothing}
    aria-label=${place.label}
    aria-describedby=${place.describedBy ?? nothing}
    aria-invalid=${place.invalid ? 'true' : 'false'}
    autocomplete="off"
    spellcheck="false"
    .value=${value}
    @change=${(event: Event) => changed(valueOf(event).trim())}
  />`;
}

/** A buffer or a window that is given as a size or a time, in packets. */
export function reckoned(lab: Lab, pointer: string): number | undefined {
  if (typeof get(lab.scenario, pointer) !== 'string') return undefined;
  return lab.inputs.find(({ path }) => path === pointer)?.value ?? undefined;
}

export function control(lab: Lab, { kind, required }: Field, place: Place): unknown {
  const { pointer, label, id, describedBy, invalid, slides } = place;
  const value = get(lab.scenario, pointer);
  const put = (next: Json | undefined, gesture?: string): void => lab.set(pointer, next, gesture);
  switch (kind.type) {
    case 'number':
      return keyed(
        pointer,
        html`<flowlab-quantity
          .value=${value}
          .unit=${kind.unit}
          .range=${kind}
          .label=${label}
          .inputId=${id}
          .describedBy=${describedBy}
          .invalid=${invalid}
          .slides=${slides}
          .reckoned=${kind.holds && slides ? reckoned(lab, pointer) : undefined}
          .packetSize=${lab.packetSize}
          .changed=${put}
        ></flowlab-quantity>`,
      );
    case 'name':
      return text(place, textOf(value), (name) =>
        lab.edit(rename(lab.scenario, lab.model, pointer, name)),
      );
    case 'text':
      if (!kind.multiline) return text(place, textOf(value), (next) => put(next || undefined));
      return html`<textarea
        id=${id ?? nothing}
        aria-label=${label}
        rows="3"
        .value=${textOf(value)}
        @change=${(event: Event) => put(valueOf(event) || undefined)}
      ></textarea>`;
    case 'choice': {
      const options = kind.options.map((option, at): Option => [option, kind.labels[at] ?? option]);
      if (kind.unset !== null) options.unshift(['', kind.unset]);
      const shown = textOf(value ?? (required ? '' : options[0]?.[0]));
      return select(label, options, shown, (next) => put(next || undefined), id);
    }
    case 'switch':
      return html`<input
        type="checkbox"
        id=${id ?? nothing}
        aria-label=${label}
        .checked=${value === true}
        @change=${(event: Event) => put(isChecked(event) || undefined)}
      />`;
    case 'methods':
      return methods(lab, place);
    case 'route':
      return html`<flowlab-route
        .route=${listOf(value)}
        .label=${label}
        .inputId=${id}
        .describedBy=${describedBy}
        .invalid=${invalid}
        .links=${() => namesIn(lab.scenario, LINKS)}
        .changed=${put}
      ></flowlab-route>`;
    default:
      return nothing;
  }
}
