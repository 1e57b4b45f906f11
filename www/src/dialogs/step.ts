import { html, nothing, type TemplateResult } from 'lit';
import { select, type Option } from '../form/select';
import type { Lab } from '../state/lab';
import { moved, placeIn, revealed, spliced, type Words } from '../state/lesson';
import { get, listOf, textOf } from '../state/pointer';
import { valueOf } from '../view';
import { askedLine } from './asked';
import { Dialog } from './dialog';

/** Makes what the page shows into a step: a new one after the present step, or that one anew. */
export function stepDialog(lab: Lab, host: Element, edited: boolean): void {
  const place = placeIn(lab.scenario);
  const old = edited ? place : undefined;
  const index = old?.index ?? (place ? place.index + 1 : 0);
  const step = old && listOf(lab.scenario.steps)[index];
  const words = {
    title: old?.title ?? '',
    text: old?.text ?? '',
    ask: old?.ask ?? '',
    answer: textOf(get(step, '/answer')),
    choices: listOf(get(step, '/choices')).map(textOf).join('\n'),
  };
  const written = (): Words => ({
    ...words,
    choices: words.choices ? words.choices.split(/\s*\n\s*/) : undefined,
  });
  // While a step waits for a prediction, the page shows the step before.
  if (old) lab.edit(revealed(lab.scenario));
  let wanted = index;
  const count = (place?.count ?? 0) + (old ? 0 : 1);
  const places = Array.from({ length: count }, (_, at): Option => [
    String(at),
    `Step ${at + 1} of ${count}`,
  ]);
  const finish = (kept?: Words): void => {
    const next = spliced(lab.scenario, index, old ? 1 : 0, kept);
    lab.edit(kept && wanted !== index ? moved(next, index, wanted) : next);
    dialog.close();
  };
  const box = (key: keyof Words, label: string, rows: number): TemplateResult =>
    html`<label class="cell">
      ${label}
      <textarea
        rows=${rows}
        .value=${words[key]}
        @input=${(event: Event) => (words[key] = valueOf(event).trim())}
      ></textarea>
    </label>`;
  const dialog: Dialog = new Dialog(
    `${old ? 'Edit' : 'Add'} step ${index + 1}`,
    () =>
      html`<p class="help">
          The step keeps the present inputs, studies and picture. The lesson travels in the link and
          in embeds, and the arrow keys move through it.
        </p>
        ${box('title', 'Title', 1)} ${box('text', 'What to say', 4)}
        ${box('ask', 'A prediction to ask for first, if any', 2)}
        ${box('answer', 'Its right answer, if the student is to be told how close they were', 1)}
        ${box('choices', 'Answers to choose from, one on each line, if any', 2)}
        ${
          count > 1
            ? askedLine(
                'Its place',
                select(
                  'Place in the lesson',
                  places,
                  String(wanted),
                  (at) => (wanted = Number(at)),
                ),
              )
            : nothing
        }
        <div class="buttons">
          <button class="primary" @click=${() => finish(written())}>
            ${old ? 'Save the step' : 'Add the step'}
          </button>
          ${old ? html`<button class="danger" @click=${() => finish()}>Remove the step</button>` : nothing}
        </div>`,
  );
  dialog.open(host);
  dialog.element.querySelector('textarea')?.focus();
}
