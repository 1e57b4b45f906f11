import { html, type TemplateResult } from 'lit';
import { page } from '../pager';
import { Plain } from '../view';

const PAGE_SIZE = 24;

export interface Data {
  /** The table's accessible name. */
  label: string;
  /** The headings of the columns of words, which come first, and of those of numbers. */
  keys: string[];
  values: string[];
  count: number;
  pageSize?: number;
  row(index: number): string[];
}

/** A table to read. It asks only for the rows of the page in view. */
export class DataTable extends Plain {
  static override properties = { data: {}, pageNumber: { state: true } };
  declare data: Data;
  declare pageNumber?: number;

  protected override render(): TemplateResult {
    const { label, keys, values, count, pageSize = PAGE_SIZE } = this.data;
    const turn = (number: number): number => (this.pageNumber = number);
    const { indices, controls } = page(this.pageNumber ?? 0, pageSize, count, turn);
    const rows = indices.map((index) => this.data.row(index));
    const cell = (text: string, column: number, repeated: boolean): TemplateResult => {
      if (column >= keys.length) return html`<td class="value">${text}</td>`;
      if (column > 0) return html`<td>${text}</td>`;
      return html`<th scope="row"><span class=${repeated ? 'unseen' : ''}>${text}</span></th>`;
    };
    return html`<div class="scroller" tabindex="0" role="group" aria-label=${label}>
        <table class="data">
          <thead>
            <tr>
              ${keys.map((key) => html`<th scope="col">${key}</th>`)}
              ${values.map((value) => html`<th scope="col" class="value">${value}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${rows.map((row, index) => {
              const repeated = row[0] === rows[index - 1]?.[0];
              return html`<tr class=${repeated ? 'continued' : ''}>
                ${row.map((text, column) => cell(text, column, repeated))}
              </tr>`;
            })}
          </tbody>
        </table>
      </div>
      ${controls}`;
  }
}

customElements.define('flowlab-data', DataTable);

export function dataTable(data: Data): TemplateResult {
  return html`<flowlab-data .data=${data}></flowlab-data>`;
}
