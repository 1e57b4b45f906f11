import type { Entry } from 'flowlab-gallery';
import { html, nothing, svg, type TemplateResult } from 'lit';
import { opening } from '../openings';
import { request } from '../requests';
import type { Lab } from '../state/lab';
import { listOf, textOf } from '../state/pointer';
import { subjectColour, valueOf } from '../view';
import { Dialog } from './dialog';
import { GALLERY } from './entries';

function thumbnail({ thumbnail }: Entry, { style }: Lab): TemplateResult {
  return html`<svg
    class="thumbnail"
    viewBox="0 0 100 100"
    preserveAspectRatio="none"
    aria-hidden="true"
  >
    ${thumbnail.map(({ path, colour, filled }) => {
      const ink = subjectColour(colour, style.palette);
      return svg`<path d=${path} fill=${filled ? ink : 'none'} stroke=${filled ? 'none' : ink} />`;
    })}
  </svg>`;
}

function questionOf({ scenario }: Entry, { engine }: Lab): string {
  return engine.models.find(({ name }) => name === scenario.model)?.question ?? '';
}

function card(entry: Entry, lab: Lab, words: TemplateResult, open: () => void): TemplateResult {
  return html`<button
    class="gallery-card"
    data-name=${entry.name}
    @click=${() => {
      open();
      scrollTo(0, 0);
    }}
  >
    ${thumbnail(entry, lab)}${words}
  </button>`;
}

function entryCard(entry: Entry, lab: Lab, host: Element, dialog: Dialog): TemplateResult {
  const { scenario } = entry;
  const steps = listOf(scenario.steps).length;
  const kind = steps > 0 ? `A lesson in ${steps} steps` : questionOf(entry, lab);
  const words = html`<b>${textOf(scenario.title)}</b><small>${kind}</small
    ><span>${textOf(scenario.notes)}</span>`;
  return card(entry, lab, words, () => {
    dialog.close();
    request(host, { type: 'open', scenario });
  });
}

/** What people type, and what the scenarios say for it. */
const SYNONYMS: Record<string, string[]> = {
  latency: ['delay', 'bufferbloat'],
  lag: ['delay', 'bufferbloat'],
  ping: ['delay'],
  fiber: ['fibre'],
  wifi: ['wireless'],
  'wi-fi': ['wireless'],
  isp: ['provider'],
  bandwidth: ['capacity'],
  fails: ['failure'],
};

function formsOf(word: string): string[] {
  const singular =
    word.length > 3 ? [word.replace(/ies$/, 'y'), word.replace(/(?<=s|x|ch)es$|s$/, '')] : [];
  return [word, ...singular].flatMap((form) => [
    form,
    ...(Object.hasOwn(SYNONYMS, form) ? (SYNONYMS[form] ?? []) : []),
  ]);
}

/** Those whose titles have the words come first. An example that its tab's opening repeats is not shown. */
function found(query: string): Entry[] {
  const wanted = query.toLowerCase().split(/\s+/).filter(Boolean).map(formsOf);
  const count = (text: string): number =>
    wanted.filter((forms) => forms.some((form) => text.includes(form))).length;
  const titled = ({ scenario }: Entry): number => count(textOf(scenario.title).toLowerCase());
  const isRepeated = ({ name }: Entry): boolean =>
    GALLERY.some((other) => other.name === `openings/${name}`);
  const entries = GALLERY.filter(
    (entry) =>
      !isRepeated(entry) && count(`${entry.words} ${entry.topic.toLowerCase()}`) === wanted.length,
  );
  return entries.sort((a, b) => titled(b) - titled(a));
}

export function galleryDialog(lab: Lab, host: Element, first = ''): void {
  let query = first;
  const dialog: Dialog = new Dialog('Gallery', () => {
    const entries = found(query);
    const topics = [...new Set(entries.map(({ topic }) => topic))];
    const search = (event: Event): void => {
      query = valueOf(event);
      dialog.update();
    };
    const group = (topic: string): TemplateResult => {
      const own = entries.filter((entry) => entry.topic === topic);
      return html`<h3>${topic}</h3>
        <div class="gallery">${own.map((entry) => entryCard(entry, lab, host, dialog))}</div>`;
    };
    return html`<input
        class="filter"
        type="search"
        aria-label="Search the gallery"
        placeholder="Search for an idea, such as CUBIC, fairness or bufferbloat"
        value=${first}
        @input=${search}
      />
      ${topics.map(group)}
      ${entries.length === 0 ? html`<p>No scenario has those words.</p>` : nothing}`;
  });
  dialog.open(host, 'wide');
  dialog.element.querySelector('input')?.focus();
}

/** The ways in, for a newcomer: a question to answer, or a lesson to follow. */
export function welcomeDialog(lab: Lab, host: Element): void {
  const question = ({ name, question }: Lab['model']): unknown => {
    const { title, notes } = opening(name);
    const entry = GALLERY.find(
      ({ scenario }) => scenario.title === title && scenario.notes === notes,
    );
    const words = html`<b>${question}</b><span>${textOf(notes)}</span>`;
    const choose = (): void => {
      dialog.close();
      request(host, { type: 'tab', model: name });
    };
    return entry ? card(entry, lab, words, choose) : nothing;
  };
  const lessons = GALLERY.filter(({ scenario }) => scenario.steps);
  const dialog: Dialog = new Dialog(
    'Start here',
    () =>
      html`<p>
          Pick a question, and move a slider: the answer follows. <b>New…</b> starts from your own
          numbers, and you can drop a spreadsheet or a topology anywhere on the page.
        </p>
        <h3>Answer a question</h3>
        <div class="gallery">${lab.engine.models.map(question)}</div>
        <h3>Or follow a lesson</h3>
        <div class="gallery">${lessons.map((entry) => entryCard(entry, lab, host, dialog))}</div>`,
  );
  dialog.open(host, 'wide');
}
