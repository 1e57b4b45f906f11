import { html, type TemplateResult } from 'lit';
import { opening } from '../openings';
import { request } from '../requests';
import type { Lab } from '../state/lab';
import type { JsonObject } from '../state/pointer';
import { Dialog } from './dialog';

/** The fields of a path that a line has for each way, and those that it has once. */
const OF_A_WAY = ['capacity', 'buffer', 'random_loss'];
const OF_BOTH = ['rtt', 'framing', 'variant', 'packet_size'];

/** Sets one way of a line from a measured path. */
export function asLineDialog(lab: Lab, host: Element): void {
  const way = (label: string, ending: string, other: string): TemplateResult => {
    const open = (): void => {
      const scenario: JsonObject = {
        ...opening('line'),
        title: 'A measured line',
        notes: `The ${label.toLowerCase()} and the round trip are the measured path’s. The ${other} is a typical one, so set it too.`,
      };
      for (const key of OF_BOTH) scenario[key] = lab.scenario[key];
      for (const key of OF_A_WAY) scenario[key + ending] = lab.scenario[key];
      dialog.close();
      request(host, {
        type: 'open',
        scenario: JSON.parse(JSON.stringify(scenario)) as JsonObject,
        own: true,
      });
    };
    return html`<button @click=${open}>${label}</button>`;
  };
  const dialog: Dialog = new Dialog(
    'Try it as a home line',
    () =>
      html`<p>
          Which way did the test go? From the home, iperf3 uploads, and with -R it downloads.
        </p>
        <div class="buttons">
          ${way('Upload', '_up', 'download')}${way('Download', '', 'upload')}
        </div>`,
  );
  dialog.open(host);
}
