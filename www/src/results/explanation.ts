import { html, nothing } from 'lit';
import { unsafeHTML } from 'lit/directives/unsafe-html.js';
import explanations from 'flowlab-explanations';
import type { ModelInfo } from '../generated/types';

/** What a model assumes, and where it is weak. */
export function caveats({ name }: ModelInfo): string[] {
  const { assumptions = [], weaknesses = [] } = explanations[name] ?? {};
  return [...assumptions, ...weaknesses];
}

function list(title: string, items: string[]): unknown {
  if (items.length === 0) return nothing;
  return html`<section>
    <h3>${title}</h3>
    <ul>
      ${items.map((item) => html`<li>${item}</li>`)}
    </ul>
  </section>`;
}

/** "How this is computed". The markup of its formulas comes from the build, never from a user. */
export function explanation({ name, methods }: ModelInfo): unknown {
  const explanation = explanations[name];
  if (!explanation) return nothing;
  return html`<div class="explanation">
    <p>${explanation.summary}</p>
    ${explanation.formulas.map(
      ({ caption, mathml }) =>
        html`<p>${caption}</p>
          <div class="formula scroller" tabindex="0" role="group" aria-label=${caption}>
            ${unsafeHTML(mathml)}
          </div>`,
    )}
    ${list(
      'Methods',
      methods.map(({ name, label }) => `${name}: ${label}`),
    )}
    ${list('Assumptions', explanation.assumptions)}
    ${list('Where it is weak', explanation.weaknesses)} ${list('Sources', explanation.papers)}
  </div>`;
}
