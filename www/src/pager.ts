import { formatValue } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import { iconButton } from './icons';

/** One page of a long list. Only that page is rendered, so a list of any length stays quick. */
export interface Page {
  indices: number[];
  controls: TemplateResult | typeof nothing;
}

export function page(
  wanted: number,
  size: number,
  count: number,
  turn: (page: number) => void,
): Page {
  const last = Math.max(0, Math.ceil(count / size) - 1);
  const number = Math.min(wanted, last);
  const [start, end] = [number * size, Math.min(count, (number + 1) * size)];
  const [from, to, all] = [start + 1, end, count].map((value) => formatValue(value, 'count'));
  const controls = html`<div class="pager">
    ${iconButton('previous', 'Earlier rows', () => turn(number - 1), number === 0)}
    <span>${from}–${to} of ${all}</span>
    ${iconButton('next', 'Later rows', () => turn(number + 1), number === last)}
  </div>`;
  const indices = Array.from({ length: end - start }, (_, offset) => start + offset);
  return { indices, controls: last > 0 ? controls : nothing };
}
