import { formatValue } from 'flowlab-wasm';
import { html, nothing } from 'lit';
import { removeRows, studiesOf, tablesOf, withDependants } from '../state/edits';
import type { Lab } from '../state/lab';
import { get, keysOf, textOf } from '../state/pointer';
import { usersOf } from '../state/references';
import { Dialog } from './dialog';

const MOST_NAMED = 6;

/** Says which rows use one that is to be removed, and asks what is to become of them. */
export function removalDialog(lab: Lab, host: Element, pointer: string): void {
  const { scenario, model } = lab;
  const nameOf = (row: string): string => `“${textOf(get(scenario, `${row}/name`))}”`;
  const named = (rows: string[]): string => {
    const more = rows.length - MOST_NAMED;
    const names = rows.slice(0, MOST_NAMED).map(nameOf);
    return names.join(', ') + (more > 0 ? ` and ${formatValue(more, 'count')} more` : '');
  };
  /** Such as "1 link and 3 flows". */
  const counted = (rows: string[]): string =>
    tablesOf(model.fields)
      .flatMap(({ key, kind, label }) => {
        const count = rows.filter((row) => keysOf(row)[0] === key).length;
        const noun = count === 1 ? kind.row : label.toLowerCase();
        return count > 0 ? [`${formatValue(count, 'count')} ${noun}`] : [];
      })
      .join(' and ');

  const users = usersOf(scenario, model, [pointer]);
  const rows = users.map(({ row }) => row);
  const stranded = users.filter(({ alone }) => alone).map(({ row }) => row);
  const all = withDependants(scenario, model, pointer);
  const remove = (removed: string[]) => (): void => {
    lab.edit(removeRows(scenario, model, removed));
    dialog.close();
  };
  const them = rows.length === 1 ? 'it' : 'them';
  const studies = studiesOf(scenario, model, all).join(' and the ').toLowerCase();
  const ofRows = html`<p>It is used by ${counted(rows)}: ${named(rows)}.</p>
    <p class="help">
      What is kept will no longer pass through it, and so may get more than it would in the real
      network. ${stranded.length > 0 ? `${named(stranded)} would need a new route.` : nothing}
    </p>`;
  const dialog: Dialog = new Dialog(
    `Remove ${nameOf(pointer)}?`,
    () =>
      html`${rows.length > 0 ? ofRows : nothing}
        ${studies ? html`<p>The ${studies} would have nothing left to be about, and would go too.</p>` : nothing}
        <div class="buttons">
          <button class="primary" @click=${remove(all)}>
            ${rows.length > 0 ? `Also remove ${counted(all.slice(1))}` : 'Remove both'}
          </button>
          ${rows.length > 0 ? html`<button @click=${remove([pointer])}>Keep ${them}</button>` : nothing}
          <button class="quiet" @click=${() => dialog.close()}>Cancel</button>
        </div>`,
  );
  dialog.open(host);
}
