import { html, nothing } from 'lit';
import { quickCheck } from '../engine/quick-check';
import type { Method, Report } from '../generated/types';
import { icon } from '../icons';
import { listOf, type JsonObject } from '../state/pointer';
import { View } from '../view';

/** How long the inputs must be still. */
const STILL_MS = 800;
/** A scenario with more results than this is too large for a small budget. */
const MOST_ROWS = 1000;

/** One line on how far the answer is from a simulation: the scenario's own, or else a quick one. */
export class AgreementLine extends View {
  static override properties = { unasked: {}, quickReport: { state: true } };
  /** Whether to simulate though the scenario does not ask for it. */
  declare unasked?: boolean;
  declare quickReport?: Report;
  #checked?: JsonObject;
  #cancel?: () => void;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#stop();
  }

  #stop(): void {
    this.#cancel?.();
    this.#cancel = this.#checked = this.quickReport = undefined;
  }

  /** The simulation to check by, if a check is called for now. */
  #simulation(): Method | undefined {
    const { result, model, scenario, engine } = this.lab;
    const { report, stage, errors } = result;
    if (!this.unasked || scenario.check || engine.pool.blocks) return undefined;
    if (stage !== 'done' || errors.length > 0 || !report?.answer?.method) return undefined;
    const simulations = model.methods.filter(({ simulated }) => simulated);
    const runs = ({ name }: Method): boolean =>
      report.rows.some(({ method }) => method === name) ||
      listOf(scenario.methods).includes(name) ||
      this.lab.usualMethods.includes(name);
    return report.rows.length > MOST_ROWS || simulations.some(runs)
      ? undefined
      : simulations.at(-1);
  }

  protected override willUpdate(): void {
    const { solved, model, engine } = this.lab;
    if (this.#checked === solved) return;
    this.#stop();
    const method = this.isConnected && this.#simulation();
    if (!method) return;
    this.#checked = solved;
    const isInput = ([key]: [string, unknown]): boolean =>
      key === 'target' || !model.studies.some((study) => study.key === key);
    const timer = setTimeout(() => {
      const inputs = Object.fromEntries(Object.entries(solved).filter(isInput));
      this.#cancel = quickCheck(
        engine.pool,
        inputs,
        method,
        (report) => (this.quickReport = report),
      );
    }, STILL_MS);
    this.#cancel = () => clearTimeout(timer);
  }

  protected override render(): unknown {
    const { report, outdated } = this.lab.result;
    const { agreement, verdict } = this.quickReport ?? (outdated ? undefined : report) ?? {};
    if (!agreement) return nothing;
    const { line, agrees, provisional } = agreement;
    return html`<p class="agreement ${agrees ? 'agrees' : ''}" title=${verdict ?? nothing}>
      ${agrees ? icon('check') : nothing}<span>${provisional ? 'Rough check. ' : ''}${line}</span>
    </p>`;
  }
}

customElements.define('flowlab-agreement', AgreementLine);
