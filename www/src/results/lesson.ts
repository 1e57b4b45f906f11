// A lesson's present step, with the ways on and back.

import { html, nothing, type TemplateResult } from 'lit';
import { icon, iconButton } from '../icons';
import type { Lab } from '../state/lab';
import { atStep, placeIn, stepped } from '../state/lesson';
import { listOf } from '../state/pointer';
import { guessing } from './guess';

function move(lab: Lab, way: 1 | -1): boolean {
  const next = stepped(lab.scenario, way);
  if (next) lab.edit(next);
  return next !== undefined;
}

/** Left and right move through a lesson, unless a control has its own use for them. */
export function lessonKey(lab: Lab, event: KeyboardEvent): void {
  const way = ({ ArrowRight: 1, ArrowLeft: -1 } as const)[event.key as 'ArrowRight' | 'ArrowLeft'];
  if (!way || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
  const [target] = event.composedPath();
  const owners = 'input, select, textarea, dialog, [contenteditable], .surface, .scroller';
  if ((target instanceof Element && target.closest(owners)) || !move(lab, way)) return;
  event.preventDefault();
  event.stopPropagation();
}

/** With `edit`, the step can be rewritten. */
export function lessonPanel(lab: Lab, edit?: () => void): unknown {
  const place = placeIn(lab.scenario);
  if (!place) return nothing;
  const { index, count, title, text, ask, asking } = place;
  const ended = index === count - 1 && !asking;
  const dot = (_: unknown, at: number): TemplateResult =>
    html`<i class=${at <= index ? 'reached' : ''}></i>`;
  const guess = guessing(listOf(lab.scenario.steps)[index], asking, () => move(lab, 1));
  const onward = (): unknown => move(lab, 1) || lab.edit(atStep(lab.scenario, 0, false));
  return html`<section class="lesson" aria-label="Lesson">
    <div class="lesson-moves">
      <span class="lesson-place">
        Step ${index + 1} of ${count}
        <span aria-hidden="true">${Array.from({ length: count }, dot)}</span>
      </span>
      ${edit ? html`<button class="quiet small" aria-label="Edit this step" @click=${edit}>Edit</button>` : nothing}
      ${iconButton('previous', 'Previous step', () => move(lab, -1), index === 0)}
      <button class="primary" @click=${onward}>
        ${asking ? 'Show me' : ended ? 'Start again' : 'Next'} ${ended ? nothing : icon('next')}
      </button>
    </div>
    <div class="lesson-words" aria-live="polite">
      ${asking ? html`<h2>Predict</h2>` : title ? html`<h2>${title}</h2>` : nothing}
      ${asking ? nothing : guess}
      <p>${asking ? ask : text}</p>
      ${asking ? guess : nothing}
    </div>
  </section>`;
}
