import { html, type TemplateResult } from 'lit';
import { request, type Request } from '../requests';
import { minimalScenario } from '../state/edits';
import type { Lab } from '../state/lab';
import { set } from '../state/pointer';
import { Dialog } from './dialog';

/** The ways to start a tab afresh. */
export function startDialog(lab: Lab, host: Element): void {
  const way = (label: string, help: string, wanted: Request): TemplateResult =>
    html`<button
      class="gallery-card"
      @click=${() => {
        dialog.close();
        request(host, wanted);
      }}
    >
      <b>${label}</b><span>${help}</span>
    </button>`;
  const scenario = set(minimalScenario(lab.model), '/stack', lab.scenario.stack);
  const dialog: Dialog = new Dialog(
    'New scenario',
    () =>
      html`${way('Start my own', 'The fewest inputs that give an answer, to build on.', { type: 'open', scenario })}
        ${way('Reset this tab', 'Goes back to the example that it opens with.', { type: 'reset', everyTab: false })}
        ${way('Reset every tab', 'Also forgets the work that this browser keeps for the other tabs.', { type: 'reset', everyTab: true })}
        <p class="help">Undo brings back this tab’s present scenario.</p>`,
  );
  dialog.open(host);
}
