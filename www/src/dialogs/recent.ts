import { html, type TemplateResult } from 'lit';
import { iconButton } from '../icons';
import { request } from '../requests';
import { scenarioIn, type Kept, type Recent } from '../state/kept';
import type { Lab } from '../state/lab';
import { valueOf } from '../view';
import { Dialog } from './dialog';

/** The scenarios that the user has made or changed, to name, reopen or forget. */
export async function recentDialog(lab: Lab, host: Element, kept: Kept): Promise<void> {
  const entries = await kept.recent();
  /** These go when the dialog closes, so that a slip can be taken back. */
  const forgotten = new Set<string>();
  const toggle = (id: string): void => {
    if (!forgotten.delete(id)) forgotten.add(id);
    dialog.update();
  };
  const line = (entry: Recent): TemplateResult => {
    const { id, model, time, json } = entry;
    const question = lab.engine.models.find(({ name }) => name === model)?.question ?? model;
    const name = entry.name || entry.title || question;
    const open = (): void => {
      const scenario = scenarioIn(json);
      dialog.close();
      if (scenario) request(host, { type: 'open', scenario, own: id });
    };
    if (forgotten.has(id)) {
      return html`<li>
        <s>${name}</s><button class="small" @click=${() => toggle(id)}>Keep it</button>
      </li>`;
    }
    return html`<li>
      <input
        class="text"
        aria-label="Name of ${name}"
        .value=${name}
        @change=${(event: Event) => kept.rename(id, (entry.name = valueOf(event).trim()))}
      />
      <button class="small" aria-label="Open ${name}" @click=${open}>Open</button>
      ${iconButton('remove', `Forget ${name}`, () => toggle(id))}
      <small class="help"
        >${question} ·
        ${new Date(time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })}</small
      >
    </li>`;
  };
  const dialog: Dialog = new Dialog(
    'Your recent scenarios',
    () =>
      html`<p class="help">
          ${kept.failed ? 'This browser keeps nothing, so these last only until the page closes.' : 'This browser keeps each scenario that you make or change, until you forget it. Type to name one.'}
        </p>
        ${
          entries.length > 0
            ? html`<ul class="recent">
                ${entries.map(line)}
              </ul>`
            : html`<p>There are none yet.</p>`
        }`,
  );
  dialog.element.addEventListener('close', () => forgotten.forEach((id) => kept.forget(id)));
  dialog.open(host);
}
