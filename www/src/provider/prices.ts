// The sizes that links come in, as a table with their prices.
import { html, type TemplateResult } from 'lit';
import { iconButton } from '../icons';
import type { Lab } from '../state/lab';
import { get, isObject, listOf, textOf, type JsonObject } from '../state/pointer';
import { valueOf } from '../view';

export const SIZES = '/upgrades/sizes';
const COLUMNS = {
  size: 'Size',
  once: 'Price once',
  monthly: 'Price a month',
  kind: 'Kind of link',
};

export function isPriced(lab: Lab): boolean {
  return listOf(get(lab.scenario, SIZES)).some(isObject);
}

export function priceTable(lab: Lab, describedBy: string): TemplateResult {
  const rows = listOf(get(lab.scenario, SIZES)).map((row): JsonObject =>
    isObject(row) ? row : { size: row },
  );
  const cell = (row: JsonObject, at: number, [key, label]: [string, string]): TemplateResult => {
    const write = (event: Event): void => {
      const text = valueOf(event).trim();
      const own = Object.fromEntries(
        Object.entries({ ...row, [key]: text }).filter(([, it]) => it !== ''),
      );
      lab.set(SIZES, rows.with(at, own));
    };
    return html`<td>
      <input
        class="text"
        aria-label="${label} ${at + 1}"
        aria-describedby=${describedBy}
        aria-invalid=${lab.faultsAt(`${SIZES}/${at}/${key}`).length > 0 ? 'true' : 'false'}
        placeholder=${key === 'kind' ? 'any' : ''}
        .value=${textOf(row[key])}
        @change=${write}
      />
    </td>`;
  };
  const remove = (at: number): void =>
    lab.set(SIZES, rows.length > 1 ? rows.toSpliced(at, 1) : undefined);
  return html`<table class="prices">
      <thead>
        <tr>
          ${Object.values(COLUMNS).map((label) => html`<th>${label}</th>`)}
          <td></td>
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row, at) =>
            html`<tr>
              ${Object.entries(COLUMNS).map((column) => cell(row, at, column))}
              <td>${iconButton('close', `Remove size ${at + 1}`, () => remove(at))}</td>
            </tr>`,
        )}
      </tbody>
    </table>
    <button class="small" @click=${() => lab.set(SIZES, [...rows, { ...rows.at(-1) }])}>
      Add a size
    </button>`;
}
