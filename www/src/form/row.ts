// One row of a table, as a card with sliders or as a line of cells.

import { html, nothing, type TemplateResult } from 'lit';
import type { Field } from '../generated/types';
import { iconButton } from '../icons';
import { request } from '../requests';
import { isUsed, removeRows, tablesOf, type Table } from '../state/edits';
import type { Lab } from '../state/lab';
import { get, isWithin, textOf, type Json } from '../state/pointer';
import { sentenceCase, subjectColour } from '../view';
import { control } from './control';
import { faultList } from './faults';

/** A name with this many letters fits beside one field, and one with half as many beside two. */
const SLIM_NAME = 14;

export interface RowView {
  lab: Lab;
  table: Table;
  index: number;
  columns: Field[];
  /** A prefix for the ids of its controls. */
  id: string;
  remove: () => void;
}

/** Whether a column is one that only some rows need, and this row does. */
export function isNeeded({ only }: Field, row: Json | undefined): boolean {
  return !!only && only[1].includes(textOf(get(row, `/${only[0]}`)));
}

/** Removes a row at once if no other uses it, and else asks first. */
export function removeRow(lab: Lab, from: Element, pointer: string): void {
  if (isUsed(lab.scenario, lab.model, pointer)) request(from, { type: 'remove-row', pointer });
  else lab.edit(removeRows(lab.scenario, lab.model, [pointer]));
}

function parts({ lab, table, index, id, remove }: RowView, slides: boolean) {
  const row = `/${table.key}/${index}`;
  const name = textOf(get(lab.scenario, `${row}/name`)) || `${table.kind.row} ${index + 1}`;
  const faults = lab.faultsAt(row);
  const faultsId = `${id}-${index}-faults`;
  const idOf = (column: Field): string => `${id}-${index}-${column.key}`;
  const cell = (column: Field): unknown => {
    const pointer = `${row}/${column.key}`;
    const invalid = faults.some(({ path }) => isWithin(path, pointer));
    const label = `${column.label} of ${name}`;
    const describedBy = invalid ? faultsId : undefined;
    return control(lab, column, { pointer, label, id: idOf(column), describedBy, invalid, slides });
  };
  const named = table.kind.columns.some(({ kind }) => kind.type === 'name');
  const colour = subjectColour(index, lab.style.palette);
  const coloured =
    named &&
    tablesOf(lab.model.fields)
      .filter(({ required }) => required)
      .at(-1) === table;
  return {
    row,
    name,
    idOf,
    cell,
    faulty: faults.length > 0,
    faults: faultList(faults, faultsId),
    dot: coloured ? html`<span class="dot" style="color: ${colour}"></span>` : nothing,
    remover: iconButton('remove', `Remove ${name}`, remove),
  };
}

export function rowCard(view: RowView): TemplateResult {
  const { row, name, idOf, cell, faults, dot, remover } = parts(view, true);
  const title = view.columns.find(({ kind }) => kind.type === 'name');
  const routes = view.columns.filter(({ kind }) => kind.type === 'route');
  const own = get(view.lab.scenario, row);
  const applies = (column: Field): boolean =>
    !column.only || isNeeded(column, own) || get(own, `/${column.key}`) !== undefined;
  const narrow = view.columns.filter(
    (column) => column !== title && !routes.includes(column) && applies(column),
  );
  const slim =
    routes.length === 0 && narrow.length <= 2 && name.length <= SLIM_NAME / narrow.length;
  return html`<div
    class="row-card ${slim ? 'slim' : ''}"
    role="group"
    aria-label=${name}
    data-path=${row}
  >
    <div class="row-head" data-path="${row}/${title?.key}">
      ${dot} ${title ? cell(title) : html`<strong>${sentenceCase(name)}</strong>`} ${remover}
    </div>
    <div class="cells ${[1, 2, 4].includes(narrow.length) ? 'pairs' : ''}">
      ${[...narrow, ...routes].map(
        (column) =>
          html`<div
            class="cell"
            data-kind=${column.kind.type}
            data-path="${row}/${column.key}"
            data-column=${column.key}
            data-help=${column.help}
          >
            <label for=${idOf(column)}>${column.label}</label>
            ${cell(column)}
          </div>`,
      )}
    </div>
    ${faults}
  </div>`;
}

export function rowLine(view: RowView): TemplateResult {
  const { row, cell, faulty, faults, remover } = parts(view, false);
  return html`<tr data-path=${row}>
      ${view.columns.map(
        (column) =>
          html`<td
            data-path="${row}/${column.key}"
            data-column=${column.key}
            data-help=${column.help}
          >
            ${cell(column)}
          </td>`,
      )}
      <td>${remover}</td>
    </tr>
    ${
      faulty
        ? html`<tr>
            <td colspan=${view.columns.length + 1}>${faults}</td>
          </tr>`
        : nothing
    }`;
}
