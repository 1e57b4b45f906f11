import { parseScenario, Session } from 'flowlab-wasm';
import { html, nothing } from 'lit';
import type { Fault } from '../generated/types';
import { request } from '../requests';
import type { Lab } from '../state/lab';
import type { JsonObject } from '../state/pointer';
import { valueOf } from '../view';
import { Dialog, faultLines } from './dialog';

/** Text that was typed and not applied, kept for as long as its scenario is the present one. */
const drafts = new WeakMap<JsonObject, string>();

function faultsOf(scenario: JsonObject): Fault[] {
  const session = new Session(scenario);
  const errors = session.errors();
  session.free();
  return errors;
}

export function jsonDialog(lab: Lab, host: Element): void {
  const { scenario } = lab;
  const original = JSON.stringify(scenario, null, 2);
  let text = drafts.get(scenario) ?? original;
  let faults = lab.result.errors;
  /** What the text holds, if it is a scenario with faults that the form can show. */
  let faulty: JsonObject | undefined;

  const type = (typed: string): void => {
    text = typed;
    faulty = undefined;
    drafts.set(scenario, typed);
    dialog.update();
  };
  const finish = (next: JsonObject): void => {
    drafts.delete(scenario);
    dialog.close();
    request(host, { type: 'open', scenario: next });
  };
  const apply = (): void => {
    const opened = parseScenario(text);
    faulty = 'scenario' in opened ? opened.scenario : undefined;
    faults = 'scenario' in opened ? faultsOf(opened.scenario) : opened.errors;
    if (faulty && faults.length === 0) finish(faulty);
    else dialog.update();
  };

  const dialog: Dialog = new Dialog('Edit as JSON', () => {
    const anyway = faulty;
    return html`<textarea
        class="code tall"
        aria-label="The scenario as JSON"
        autofocus
        spellcheck="false"
        autocapitalize="off"
        .value=${text}
        @input=${(event: Event) => type(valueOf(event))}
        @keydown=${(event: KeyboardEvent) => {
          if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) apply();
        }}
      ></textarea>
      ${faultLines(faults, true)}
      <div class="buttons">
        <button class="primary" @click=${apply}>Apply</button>
        ${anyway ? html`<button @click=${() => finish(anyway)}>Apply with its faults</button>` : nothing}
        <button ?disabled=${text === original} @click=${() => type(original)}>Revert</button>
        <a href="scenario.schema.json" target="_blank" rel="noopener">JSON Schema</a>
      </div>`;
  });
  dialog.open(host, 'wide');
  dialog.element.querySelector('textarea')?.setSelectionRange(0, 0);
  dialog.element.querySelector('textarea')?.scrollTo(0, 0);
}
