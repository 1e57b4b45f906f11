import { formatValue } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../icons';
import { request } from '../requests';
import { linkTo } from '../state/address';
import type { Lab } from '../state/lab';
import { rewound } from '../state/lesson';
import { saveScenario } from '../state/save';
import { isChecked } from '../view';
import { Dialog } from './dialog';

/** Some chat and mail programs cut links that are longer than this. */
const SAFE_LENGTH = 2000;

function saveButton(lab: Lab): TemplateResult {
  return html`<div class="buttons">
    <button @click=${() => saveScenario(lab)}>${icon('download')} Save as a file</button>
  </div>`;
}

function tooLargeDialog(lab: Lab, host: Element): void {
  const content = html`<p>
      This scenario is too large for a link. Send it as a file, which opens when it is dropped on
      the page.
    </p>
    ${saveButton(lab)}`;
  new Dialog('Share', () => content).open(host);
}

export function shareDialog(lab: Lab, host: Element): void {
  const [here, start] = [lab.scenario, rewound(lab.scenario)].map((it) =>
    linkTo(it, location.href),
  );
  if (here === undefined || start === undefined) return tooLargeDialog(lab, host);
  let link = start;
  const choose = (event: Event): void => {
    link = isChecked(event) ? here : start;
    dialog.update();
  };
  const dialog: Dialog = new Dialog('Share', () => {
    const long = link.length > SAFE_LENGTH;
    const risk = long ? ', and some chat and mail programs will cut it. A file is safer' : '';
    return html`<p>
        This link holds the whole scenario: inputs, sweep, target, pins and charts. Nothing is
        stored on a server.
      </p>
      ${dialog.copyable('Link', link, 4)}
      ${
        lab.scenario.steps
          ? nothing
          : html`<div class="buttons">
              <button
                class="small"
                @click=${() => {
                  dialog.close();
                  request(host, { type: 'step', edited: false });
                }}
              >
                Make it the first step of a lesson
              </button>
            </div>`
      }
      ${
        here === start
          ? nothing
          : html`<label class="choice">
              <input type="checkbox" @change=${choose} />
              Open the lesson as it is now, and not at its first step
            </label>`
      }
      <p class="help">It has ${formatValue(link.length, 'count')} characters${risk}.</p>
      ${long ? saveButton(lab) : nothing}`;
  });
  dialog.open(host);
  dialog.element.querySelector<HTMLElement>('.primary')?.focus();
}
