import { formatValue } from 'flowlab-wasm';
import { html } from 'lit';
import { linkTo } from '../state/address';
import type { Lab } from '../state/lab';
import { Dialog } from './dialog';

/** Some chat and mail programs cut links that are longer than this. */
const SAFE_LENGTH = 2000;

export function shareDialog(lab: Lab, host: Element): void {
  const link = linkTo(lab.scenario, location.href);
  const length = formatValue(link.length, 'count');
  const advice =
    link.length > SAFE_LENGTH
      ? `It has ${length} characters, and some chat and mail programs will cut it. Export gives the scenario as a file instead.`
      : `It has ${length} characters.`;
  const dialog: Dialog = new Dialog(
    'Share',
    () =>
      html`<p>
          This link holds the whole scenario: inputs, sweep, target, pins and charts. Nothing is
          stored on a server.
        </p>
        ${dialog.copyable('Link', link, 4)}
        <p class="help">${advice}</p>`,
  );
  dialog.open(host);
  dialog.element.querySelector<HTMLElement>('.primary')?.focus();
}
