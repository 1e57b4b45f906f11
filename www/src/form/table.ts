import { readQuantity } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import type { Field } from '../generated/types';
import { icon } from '../icons';
import { page } from '../pager';
import { request } from '../requests';
import { sorted, sortingHeading, type Sorting, type SortKey } from '../sorting';
import { addRow, type Table } from '../state/edits';
import { get, keysOf, listOf, textOf, type Json } from '../state/pointer';
import { uniqueId, valueOf, View } from '../view';
import { faultList } from './faults';
import { isNeeded, removeRow, rowCard, rowLine, type RowView } from './row';

/** More rows than this start as a grid rather than as cards. */
const MOST_CARDS = 8;
const PAGE = { cards: MOST_CARDS, grid: 12 };

/** An editable table. It renders one page of rows, so thousands cost no more than a dozen. */
export class TableField extends View {
  static override properties = {
    table: {},
    pageNumber: { state: true },
    filter: { state: true },
    layout: { state: true },
    allColumns: { state: true },
    sorting: { state: true },
  };
  declare table: Table;
  declare pageNumber?: number;
  declare filter?: string;
  declare layout?: keyof typeof PAGE;
  declare allColumns?: boolean;
  /** The order of the grid on the page. The scenario keeps its own. */
  declare sorting?: Sorting;
  /** Kept while cells are edited, so that a row does not leave from under the hand. */
  #order?: number[];
  readonly #id = uniqueId();

