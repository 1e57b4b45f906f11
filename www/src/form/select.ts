import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { valueOf } from '../view';

export type Option = [value: string, label: string];

/** A drop-down list. A value that is not among the options still shows, as it is. */
export function select(
  label: string,
  options: Option[],
  value: string,
  changed: (value: string) => void,
  id?: string,
): TemplateResult {
  const all: Option[] = options.some(([it]) => it === value)
    ? options
    : [[value, value], ...options];
  return html`<select
    id=${id ?? nothing}
    aria-label=${label}
    @change=${(event: Event) => changed(valueOf(event))}
  >
    ${all.map(([it, text]) => html`<option value=${it} .selected=${live(it === value)}>${text}</option>`)}
  </select>`;
}
