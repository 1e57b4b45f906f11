import { readQuantity, splitList } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { control } from '../form/control';
import { faultList } from '../form/faults';
import type { Field, UpgradePlan } from '../generated/types';
import { icon } from '../icons';
import { request } from '../requests';
import { dataTable } from '../results/data';
import { get, listOf, textOf } from '../state/pointer';
import { valueOf, View } from '../view';
import { rate } from './outline';
import { planTable } from './table';
import './tree';

const FAULTS = 'flowlab-upgrades-faults';

function sizesIn(text: string): string[] | undefined {
  const sizes = splitList(text).map((size) => {
    const reading = readQuantity(size, 'bit/s');
    return 'error' in reading ? size : reading.text;
  });
  return sizes.length > 0 ? sizes : undefined;
}

/** The promise and the sizes, and what to upgrade when. */
export class UpgradesView extends View {
  #quantity(fields: Field[], prefix: string, key: string, label: string): unknown {
    const [field, pointer] = [fields.find((it) => it.key === key), `${prefix}/${key}`];
    const invalid = this.lab.faultsAt(pointer).length > 0;
    const place = { pointer, label, invalid, describedBy: FAULTS, slides: false };
    return field && html`<span data-path=${pointer}>${control(this.lab, field, place)}</span>`;
  }

  #renderQuestion(plan?: UpgradePlan): TemplateResult {
    const { lab } = this;
    const { kind } = lab.model.studies.find(({ key }) => key === 'upgrades') ?? {};
    const own = kind?.type === 'group' ? kind.fields : [];
    return html`<div class="phrase">
      <span
        >Every plan gets ${this.#quantity(own, '/upgrades', 'promise', 'Promised share')} of its
        rate on average</span
      >
      <span>for ${this.#quantity(own, '/upgrades', 'horizon', 'Horizon in years')} years,</span>
      <span
        >while traffic grows by ${this.#quantity(lab.model.fields, '', 'growth', 'Growth a year')} a
        year.</span
      >
      <label class="sizes">
        Links come in
        <input
          class="text"
          aria-describedby=${FAULTS}
          aria-invalid=${lab.faultsAt('/upgrades/sizes').length > 0 ? 'true' : 'false'}
          placeholder=${plan?.sizes.map(rate).join(', ') ?? ''}
          .value=${listOf(get(lab.scenario, '/upgrades/sizes')).map(textOf).join(', ')}
          @change=${(event: Event) => lab.set('/upgrades/sizes', sizesIn(valueOf(event)))}
        />
      </label>
    </div>`;
  }

  protected override render(): TemplateResult {
    const { lab } = this;
    const { report, errors, lagging, outdated, stage } = lab.result;
    const plan = report?.upgrades;
    const current = errors.length === 0 && !lagging && !outdated && stage === 'done';
    const exporter = (label: string, format: 'csv' | 'print'): TemplateResult =>
      html`<button
        ?disabled=${!current}
        @click=${() => request(this, { type: 'save-plan', format })}
      >
        ${label}
      </button>`;
    return html`${this.#renderQuestion(plan)} ${faultList(lab.faultsAt('/upgrades'), FAULTS)}
      <div class="finding result follows">
        <p>${plan?.sentence ?? (errors.length > 0 ? '' : 'Planning…')}</p>
      </div>
      ${
        plan
          ? html`<div class="result follows">
                ${guard([plan], () => dataTable(planTable(plan)))}
              </div>
              <div class="buttons plan-actions">
                <button
                  class="primary"
                  ?disabled=${!current || plan.changes.length === 0}
                  @click=${() => lab.setAll(plan.changes)}
                >
                  ${icon('check')} Apply every upgrade
                </button>
                ${exporter('The plan as CSV', 'csv')} ${exporter('Print a report…', 'print')}
              </div>`
          : nothing
      }`;
  }
}

customElements.define('flowlab-upgrades', UpgradesView);