  get #rows(): Json[] {
    return listOf(this.lab.scenario[this.table.key]);
  }

  get #layout(): keyof typeof PAGE {
    return this.layout ?? (this.#rows.length > MOST_CARDS ? 'grid' : 'cards');
  }

  /** Turns to the page that has this row. */
  async show(index: number): Promise<void> {
    [this.filter, this.sorting] = ['', undefined];
    this.pageNumber = Math.floor(index / PAGE[this.#layout]);
    await this.updateComplete;
  }

  async #add(): Promise<void> {
    const { lab, table } = this;
    const index = this.#rows.length;
    lab.edit(addRow(lab.scenario, lab.model.fields, table));
    await this.show(index);
    this.querySelector<HTMLInputElement>(`[data-path="/${table.key}/${index}"] input`)?.select();
  }

  #remove(index: number): void {
    const { lab, table } = this;
    removeRow(lab, this, `/${table.key}/${index}`);
    this.querySelector<HTMLElement>('.add')?.focus({ preventScroll: true });
  }

  /** Several cells from a spreadsheet go to the importer, and not into one field. */
  #paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (!/[\t\n\r]/.test(text.trim())) return;
    event.preventDefault();
    request(this, { type: 'import-table', table: this.table, source: text });
  }

  #sortKey(index: number, column: number): SortKey {
    const { key, kind } = this.table.kind.columns[column] ?? {};
    const value = get(this.#rows[index], `/${key}`);
    if (value === undefined || typeof value === 'number') return value;
    if (kind?.type !== 'number') return textOf(value);
    const reading = readQuantity(textOf(value), kind.unit, undefined, this.lab.packetSize);
    return 'error' in reading ? undefined : reading.value;
  }

  /** The indices of the rows whose names hold the filter's text. */
  #matching(): number[] {
    const wanted = this.filter?.toLowerCase();
    const rows = this.#rows;
    const matches = (index: number): boolean =>
      !wanted || textOf(get(rows[index], '/name')).toLowerCase().includes(wanted);
    if (!this.sorting || this.#order?.length !== rows.length) {
      this.#order = sorted([...rows.keys()], this.sorting, (...cell) => this.#sortKey(...cell));
    }
    return this.#order.filter(matches);
  }

  protected override render(): TemplateResult {
    const { lab, table } = this;
    const [rows, layout, matching] = [this.#rows, this.#layout, this.#matching()];
    const turn = (number: number): number => (this.pageNumber = number);
    const { indices, controls } = page(this.pageNumber ?? 0, PAGE[layout], matching.length, turn);
    const shown = indices.map((place) => matching[place] ?? 0);
    const has = (column: Field, row?: Json): boolean =>
      get(row, `/${column.key}`) !== undefined || isNeeded(column, row);
    const used = (column: Field): boolean =>
      !column.advanced || shown.some((index) => has(column, rows[index]));
    const columns = table.kind.columns.filter((column) => this.allColumns || used(column));
    const views = shown.map((index): RowView => {
      return { lab, table, index, columns, id: this.#id, remove: () => this.#remove(index) };
    });
    const faults = lab.faultsAt(`/${table.key}`);
    const faultyRows = faults.map(({ path }) => Number(keysOf(path)[1]));
    const elsewhere = faultyRows.find((index) => index >= 0 && !shown.includes(index));

    return html`<section
      class="table-field"
      aria-labelledby="${this.#id}-title"
      data-path="/${table.key}"
      @paste=${(event: ClipboardEvent) => this.#paste(event)}
    >
      <div class="section-head">
        <h3 id="${this.#id}-title" data-help=${table.help}>${table.label}</h3>
        ${this.#renderTools(layout, !table.kind.columns.every(used))}
      </div>
      ${rows.length > PAGE.grid || this.filter ? this.#renderFilter() : nothing}
      ${layout === 'cards' ? views.map(rowCard) : this.#renderGrid(columns, views)}
      ${faultList(
        faults.filter(({ path }) => keysOf(path).length === 1),
        `${this.#id}-faults`,
      )}
      ${
        elsewhere === undefined
          ? nothing
          : html`<button class="danger small" @click=${() => this.show(elsewhere)}>
              Show the fault in row ${elsewhere + 1}
            </button>`
      }
      <div class="table-foot">
        <button
          class="add small"
          ?disabled=${rows.length >= table.kind.max_rows}
          @click=${() => this.#add()}
        >
          ${icon('add')} Add ${table.kind.row}
        </button>
        ${controls}
      </div>
    </section>`;
  }

  #renderTools(layout: keyof typeof PAGE, folded: boolean): TemplateResult {
    const { table } = this;
    const other = layout === 'cards' ? 'grid' : 'cards';
    return html`${
        folded
          ? html`<button
              class="quiet small"
              aria-pressed=${this.allColumns ? 'true' : 'false'}
              @click=${() => (this.allColumns = !this.allColumns)}
            >
              All fields
            </button>`
          : nothing
      }
      <button class="quiet small" @click=${() => ([this.layout, this.pageNumber] = [other, 0])}>
        ${other === 'grid' ? 'As a grid' : 'With sliders'}
      </button>
      <button
        class="quiet small"
        aria-label="Import or export ${table.label}"
        @click=${() => request(this, { type: 'import-table', table })}
      >
        Import…
      </button>`;
  }

  #renderFilter(): TemplateResult {
    return html`<input
      class="filter"
      type="search"
      placeholder="Find by name"
      aria-label="Find a ${this.table.kind.row} by name"
      .value=${this.filter ?? ''}
      @input=${(event: Event) => ([this.filter, this.pageNumber] = [valueOf(event), 0])}
    />`;
  }

  #renderGrid(columns: Field[], views: RowView[]): TemplateResult {
    const sort = (sorting?: Sorting): unknown =>
      ([this.sorting, this.#order, this.pageNumber] = [sorting, undefined, 0]);
    const heading = (column: Field): TemplateResult =>
      sortingHeading(column.label, this.table.kind.columns.indexOf(column), this.sorting, sort);
    return html`<div class="scroller">
      <table class="grid">
        <thead>
          <tr>
            ${columns.map(heading)}
            <th scope="col"><span class="unseen">Remove</span></th>
          </tr>
        </thead>
        <tbody>
          ${views.map(rowLine)}
        </tbody>
      </table>
    </div>`;
  }
}

customElements.define('flowlab-table', TableField);
