import { html, nothing, type TemplateResult } from 'lit';
import { unsafeHTML } from 'lit/directives/unsafe-html.js';
import formulas from 'flowlab-formulas';
import type { ModelInfo } from '../generated/types';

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
export function explanation({ explanation, methods }: ModelInfo): TemplateResult {
  return html`<div class="explanation">
    <p>${explanation.summary}</p>
    ${explanation.formulas.map(
      ({ caption, tex }) =>
        html`<p>${caption}</p>
          <div class="formula scroller" tabindex="0" role="group" aria-label=${caption}>
            ${unsafeHTML(formulas[tex])}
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
