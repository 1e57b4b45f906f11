import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Field } from '../generated/types';
import { iconButton } from '../icons';
import { request } from '../requests';
import { initialValue } from '../state/edits';
import { get, keysOf } from '../state/pointer';
import { isChecked, uniqueId, View } from '../view';
import { control } from './control';
import { faultList } from './faults';
import { presetRow } from './presets';
import { senderFields } from './senders';
import './table';
import type { TableField } from './table';

/** A group that can be switched on comes after the main inputs. */
const isExtra = ({ kind, required }: Field): boolean => kind.type === 'group' && !required;

/** The inputs of the lab's model, built from its field descriptions. */
export class Form extends View {
  static override properties = { help: { state: true } };
  /** That of the field last pointed at. It has a place of its own, so that no field moves. */
  declare help?: string;
  readonly #id = uniqueId();

  constructor() {
    super();
    const point = ({ target }: Event): void => {
      const field = (target as Element).closest<HTMLElement>('[data-help]');
      this.help = field?.dataset.help ?? this.help;
    };
    this.addEventListener('pointerover', point);
    this.addEventListener('focusin', point);
    for (const type of ['pointerleave', 'focusout']) {
      this.addEventListener(type, () => (this.help = undefined));
    }
  }

  /** Brings the field at or around a path into view, and tells whether there is one. */
  async reveal(path: string): Promise<boolean> {
    const keys = keysOf(path);
    const tables = [...this.querySelectorAll<TableField>('flowlab-table')];
    await tables.find(({ table }) => table.key === keys[0])?.show(Number(keys[1]) || 0);
    for (let length = keys.length; length > 0; length -= 1) {
      const pointer = CSS.escape(['', ...keys.slice(0, length)].join('/'));
      const place = document.querySelector(`[data-path="${pointer}"]`);
      if (!place) continue;
      place.closest('details')?.setAttribute('open', '');
      place.querySelector<HTMLElement>('input, select, textarea, .add')?.focus();
      return true;
    }
    return false;
  }

  #field(field: Field, parent: string): unknown {
    const { lab } = this;
    const { kind, label, help } = field;
    const pointer = `${parent}/${field.key}`;
    const id = this.#id + pointer.replaceAll('/', '-');
    if (kind.type === 'table')
      return html`<flowlab-table .lab=${lab} .table=${field}></flowlab-table>`;
    if (kind.type === 'group') return this.#group(field, kind.fields, pointer, id);
    const faults = lab.faultsAt(pointer);
    const invalid = faults.length > 0;
    const describedBy = `${id}-${invalid ? 'faults' : 'help'}`;
    return html`<div class="field" data-kind=${kind.type} data-path=${pointer} data-help=${help}>
      <label for=${kind.type === 'methods' ? nothing : id}>${label}</label>
      ${control(lab, field, { pointer, label, id, describedBy, invalid, slides: true })}
      <p id="${id}-help" hidden>${help}</p>
      ${faultList(faults, `${id}-faults`)}
    </div>`;
  }

  #group(group: Field, fields: Field[], pointer: string, id: string): TemplateResult {
    const { lab } = this;
    const present = group.required || get(lab.scenario, pointer) !== undefined;
    const toggle = (event: Event): void =>
      lab.set(pointer, isChecked(event) ? initialValue(group) : undefined);
    const own = lab.faultsAt(pointer).filter(({ path }) => path === pointer);
    return html`<fieldset data-path=${pointer}>
      <legend>
        <label class="choice">
          <input
            type="checkbox"
            .checked=${present}
            ?disabled=${group.required}
            @change=${toggle}
          />
          ${group.label}
        </label>
      </legend>
      <p class="help">${group.help}</p>
      ${faultList(own, `${id}-faults`)}
      ${present ? fields.map((field) => this.#field(field, pointer)) : nothing}
    </fieldset>`;
  }

  protected override updated(): void {
    const folded = this.querySelector('details');
    if (folded?.querySelector('.faults:not([hidden])')) folded.open = true;
  }

  protected override render(): TemplateResult {
    const { lab } = this;
    const senders = senderFields(lab.model);
    const fields = (advanced: boolean): unknown[] =>
      lab.model.fields
        .filter((field) => field.advanced === advanced && !field.hidden && !senders.includes(field))
        .sort((a, b) => Number(isExtra(a)) - Number(isExtra(b)))
        .map((field) => this.#field(field, ''));
    return html`<div class="section-head">
        <h2>Inputs</h2>
        <button class="quiet small" @click=${() => request(this, { type: 'start' })}>New…</button>
        <button class="quiet small" @click=${() => request(this, { type: 'open-file' })}>
          Open a file…
        </button>
        <button
          class="quiet small"
          aria-label="Edit as JSON"
          @click=${() => request(this, { type: 'json' })}
        >
          JSON
        </button>
        ${iconButton('undo', 'Undo', () => lab.undo(), !lab.steps.canUndo)}
        ${iconButton('redo', 'Redo', () => lab.redo(), !lab.steps.canRedo)}
      </div>
      ${keyed(
        `${lab.model.name} ${lab.opened}`,
        html`${senders.length > 0 ? html`<flowlab-senders .lab=${lab}></flowlab-senders>` : nothing}
          ${lab.model.presets.map((presets) => presetRow(lab, presets))} ${fields(false)}
          <details class="more">
            <summary>More options</summary>
            ${fields(true)}
          </details>`,
      )}
      <p class="help field-help" ?hidden=${!this.help}>${this.help}</p>`;
  }
}

customElements.define('flowlab-form', Form);
