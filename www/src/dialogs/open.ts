// Whatever is dropped on the page or picked goes to the import that its content asks for.

import { decodeFile, parseScenario } from 'flowlab-wasm';
import { html } from 'lit';
import type { FileKind } from '../generated/types';
import { request } from '../requests';
import { tablesOf } from '../state/edits';
import type { Lab } from '../state/lab';
import { Dialog } from './dialog';
import { pickFiles, read, SHEETS, TOPOLOGIES, type Given } from './files';
import { importers } from './importers';
import { measure } from './measure';
import { providerDialog } from './provider';
import { tableDialog } from './table';
import { topologyDialog } from './topology';
import { usageDialog } from './usage';

/** The most files that one import takes. */
const MOST_FILES = 2;
/** A measuring tool's output is told by this many bytes at its start. */
const START = 200_000;

async function startOf(file: File): Promise<Given> {
  return { name: file.name, bytes: new Uint8Array(await file.slice(0, START).arrayBuffer()) };
}

/** A measurement and a traffic graph may be of any size, so they are looked for first. */
async function largeKind(files: File[]): Promise<'measurement' | 'usage' | undefined> {
  const starts = await Promise.all(files.map(startOf));
  // A scenario opens without the importers.
  if (starts.every((start) => 'scenario' in scenarioIn(start))) return undefined;
  const { isMeasurement, isUsage } = await importers();
  if (starts.some(({ bytes }) => isMeasurement(bytes))) return 'measurement';
  return starts.length === 1 && starts.every(({ bytes }) => isUsage(bytes)) ? 'usage' : undefined;
}

function askWhatFor(lab: Lab, host: Element, file: Given): void {
  const choice = (label: string, open: () => Promise<void>): unknown =>
    html`<button @click=${() => dialog.attempt(() => open().then(() => dialog.close()))}>
      ${label}
    </button>`;
  const tables = tablesOf(lab.model.fields);
  const dialog: Dialog = new Dialog(
    `Import ${file.name}`,
    () =>
      html`<p>Which table is it for?</p>
        <div class="buttons">
          ${tables.map((table) => choice(table.label, () => tableDialog(lab, host, table, file)))}
        </div>
        <p>Or does it start a new scenario?</p>
        <div class="buttons">
          ${choice('A row for each subscriber', () => providerDialog(lab, host, { subscribers: file }))}
          ${choice('A provider’s sites', () => providerDialog(lab, host, { sites: file }))}
          ${choice('A traffic graph', () => usageDialog(lab, host, new File([file.bytes.slice()], file.name)))}
          ${choice('Demands for a topology', () => topologyDialog(lab, host, { demands: file }))}
        </div>`,
  );
  dialog.open(host);
}

/** The scenario in a file, or why it holds none. */
function scenarioIn({ bytes }: Given): ReturnType<typeof parseScenario> {
  const decoded = decodeFile(bytes);
  return 'text' in decoded ? parseScenario(decoded.text) : decoded;
}

/** Opens a scenario, a measurement, a topology with its demands, a provider's files or a spreadsheet. */
export async function openFiles(lab: Lab, host: Element, dropped?: File[]): Promise<void> {
  const picked = dropped ?? (await pickFiles(`${TOPOLOGIES},${SHEETS},.log`, true));
  const kind = await largeKind(picked);
  if (kind === 'measurement') return measure(lab, host, picked);
  if (kind === 'usage') return usageDialog(lab, host, picked[0]);
  if (picked.length > MOST_FILES) {
    throw new Error(
      'Open one file, or two that belong together, such as a topology and its demands',
    );
  }
  const files = await Promise.all(picked.map(read));
  const [first] = files;
  if (!first) return;
  const opened = scenarioIn(first);
  if (files.length === 1 && 'scenario' in opened)
    return request(host, { type: 'open', ...opened, own: true });

  const { importTable, recogniseFile } = await importers();
  const kinds = files.map((file): FileKind[] => {
    const found = recogniseFile(file.bytes);
    if (Array.isArray(found) && !found.includes('scenario')) return found;
    const refusal = 'errors' in found ? found : scenarioIn(file);
    const why =
      'errors' in refusal
        ? refusal.errors.map(({ message }) => message).join(' ')
        : 'A scenario opens alone.';
    throw new Error(`${file.name} cannot be opened. ${why}`);
  });
  const find = (...wanted: FileKind[]): Given | undefined =>
    files.find((_, at) => wanted.some((kind) => kinds[at]?.includes(kind)));
  const besides = (file?: Given): Given | undefined => files.find((other) => other !== file);

  const [topology, subscribers] = [find('topology'), find('devices', 'subscribers')];
  if (topology) return topologyDialog(lab, host, { topology, demands: besides(topology) });
  if (subscribers)
    return providerDialog(lab, host, {
      subscribers,
      sites: find('tree', 'sites') ?? besides(subscribers),
    });
  if (find('tree') || files.length > 1) {
    const sites =
      find('tree', 'sites') ?? files.toSorted((a, b) => a.bytes.length - b.bytes.length)[0];
    return providerDialog(lab, host, { sites, subscribers: besides(sites) });
  }
  if (find('demands')) return topologyDialog(lab, host, { demands: first });
  const fits = tablesOf(lab.model.fields).filter(
    ({ key }) => 'rows' in importTable(lab.scenario, key, first.bytes, undefined),
  );
  const [table] = fits;
  if (table && fits.length === 1 && !find('sites')) return tableDialog(lab, host, table, first);
  askWhatFor(lab, host, first);
}
