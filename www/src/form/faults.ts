import { html, type TemplateResult } from 'lit';
import type { Fault } from '../generated/types';

const MOST_SHOWN = 4;

/** A message as a sentence. */
export function sentence(message: string): string {
  return /[.?!]$/.test(message) ? message : `${message}.`;
}

/** The first few faults, under the field that they concern. */
export function faultList(faults: Fault[], id: string): TemplateResult {
  return html`<div class="faults" id=${id} ?hidden=${faults.length === 0}>
    ${faults.slice(0, MOST_SHOWN).map(({ message }) => html`<p>${sentence(message)}</p>`)}
  </div>`;
}
