import { formatValue } from 'flowlab-wasm';
import { html, nothing } from 'lit';
import { icon } from '../icons';
import { request } from '../requests';
import { dataTable } from '../results/data';
import { LINKS, type Table } from '../state/edits';
import type { Lab } from '../state/lab';
import { listOf, textOf, type JsonObject } from '../state/pointer';
import { save } from '../state/save';
import { valueOf } from '../view';
import { ColumnPicker } from './columns';
import { Dialog, faultLines, noteLines } from './dialog';
import { pickFiles, read as readFile, SHEETS, takeDrops, type Given } from './files';
import { takeTables } from './imported';
import { importers } from './importers';

function preview(table: Table, rows: JsonObject[]): unknown {
  const columns = table.kind.columns.filter(({ key }) => rows.some((row) => key in row));
  return dataTable({
    label: 'The rows as they were read',
    keys: columns.map(({ label }) => label),
    values: [],
    count: rows.length,
    row: (index) =>
      columns.map(({ key, kind }) => {
        const value = rows[index]?.[key];
        if (Array.isArray(value)) return value.map(textOf).join(', ');
        const share =
          typeof value === 'number' && kind.type === 'number' && kind.unit === 'probability';
        return share ? formatValue(value, 'probability') : textOf(value);
      }),
  });
}

/** Takes a spreadsheet file or pasted cells, and shows how they were read before anything changes. */
export async function tableDialog(
  lab: Lab,
  host: Element,
  table: Table,
  source?: string | File | Given,
): Promise<void> {
  const { exportTable, importTable, previewTable } = await importers();
  const picker = new ColumnPicker(() => reread());
  let text = '';
  let file: Given | undefined;
  let top: ReturnType<typeof previewTable> | undefined;
  let read: ReturnType<typeof importTable> | undefined;

  const reread = (): void => {
    const bytes = file?.bytes ?? (text.trim() ? new TextEncoder().encode(text) : undefined);
    read = bytes && importTable(lab.scenario, table.key, bytes, picker.options);
    top = bytes && previewTable(lab.scenario, table.key, bytes, picker.options);
    dialog.update();
  };
  const take = async (next: string | File | Given | undefined): Promise<void> => {
    if (next === undefined) return;
    if (file || typeof next !== 'string') picker.reset();
    if (typeof next === 'string') [text, file] = [next, undefined];
    else [text, file] = ['', next instanceof File ? await readFile(next) : next];
    reread();
  };
  const finish = (rows: JsonObject[], kept: boolean): void => {
    const all = [...(kept ? listOf(lab.scenario[table.key]) : []), ...rows];
    takeTables(lab, { [table.key]: all });
    dialog.close();
  };
  const topology = (): void => {
    dialog.close();
    request(host, { type: 'open-file' });
  };

  const dialog: Dialog = new Dialog(`Import ${table.label.toLowerCase()}`, () => {
    const rows = read && 'rows' in read ? read.rows : undefined;
    const headings = table.kind.columns
      .filter(({ required }) => required)
      .map(({ label }) => label);
    const count = `${formatValue(rows?.length ?? 0, 'count')} ${rows?.length === 1 ? 'row' : 'rows'}`;
    return html`<p>
        Paste cells from a spreadsheet with their headings, or choose a workbook or a CSV file. The
        columns needed are ${headings.join(', ')}, in any order. A heading may give the unit in
        brackets.
      </p>
      <textarea
        class="code"
        rows="6"
        aria-label="Pasted cells"
        autofocus
        spellcheck="false"
        placeholder=${file ? `Read from ${file.name}` : headings.join('\t')}
        .value=${text}
        @input=${(event: Event) => take(valueOf(event))}
      ></textarea>
      <div class="buttons">
        <button @click=${() => dialog.attempt(async () => take((await pickFiles(SHEETS))[0]))}>
          Choose a file…
        </button>
        ${table.key === LINKS ? html`<button @click=${topology}>Open a topology, or a provider’s files…</button>` : nothing}
        <button
          class="quiet"
          @click=${() => dialog.attempt(() => save(lab, table.key, 'csv', exportTable(lab.scenario, table.key)))}
        >
          ${icon('download')} The present table as CSV
        </button>
      </div>
      ${top ? picker.render('file', top, !rows) : nothing}
      ${read && 'errors' in read ? faultLines(read.errors) : noteLines(read?.notes)}
      ${
        rows
          ? html`<div class="buttons">
                <button class="primary" @click=${() => finish(rows, false)}>
                  Replace the table with ${count}
                </button>
                <button @click=${() => finish(rows, true)}>Add to the table</button>
              </div>
              ${preview(table, rows)}`
          : nothing
      }`;
  });
  takeDrops(dialog, ([dropped]) => void take(dropped));
  dialog.open(host);
  await dialog.attempt(() => take(source));
}
