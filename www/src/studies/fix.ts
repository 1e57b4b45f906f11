// “Fix it”: the goal, the shaper that meets it, and the figures before and after.

import { formatValue } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import { faultList } from '../form/faults';
import type { Fix } from '../generated/types';
import { icon } from '../icons';
import { command } from '../results/advice';
import { dataTable } from '../results/data';
import { View } from '../view';
import { quantityAt } from './parts';

const FAULTS = 'flowlab-fix-faults';

export class FixView extends View {
  #renderRemedy({ remedy, lines }: Fix, isCurrent: boolean): unknown {
    const { lab } = this;
    if (!remedy) return nothing;
    const row = (index: number): string[] =>
      lines.slice(index, index + 1).flatMap(({ subject, metric, unit, before, after }) => {
        const label = lab.model.metrics.find(({ name }) => name === metric)?.label ?? metric;
        return [subject, label, formatValue(before, unit), formatValue(after, unit)];
      });
    const [keys, values] = [
      ['Activity', 'Figure'],
      ['Before', 'After'],
    ];
    return html`<div class="buttons">
        <button class="primary" ?disabled=${!isCurrent} @click=${() => lab.setAll(remedy.changes)}>
          ${icon('check')} ${remedy.label}
        </button>
      </div>
      ${dataTable({ label: 'Before and after', keys, values, count: lines.length, row })}
      ${remedy.commands.map(command)}`;
  }

  protected override render(): TemplateResult {
    const { lab } = this;
    const { report, errors, stage, share, outdated } = lab.result;
    const isRunning = stage !== 'done' && errors.length === 0;
    const fix = report?.fix;
    // Once the shaper is set, its commands are still wanted.
    if (fix?.remedy) this.#applied = fix;
    const isSet = ([pointer, value]: [string, unknown]): boolean =>
      (lab.scenario[pointer.slice(1)] ?? null) === value;
    const applied =
      !fix?.remedy && this.#applied?.remedy?.changes.every(isSet) ? this.#applied : undefined;
    return html`<div class="phrase">
        <span>
          Keep a call’s latency under
          ${quantityAt(lab, '/fix/latency', 's', 'Latency goal', FAULTS, 'idle + 30 ms')}
        </span>
        ${isRunning ? html`<progress aria-label="Progress of the search" .value=${stage === 'simulations' ? share : 0}></progress>` : nothing}
      </div>
      ${faultList(lab.faultsAt('/fix'), FAULTS)}
      <div class="finding result">
        <p role="status">${fix?.sentence ?? (isRunning ? 'Trying shapers…' : '')}</p>
      </div>
      ${fix ? this.#renderRemedy(applied ?? fix, !outdated && !applied) : nothing}`;
  }

  #applied?: Fix;
}

customElements.define('flowlab-fix', FixView);
