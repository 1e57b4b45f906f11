import { html, type TemplateResult } from 'lit';
import { until } from 'lit/directives/until.js';
import { sentence } from './faults';
import { lazily } from '../lazy';

/**
 * An element whose code loads when it is first shown. `load` defines `tag`. After a failure to
 * load, the next rendering tries again.
 */
export function deferred(
  tag: string,
  load: () => Promise<unknown>,
  element: TemplateResult,
): TemplateResult {
  const failed = ({ message }: Error): TemplateResult =>
    html`<p class="faults" role="alert">${sentence(message)}</p>`;
  // With two templates, the element would be made again once it had loaded, and lose the focus.
  const shown = customElements.get(tag) ? element : lazily(load).then(() => element, failed);
  return html`${until(shown)}`;
}
