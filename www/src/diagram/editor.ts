import { parseScenario } from 'flowlab-wasm';
import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { removeRow, rowCard } from '../form/row';
import type { Diagram, Starter } from '../generated/types';
import { icon } from '../icons';
import { tree } from '../provider/load';
import { request } from '../requests';
import { shownDiagram, shownFailure } from '../results/failure';
import { addRow, LINKS, routeColumn, tablesOf, type Table } from '../state/edits';
import { get, keysOf, listOf, type Json } from '../state/pointer';
import { uniqueId, View } from '../view';
import './picture';
import type { Part } from './picture';

/** The network's picture, in which links and routes can be picked, added, changed and removed. */
export class NetworkEditor extends View {
  static override properties = { selected: { state: true }, staged: { type: Boolean } };
  /** A JSON pointer to the row being edited. */
  declare selected?: string;
  /** Whether it is the first screen's picture, and so has a height to fit. */
  declare staged?: boolean;
  #opened = 0;
  /** The selected row's table as it last was, by which the row is followed when others go. */
  #rows: Json[] = [];
  readonly #id = uniqueId();

  protected override willUpdate(changed: PropertyValues): void {
    if (this.#opened !== this.lab.opened) this.selected = undefined;
    this.#opened = this.lab.opened;
    const [table = '', index] = keysOf(this.selected ?? '');
    const [before, rows] = [this.#rows, listOf(this.lab.scenario[table])];
    this.#rows = rows;
    if (changed.has('selected') || !this.selected || rows.length === before.length) return;
    const name = get(before[Number(index)], '/name');
    const now = rows.findIndex((row) => get(row, '/name') === name);
    this.selected = now < 0 ? undefined : `/${table}/${now}`;
  }

  #tableOf(pointer: string | undefined): Table | undefined {
    return tablesOf(this.lab.model.fields).find(({ key }) => key === keysOf(pointer ?? '')[0]);
  }

  /** While a row with a route is selected, picking a link puts it on the route or takes it off. */
  #pick(diagram: Diagram, kind: 'link' | 'route', index: number): void {
    const { lab, selected } = this;
    const part = (kind === 'link' ? diagram.links : diagram.routes)[index];
    if (!part) return;
    const table = this.#tableOf(selected);
    const column = table && routeColumn(table);
    if (kind === 'link' && column && keysOf(part.path)[0] === LINKS) {
      const pointer = `${selected}/${column.key}`;
      const route = listOf(get(lab.scenario, pointer));
      const without = route.filter((name) => name !== part.name);
      lab.set(pointer, without.length < route.length ? without : [...route, part.name]);
    } else if (this.#tableOf(part.path)) {
      const row = ['', ...keysOf(part.path).slice(0, 2)].join('/');
      this.selected = row === selected ? undefined : row;
    } else {
      request(this, { type: 'reveal', path: part.path });
    }
  }

  #add(table: Table): void {
    const { lab } = this;
    this.selected = `/${table.key}/${listOf(lab.scenario[table.key]).length}`;
    lab.edit(addRow(lab.scenario, lab.model.fields, table));
  }

  #start({ json }: Starter): void {
    const opened = parseScenario(json);
    if ('scenario' in opened) request(this, { type: 'open', scenario: opened.scenario });
  }

  #close(): void {
    this.selected = undefined;
    this.querySelector<HTMLElement>('h2')?.focus({ preventScroll: true });
  }

  protected override render(): unknown {
    const { lab, selected } = this;
    const { starters, fields } = lab.model;
    if (lab.result.report?.tree) {
      return html`<section class="diagram ${this.staged ? '' : 'card'}" aria-label="The network">
        ${tree(lab)}
      </section>`;
    }
    const diagram = shownDiagram(lab);
    const tables = tablesOf(fields);
    const routed = tables.some(routeColumn);
    if (!diagram && !routed) return nothing;
    const place = (kind: Part['kind'], parts: { path: string }[] = []): Part | undefined => {
      const index = parts.findIndex(({ path }) => path === selected);
      return index < 0 ? undefined : { kind, index };
    };
    return html`<section class="diagram ${this.staged ? '' : 'card'}">
      <div class="section-head">
        <h2 tabindex="-1">The network</h2>
        ${starters.length > 0 ? html`<span class="help">Start from</span>` : nothing}
        ${starters.map(
          (starter) =>
            html`<button class="quiet small" @click=${() => this.#start(starter)}>
              ${starter.label}
            </button>`,
        )}
        ${(routed ? tables : []).map(
          (table) =>
            html`<button class="small" @click=${() => this.#add(table)}>
              ${icon('add')} New ${table.kind.row}
            </button>`,
        )}
      </div>
      ${
        diagram
          ? html`<flowlab-picture
              class="result"
              .diagram=${diagram}
              .failure=${shownFailure(lab)}
              .fits=${this.staged}
              .palette=${lab.style.palette}
              .selected=${place('route', diagram.routes) ?? place('link', diagram.links)}
              .picked=${(kind: 'link' | 'route', index: number) => this.#pick(diagram, kind, index)}
            ></flowlab-picture>`
          : nothing
      }
      ${selected ? keyed(selected, this.#renderRow(selected)) : nothing}
    </section>`;
  }

  #renderRow(row: string): TemplateResult | undefined {
    const { lab } = this;
    const table = this.#tableOf(row);
    if (!table) return undefined;
    const columns = table.kind.columns.filter(
      ({ key, advanced }) => !advanced || get(lab.scenario, `${row}/${key}`) !== undefined,
    );
    const remove = (): void => {
      removeRow(lab, this, row);
      this.#close();
    };
    return html`<div class="picked">
      ${rowCard({ lab, table, index: Number(keysOf(row)[1]), columns, id: this.#id, remove })}
      <div class="buttons">
        <button class="small" @click=${() => this.#close()}>${icon('check')} Done</button>
        <p class="help">
          ${routeColumn(table) ? 'Pick links in the diagram, in order, to add them to the route or take them off.' : ''}
        </p>
      </div>
    </div>`;
  }
}

customElements.define('flowlab-network', NetworkEditor);
