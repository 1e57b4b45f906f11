// Takes the output of iperf, ping, mtr and ss: pasted, dropped or picked.

import { html, nothing } from 'lit';
import type { MeasurementOptions } from '../generated/types';
import { request } from '../requests';
import { MEASURED } from '../results/advice';
import type { Lab } from '../state/lab';
import { isChecked, valueOf } from '../view';
import { askedText } from './asked';
import { Dialog, faultLines, noteLines } from './dialog';
import { pickFiles } from './files';

/** A file is read in pieces of this many bytes, and the page answers between them. */
const PIECE = 500_000;
/** A paste of up to this size is shown, so that it can be added to. */
const SHOWN = 100_000;
const EXAMPLE = 'iperf3 -c SERVER -t 20 -J\nping -c 20 SERVER';

async function readAll(lab: Lab, outputs: Blob[], progress: (share: number) => void) {
  const size = outputs.reduce((sum, output) => sum + output.size, 0);
  const reader = new (await lab.engine.full()).MeasurementReader(size);
  let done = 0;
  for (const output of outputs) {
    for (let at = 0; at < output.size; at += PIECE) {
      reader.push(new Uint8Array(await output.slice(at, at + PIECE).arrayBuffer()));
      progress((done += PIECE) / size);
    }
    reader.endFile();
  }
  return reader;
}

/** Opens a measurement at once if it is whole and there is no other. Otherwise it asks. */
export async function measure(lab: Lab, host: Element, given: Blob[] = []): Promise<void> {
  const earlier = lab.scenario[MEASURED];
  const isShown = (output: Blob): boolean => !(output instanceof File) && output.size <= SHOWN;
  let text = (await Promise.all(given.filter(isShown).map((output) => output.text()))).join('\n');
  let files = given.filter((output) => !isShown(output));
  const options: MeasurementOptions = { earlier };
  let reader: Awaited<ReturnType<typeof readAll>> | undefined;
  let result: ReturnType<NonNullable<typeof reader>['finish']> | undefined;
  let turn = 0;

  const show = (): void => {
    const isEmpty = !text.trim() && files.length === 0 && !options.speed;
    result = isEmpty && !options.capacity && !options.rtt ? undefined : reader?.finish(options);
    dialog.update();
  };
  const read = async (): Promise<void> => {
    const own = (turn += 1);
    const next = await readAll(lab, [...files, new Blob([text])], (share) => {
      if (share >= 1 || own !== turn) return;
      if (!dialog.element.isConnected) dialog.open(host);
      dialog.update(`Reading… ${Math.floor(100 * share)}%`);
    });
    if (own !== turn) return next.free();
    reader?.free();
    reader = next;
    show();
  };
  const take = (): void => {
    if (!result || 'errors' in result) return;
    dialog.close();
    request(host, { type: 'open', scenario: result.scenario, own: true });
  };
  const add = (more: Blob[]): Promise<void> => {
    files = [...files, ...more];
    return read();
  };
  const asked = (label: string, example: string, key: 'speed' | 'rtt' | 'capacity'): unknown =>
    askedText(label, example, options[key], (value) => {
      options[key] = value;
      show();
    });
  const typed = (event: Event): void => {
    text = valueOf(event);
    void dialog.attempt(read);
  };
  const compare = (event: Event): void => {
    options.earlier = isChecked(event) ? earlier : undefined;
    show();
  };

  const dialog: Dialog = new Dialog(
    'Bring a measurement',
    () =>
      html`<textarea
          class="code"
          rows="8"
          aria-label="The output of iperf, ping, mtr or ss"
          placeholder="Run these, and paste all that they print:&#10;&#10;${EXAMPLE}"
          .value=${text}
          @input=${typed}
        ></textarea>
        <div class="buttons">
          <button @click=${() => dialog.attempt(async () => add(await pickFiles('', true)))}>
            Add files…
          </button>
          ${files.map((file) => (file instanceof File ? file.name : 'A long paste')).join(', ')}
        </div>
        <p class="help">
          It is read on this device, and only its figures are kept: no host name or address. If you
          know any of these, give them too.
        </p>
        ${asked('Speed you saw', 'such as 94 Mbit/s', 'speed')}
        ${asked('Round trip', 'such as 80 ms', 'rtt')}
        ${asked('Link rate', 'such as 1 Gbit/s', 'capacity')}
        ${
          earlier
            ? html`<label class="choice">
                <input type="checkbox" checked @change=${compare} />
                It is the same path as the test on show
              </label>`
            : nothing
        }
        ${result && 'errors' in result ? faultLines(result.errors) : noteLines(result?.notes)}
        <div class="buttons">
          <button class="primary" ?disabled=${!result || 'errors' in result} @click=${take}>
            Find the cause
          </button>
        </div>`,
  );
  dialog.element.addEventListener('drop', (event) => {
    event.preventDefault();
    void dialog.attempt(() => add([...(event.dataTransfer?.files ?? [])]));
  });
  await read();
  if (!earlier && result && 'scenario' in result) return take();
  if (!dialog.element.isConnected) dialog.open(host);
}
