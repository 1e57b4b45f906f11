import { html, nothing, type TemplateResult } from 'lit';
import { deferred } from '../form/deferred';
import { icon, iconButton, type IconName } from '../icons';
import { plansUpgrades, upgradesPanel } from '../provider/load';
import { request } from '../requests';
import type { Lab } from '../state/lab';
import { get, isObject, listOf } from '../state/pointer';
import { View } from '../view';
import { checkPanel, newCheck, simulations } from './check';
import { addPin, pinsPanel } from './pins';
import { newSweep, sweepPanel } from './sweep';
import { addTarget, targetPanel } from './target';

interface Study {
  key: string;
  icon: IconName;
  /** On its button. */
  action: string;
  /** On its panel. */
  title: string;
  add(lab: Lab, from: Element): unknown;
  panel(lab: Lab): TemplateResult;
}

const SWEEP: Study = {
  key: 'sweep',
  icon: 'sweep',
  action: 'Sweep an input',
  title: 'Sweep',
  add: (lab) => lab.set('/sweep', newSweep(lab)),
  panel: sweepPanel,
};
const TARGET: Study = {
  key: 'target',
  icon: 'target',
  action: 'Meet a target',
  title: 'Target',
  add: addTarget,
  panel: targetPanel,
};
const UPGRADES: Study = {
  key: 'upgrades',
  icon: 'target',
  action: 'Plan upgrades',
  title: 'Plan',
  add: (lab) => lab.set('/upgrades', {}),
  panel: upgradesPanel,
};
const FAILURES: Study = {
  key: 'failures',
  icon: 'warning',
  action: 'Fail each link',
  title: 'Failures',
  add: (lab) => lab.set('/failures', {}),
  panel: (lab) =>
    deferred(
      'flowlab-failures',
      () => import('./failures'),
      html`<flowlab-failures .lab=${lab}></flowlab-failures>`,
    ),
};
const FIX: Study = {
  key: 'fix',
  icon: 'check',
  action: 'Fix it',
  title: 'Fix',
  add: (lab) => lab.set('/fix', {}),
  panel: (lab) =>
    deferred('flowlab-fix', () => import('./fix'), html`<flowlab-fix .lab=${lab}></flowlab-fix>`),
};

const CHECK: Study = {
  key: 'check',
  icon: 'check',
  action: 'Check by simulation',
  title: 'Check',
  add: (lab) => lab.set('/check', newCheck(lab)),
  panel: checkPanel,
};

/** The buttons that start a sweep, a target, a pin or a check, and a panel for each that is on. */
export class Studies extends View {
  async #toggle(study: Study, on: boolean): Promise<void> {
    if (on) this.lab.set(`/${study.key}`, undefined);
    else await study.add(this.lab, this);
    // A study's chart takes the lead.
    if (!on && (study === SWEEP || study === TARGET)) this.lab.setView('chart', undefined);
    await this.#bringUp(study.key);
  }

  /** A panel opens below the first screen. */
  async #bringUp(key: string): Promise<void> {
    await this.updateComplete;
    this.querySelector(`[data-path="/${key}"]`)?.scrollIntoView({ block: 'nearest' });
  }

  #button(study: Study): TemplateResult {
    const { lab } = this;
    const on = lab.scenario[study.key] !== undefined;
    return html`<button
      aria-pressed=${on ? 'true' : 'false'}
      @click=${() => this.#toggle(study, on)}
    >
      ${icon(study.icon)} ${study.action}
    </button>`;
  }

  #panel(key: string, title: string, content: TemplateResult): TemplateResult {
    const close = (): void => {
      this.lab.set(`/${key}`, undefined);
      this.querySelector('button')?.focus({ preventScroll: true });
    };
    return html`<section class="card study" aria-label=${title} data-path="/${key}">
      <h2>${title}</h2>
      <div>${content}</div>
      ${iconButton('close', `Remove the ${title.toLowerCase()}`, close)}
    </section>`;
  }

  protected override render(): TemplateResult {
    const { lab } = this;
    const { report, errors } = lab.result;
    const panel = (study: Study): unknown =>
      isObject(lab.scenario[study.key])
        ? this.#panel(study.key, study.title, study.panel(lab))
        : nothing;
    const pin = (): void => {
      addPin(lab);
      void this.#bringUp('pins');
    };
    const unasked = lab.scenario.check === undefined && report?.verdict;
    return html`<div class="toolbar" role="group" aria-label="Studies">
        ${lab.model.fields.some(({ key }) => key === 'shaper') ? this.#button(FIX) : nothing}
        ${plansUpgrades(lab) ? this.#button(UPGRADES) : nothing} ${this.#button(SWEEP)}
        ${this.#button(TARGET)}
        ${get(lab.scenario, '/links/0/from') ? this.#button(FAILURES) : nothing}
        <button ?disabled=${errors.length > 0} @click=${pin}>${icon('pin')} Pin to compare</button>
        ${simulations(lab).length > 0 && lab.model.methods.length > 1 ? this.#button(CHECK) : nothing}
        ${
          listOf(lab.scenario.steps).length > 0
            ? html`<button
                ?disabled=${errors.length > 0}
                @click=${() => request(this, { type: 'step', edited: false })}
              >
                ${icon('lesson')} Add this as a step
              </button>`
            : nothing
        }
      </div>
      ${panel(FIX)} ${panel(UPGRADES)} ${panel(FAILURES)} ${panel(TARGET)} ${panel(SWEEP)}
      ${listOf(lab.scenario.pins).length > 0 ? this.#panel('pins', 'Pins', pinsPanel(lab)) : nothing}
      ${panel(CHECK)} ${unasked ? html`<p class="card result">${unasked}</p>` : nothing}`;
  }
}

customElements.define('flowlab-studies', Studies);
