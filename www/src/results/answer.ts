import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { sentence } from '../form/faults';
import type { Figure } from '../generated/types';
import { icon } from '../icons';
import type { Lab } from '../state/lab';
import { placeIn } from '../state/lesson';
import { shownReport } from './shown';
import { figureMeaning, figureName } from './words';

/** Keeps each number on one line with the unit after it. */
function unbroken(text: string): string {
  return text.replace(/(\d) /g, '$1\u00a0');
}

function figure({ label, text, suffix, unit }: Figure): TemplateResult {
  const number = text.slice(0, text.length - suffix.length);
  return html`<div class="figure">
    <dt tabindex="0" data-meaning="${figureName(label)}: ${figureMeaning(label, unit)}">
      ${figureName(label)}
    </dt>
    <dd>${keyed(text, html`${number}<span>${suffix}</span>`)}</dd>
  </div>`;
}

/** Words in a box of fixed height. The style sheet sizes them to fit, by their number of letters. */
function fitted(text: string): TemplateResult {
  return html`<div class="fitted">
    <p role="status" style="--letters: ${text.length}">${text}</p>
  </div>`;
}

/** The answer in a sentence, or the first fault in its place, followed by `remedies`. */
export function answerSentence(lab: Lab, remedies: unknown): TemplateResult {
  const { report, errors, failed } = lab.result;
  const [fault] = errors;
  const others = errors.length > 1 ? ` There are ${errors.length} faults in all.` : '';
  const text = fault ? sentence(fault.message) + others : (report?.answer?.sentence ?? 'Solving…');
  const action = (label: string, act: () => void): TemplateResult =>
    html`<button class="small" @click=${act}>${label}</button>`;
  const [instead] = fault ? [] : (report?.answer?.instead ?? []);
  return html`<div class="sentence ${fault ? 'refused' : ''}">
    ${fitted(unbroken(text))}
    ${failed ? action('Try again', () => lab.resume()) : fault ? remedies : nothing}
    ${instead ? action(`Run ${instead}`, () => lab.set('/methods', [instead])) : nothing}
  </div>`;
}

/** The answer to the scenario's target or its upgrade plan, if it has one. */
export function targetSentence(lab: Lab): unknown {
  if (!lab.scenario.target && !lab.scenario.upgrades) return nothing;
  const { report, errors } = lab.result;
  const text =
    (lab.scenario.target ? report?.target : report?.upgrades)?.sentence ??
    (errors.length > 0 ? '' : 'Searching…');
  return html`<div class="aim result follows">${icon('target')}${fitted(unbroken(text))}</div>`;
}

export function answerFigures(lab: Lab): TemplateResult {
  return html`<dl class="figures result">${lab.result.report?.answer?.figures.map(figure)}</dl>`;
}

/** One line, which unfolds over the picture. The present point's warnings come first. */
export function warningLine(lab: Lab): unknown {
  const report = shownReport(lab);
  const all = report?.warnings ?? [];
  // A lone overload is the answer's own sentence.
  const isTold =
    !report?.answer?.method && all.filter(({ code }) => code === 'overloaded').length === 1;
  const warnings = all
    .filter(({ code }) => !isTold || code !== 'overloaded')
    .sort((a, b) => Number(!!a.study) - Number(!!b.study));
  const [first] = warnings;
  if (!first) return nothing;
  const several = new Set(report?.rows.map(({ method }) => method)).size > 1;
  const shut = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') (event.currentTarget as HTMLDetailsElement).open = false;
  };
  return html`<details class="warnings ${first.study ? 'slight' : ''}" @keydown=${shut}>
    <summary>
      ${icon('warning')}
      <b>${warnings.length === 1 ? '1 caveat' : `${warnings.length} caveats`}</b>
      <span>${first.message}</span>
    </summary>
    <div>
      ${warnings.map(
        ({ method, message }) =>
          html`<p class="warning">
            ${several && method ? html`<b>${method}.</b> ` : nothing}${message}
          </p>`,
      )}
    </div>
  </details>`;
}

/** A thin bar that appears only if the work lasts. */
export function progressBar(lab: Lab): unknown {
  const { slow, share } = lab.result;
  return slow ? html`<div class="progress" style="--share: ${share}"></div>` : nothing;
}

/** The class that dims results of earlier inputs: at once after a fault, else if the wait lasts. */
export function freshness(lab: Lab): string {
  const { errors, slow, outdated, lagging } = lab.result;
  if (placeIn(lab.scenario)?.veiled) return 'veiled';
  // A report that carries the faults itself, as of an overload, is of the present inputs.
  if (errors.length > 0) return errors === lab.result.report?.faults ? '' : 'stale';
  if (!slow) return '';
  return outdated ? 'waiting' : lagging ? 'lagging' : '';
}
