import { readQuantity, splitList } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { control } from '../form/control';
import { faultList } from '../form/faults';
import type { Field, UpgradePlan } from '../generated/types';
import { icon } from '../icons';
import { request } from '../requests';
import { dataTable } from '../results/data';
import { get, listOf, textOf, type Json } from '../state/pointer';
import { valueOf, View } from '../view';
import { rate } from './outline';
import { isPriced, priceTable, SIZES } from './prices';
import { planTable, spendingLines } from './table';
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
    const asked = (key: string, label: string): unknown =>
      this.#quantity(own, '/upgrades', key, label);
    const has = (key: string): boolean => get(lab.scenario, `/upgrades/${key}`) !== undefined;
    const option = (label: string, on: boolean, changes: [string, Json][]): TemplateResult =>
      html`<button
        class="small"
        aria-pressed=${on ? 'true' : 'false'}
        @click=${() => lab.setAll(changes.map(([pointer, value]) => [pointer, on ? null : value]))}
      >
        ${label}
      </button>`;
    const growth = lab.inputs.find(({ path }) => path === '/growth')?.value ?? 0;
    const percent = (share: number): string => `${Math.round(100 * share)}%`;
    const sizes = (plan?.sizes ?? [1e9]).map((size) => ({ size: rate(size), once: 0 }));
    return html`<div class="phrase">
        ${
          has('tests')
            ? html`<span
                >${asked('tests', 'Share of tests')} of every plan’s speed tests reach
                ${asked('promise', 'Promised share')} of its rate</span
              >`
            : html`<span
                >Every plan gets ${asked('promise', 'Promised share')} of its rate on average</span
              >`
        }
        <span>for ${asked('horizon', 'Horizon in years')} years,</span>
        <span
          >while traffic grows by ${this.#quantity(lab.model.fields, '', 'growth', 'Growth a year')}
          a year.</span
        >
        ${has('low_growth') || has('high_growth') ? html`<span>It might be as low as ${asked('low_growth', 'Low growth')} or as high as ${asked('high_growth', 'High growth')}.</span>` : nothing}
        ${isPriced(lab) || has('budget') ? html`<span>The budget is ${asked('budget', 'Budget')}</span>` : nothing}
        ${
          isPriced(lab)
            ? nothing
            : html`<label class="sizes">
                Links come in
                <input
                  class="text"
                  aria-describedby=${FAULTS}
                  aria-invalid=${lab.faultsAt(SIZES).length > 0 ? 'true' : 'false'}
                  placeholder=${plan?.sizes.map(rate).join(', ') ?? ''}
                  .value=${listOf(get(lab.scenario, SIZES)).map(textOf).join(', ')}
                  @change=${(event: Event) => lab.set(SIZES, sizesIn(valueOf(event)))}
                />
              </label>`
        }
      </div>
      <div class="buttons">
        ${option('Promise speed tests', has('tests'), [['/upgrades/tests', '80%']])}
        ${option('Low and high growth', has('low_growth') || has('high_growth'), [
          ['/upgrades/low_growth', percent(growth - 0.1)],
          ['/upgrades/high_growth', percent(growth + 0.1)],
        ])}
        ${isPriced(lab) ? nothing : html`<button class="small" @click=${() => lab.set(SIZES, sizes)}>Add prices</button>`}
      </div>
      ${isPriced(lab) ? priceTable(lab, FAULTS) : nothing}`;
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
                ${spendingLines(plan).map((line) => html`<p>${line}</p>`)}
              </div>
              <div class="buttons plan-actions">
                <button
                  class="primary"
                  ?disabled=${!current || plan.changes.length === 0}
                  @click=${() => lab.setAll(plan.changes)}
                >
                  ${icon('check')} Apply every upgrade
                </button>
                ${plan.links.some(({ upgrade }) => upgrade?.price?.funded === false) ? html`<button ?disabled=${!current} @click=${() => lab.setAll(plan.spending?.funded_changes ?? [])}>Apply what the budget covers</button>` : nothing}
                ${exporter('The plan as CSV', 'csv')} ${exporter('Print a report…', 'print')}
              </div>`
          : nothing
      }`;
  }
}

customElements.define('flowlab-upgrades', UpgradesView);
