import { roundQuantity, suggestedTarget } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import { faultList } from '../form/faults';
import { select, type Option } from '../form/select';
import { icon } from '../icons';
import { request } from '../requests';
import type { Lab } from '../state/lab';
import { get, set, type JsonObject } from '../state/pointer';
import { inputOptions, metricOptions, quantityAt, subjectPicker, textAt } from './parts';

const FAULTS = 'flowlab-target-faults';

/** A first bound for a metric: its worst value now. */
function boundFor(lab: Lab, metric: string): JsonObject {
  const { report } = lab.result;
  const rows = report?.rows.filter((row) => row.metric === metric) ?? [];
  const values = rows.filter(({ method }) => method === rows[0]?.method).map(({ value }) => value);
  const { unit = 'ratio', rising } = lab.model.metrics.find(({ name }) => name === metric) ?? {};
  const worst = values.reduce((a, b) => (rising ? Math.min(a, b) : Math.max(a, b)), values[0] ?? 1);
  return { metric, [rising ? 'at_least' : 'at_most']: roundQuantity(worst, unit).stored };
}

/** Adds a target to start from. For most models only the full module can suggest one. */
export async function addTarget(lab: Lab, from: Element): Promise<void> {
  const { opened } = lab;
  try {
    const target =
      suggestedTarget(lab.solved) ?? (await lab.engine.full()).suggestedTarget(lab.solved);
    if (target && lab.opened === opened) lab.set('/target', target);
  } catch (error) {
    request(from, { type: 'failed', error, retry: () => addTarget(lab, from) });
  }
}

export function targetPanel(lab: Lab): TemplateResult {
  const [input, metric] = [textAt(lab, '/target/input'), textAt(lab, '/target/metric')];
  const unit = lab.model.metrics.find(({ name }) => name === metric)?.unit ?? 'ratio';
  const side = get(lab.scenario, '/target/at_most') === undefined ? 'at_least' : 'at_most';
  const sides: Option[] = [
    ['at_least', 'at least'],
    ['at_most', 'at most'],
  ];
  const without = (keys: string[]): JsonObject =>
    keys.reduce((scenario, key) => set(scenario, `/target/${key}`, undefined), lab.scenario);
  const chooseInput = (path: string): void =>
    lab.edit(set(without(['from', 'to', 'find']), '/target/input', path));
  const chooseMetric = (name: string): void =>
    lab.set('/target', { input, ...boundFor(lab, name) });
  const chooseSide = (key: string): void =>
    lab.edit(set(without([side]), `/target/${key}`, get(lab.scenario, `/target/${side}`) ?? ''));

  const { report, errors, lagging, outdated } = lab.result;
  const answer = report?.target;
  const current = errors.length === 0 && !lagging && !outdated;
  return html`<div class="phrase">
      <span>Find the ${select('Input to find', inputOptions(lab), input, chooseInput)}</span>
      <span
        >at which ${select('Metric of the target', metricOptions(lab), metric, chooseMetric)}</span
      >
      ${subjectPicker(lab, '/target', 'Subject of the target')}
      <span>
        is ${select('Side of the bound', sides, side, chooseSide)}
        ${quantityAt(lab, `/target/${side}`, unit, 'Bound of the target', FAULTS)}
      </span>
    </div>
    ${faultList(lab.faultsAt('/target'), FAULTS)}
    <div class="finding result follows">
      <p>${answer?.sentence ?? (errors.length > 0 ? '' : 'Searching…')}</p>
      ${
        answer
          ? html`<button
              class="primary steady"
              ?disabled=${!current}
              @click=${() => lab.setAll(answer.changes)}
            >
              ${icon('check')} ${answer.reachable ? 'Apply' : 'Apply the closest'}
            </button>`
          : nothing
      }
    </div>`;
}
