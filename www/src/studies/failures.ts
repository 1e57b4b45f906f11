import { formatValue } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { faultList } from '../form/faults';
import type { Failure, FailureStudy } from '../generated/types';
import { icon } from '../icons';
import { page } from '../pager';
import { dataTable, type Data } from '../results/data';
import { shownFailure } from '../results/failure';
import { View } from '../view';
import { quantityAt } from './parts';

const FAULTS = 'flowlab-failures-faults';
const PAGE_SIZE = 8;

function firstFew(names: string[]): string {
  const more = formatValue(names.length - 1, 'count');
  return names.length > 2 ? `${names[0]} and ${more} more` : names.join(', ') || 'none';
}

function needsTable({ needs }: FailureStudy): Data {
  const raw = (index: number): (string | number | undefined)[] => {
    const need = needs[index];
    return [need?.link, need?.failure, need?.capacity, need?.needed];
  };
  return {
    label: 'The capacity that each link needs',
    keys: ['Link', 'Its worst failure'],
    values: ['Capacity', 'Needs'],
    count: needs.length,
    pageSize: PAGE_SIZE,
    raw,
    row: (index) =>
      raw(index).map((cell) =>
        typeof cell === 'number' ? formatValue(cell, 'bit/s') : (cell ?? ''),
      ),
  };
}

/** What happens when each link fails, worst first, and what each link needs to survive. */
export class FailuresView extends View {
  static override properties = { pageNumber: { state: true } };
  declare pageNumber?: number;

  #show(failure: Failure): void {
    const shown = shownFailure(this.lab) === failure;
    this.lab.setView('failed', shown ? undefined : failure.links);
    if (!shown) document.querySelector('.stage')?.scrollIntoView({ block: 'nearest' });
  }

  #renderRow(failure: Failure, { unit }: FailureStudy): TemplateResult {
    const { name, cut_off, overloaded, rerouted, worst } = failure;
    const loads = overloaded.map(
      ({ link, load }) => `${link} at ${formatValue(load, 'probability')}`,
    );
    const change =
      worst &&
      `${worst.subject}: ${formatValue(worst.before, unit)} → ${formatValue(worst.after, unit)}`;
    return html`<tr>
      <th scope="row">
        <button
          class="quiet small"
          aria-pressed=${shownFailure(this.lab) === failure ? 'true' : 'false'}
          @click=${() => this.#show(failure)}
        >
          ${name}
        </button>
      </th>
      <td>${firstFew(cut_off)}</td>
      <td>${firstFew(loads)}</td>
      <td>${change ?? (overloaded.length > 0 ? 'unbounded' : '–')}</td>
      <td class="value">${formatValue(rerouted, 'count')}</td>
    </tr>`;
  }

  #renderList(study: FailureStudy): TemplateResult {
    const turn = (number: number): number => (this.pageNumber = number);
    const { indices, controls } = page(
      this.pageNumber ?? 0,
      PAGE_SIZE,
      study.failures.length,
      turn,
    );
    const metric = this.lab.model.metrics.find(({ name }) => name === study.metric);
    const headings = ['If this fails', 'Cut off', 'Overloaded', `${metric?.label}, at worst`];
    return html`<div class="scroller" tabindex="0" role="group" aria-label="Failures, worst first">
        <table class="data">
          <thead>
            <tr>
              ${headings.map((text) => html`<th scope="col">${text}</th>`)}
              <th scope="col" class="value">Rerouted</th>
            </tr>
          </thead>
          <tbody>
            ${indices.flatMap((index) => study.failures.slice(index, index + 1)).map((failure) => this.#renderRow(failure, study))}
          </tbody>
        </table>
      </div>
      ${controls}`;
  }

  protected override render(): TemplateResult {
    const { lab } = this;
    const { report, errors, lagging, outdated, stage } = lab.result;
    const study = errors.length === 0 ? report?.failures : undefined;
    const current = !lagging && !outdated && stage === 'done';
    const highest = quantityAt(
      lab,
      '/failures/max_load',
      'probability',
      'Highest load',
      FAULTS,
      'usual',
    );
    return html`<div class="phrase">
        <span>Fail each link in turn, and size every link for a load of at most ${highest}</span>
      </div>
      ${faultList(lab.faultsAt('/failures'), FAULTS)}
      <div class="finding result follows">
        <p>${study?.sentence ?? (errors.length > 0 ? '' : 'Rerouting…')}</p>
        ${
          study?.changes.length
            ? html`<button
                class="primary"
                ?disabled=${!current}
                @click=${() => lab.setAll(study.changes)}
              >
                ${icon('check')} Give each link what it needs
              </button>`
            : nothing
        }
      </div>
      ${
        study
          ? html`<div class="result follows">
              ${this.#renderList(study)}
              <p class="help">Choose a failure to see it on the map. ${study.note}</p>
              ${study.needs.length > 0 ? guard([study], () => dataTable(needsTable(study))) : nothing}
            </div>`
          : nothing
      }`;
  }
}

customElements.define('flowlab-failures', FailuresView);
