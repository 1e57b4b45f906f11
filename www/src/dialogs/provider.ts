import { formatValue } from 'flowlab-wasm';
import { html, nothing } from 'lit';
import { select, type Option } from '../form/select';
import type { ProviderOptions } from '../generated/types';
import { request } from '../requests';
import { LINKS } from '../state/edits';
import type { Lab } from '../state/lab';
import { listOf } from '../state/pointer';
import { isChecked } from '../view';
import { askedFile, askedLine, askedText } from './asked';
import { ColumnPicker } from './columns';
import { Dialog, faultLines, noteLines } from './dialog';
import { SHEETS, takeDrops, type Given } from './files';
import { markImported } from './sources';
import { importers } from './importers';

const DIRECTIONS: Option[] = [
  ['', 'download'],
  ['upload', 'upload'],
];

export interface ProviderFiles {
  sites?: Given;
  subscribers?: Given;
}

/** Takes a provider's sites and subscribers, and asks for what those files do not state. */
export async function providerDialog(lab: Lab, host: Element, given: ProviderFiles): Promise<void> {
  const { importProvider, previewProvider, recogniseFile } = await importers();
  const files: ProviderFiles = {};
  const pickers = {
    sites: new ColumnPicker(() => change({})),
    subscribers: new ColumnPicker(() => change({})),
  };
  const previews: Partial<Record<keyof ProviderFiles, ReturnType<typeof previewProvider>>> = {};
  let options: ProviderOptions = {};

  let read: ReturnType<typeof importProvider> | undefined;

  const kindsOf = ({ bytes }: Given): string[] => {
    const kinds = recogniseFile(bytes);
    return 'errors' in kinds ? [] : kinds;
  };
  /** LibreQoS's own files have no columns to choose. */
  const fixed = new Set<Given>();
  const change = (changes: ProviderOptions): void => {
    const { sites, subscribers } = files;
    options = {
      ...options,
      ...changes,
      sites: pickers.sites.options,
      subscribers: pickers.subscribers.options,
    };
    read = subscribers && importProvider(sites?.bytes, subscribers.bytes, options);
    for (const role of ['sites', 'subscribers'] as const) {
      const file = files[role];
      previews[role] =
        file && !fixed.has(file)
          ? previewProvider(file.bytes, role === 'sites', pickers[role].options)
          : undefined;
    }
    dialog.update();
  };
  const put = (role: keyof ProviderFiles, file?: Given): void => {
    if (!file) return;
    files[role] = file;
    pickers[role].reset();
    if (kindsOf(file).some((kind) => ['tree', 'devices'].includes(kind))) fixed.add(file);
  };
  const slot = (role: keyof ProviderFiles, label: string, accept: string): unknown => {
    const faulty =
      !!read && 'errors' in read && read.errors.some(({ path }) => path.startsWith(`/${role}`));
    const [preview, take] = [previews[role], (file: Given): void => (put(role, file), change({}))];
    return html`${askedFile(dialog, label, accept, files[role], take)}
    ${preview ? pickers[role].render(role, preview, faulty) : nothing}`;
  };

  const siteNames = (names: string[]): unknown =>
    html`${names.length > 0 ? html`<p class="help site-names" tabindex="0"><b>These names are kept, so look them over:</b> ${names.join(', ')}</p>` : nothing}
      <label class="choice">
        <input
          type="checkbox"
          @change=${(event: Event) => change({ number_sites: isChecked(event) })}
        />
        Number all the sites instead
      </label>`;
  const dialog: Dialog = new Dialog('Import a provider', () => {
    const done = read && 'scenario' in read ? read : undefined;
    const open = (): void => {
      if (!done) return;
      dialog.close();
      request(host, {
        type: 'open',
        scenario: markImported({ ...done.scenario, upgrades: {} }, ['classes', 'links']),
        own: true,
      });
      scrollTo(0, 0);
    };
    const size = (key: string): string => formatValue(listOf(done?.scenario[key]).length, 'count');
    return html`<p>
        <b>No row of the subscribers’ file enters the scenario or its link:</b> only their counts,
        by site and by plan, and the sites’ names. A site that seems to be named after a subscriber
        is renamed. The files never leave this browser.
      </p>
      ${slot('sites', 'Sites: LibreQoS’s network.json, or a sheet of names, parents and capacities', `.json,${SHEETS}`)}
      ${slot('subscribers', 'Subscribers: ShapedDevices.csv, or a billing export with sites and plan rates', `.json,${SHEETS}`)}
      ${askedText(`${options.upload ? 'Upload traffic' : 'Traffic'} of one subscriber, where the files state none`, 'such as 2 Mbit/s or 450 GB/month', options.traffic, (traffic) => change({ traffic }))}
      ${askedText('Capacity of the uplink', 'the sum of what hangs on it', options.capacity, (capacity) => change({ capacity }))}
      ${askedText('Growth of the traffic a year', 'such as 20%', options.growth, (growth) => change({ growth }))}
      ${askedText('Share of the traffic that is video', 'such as 60%', options.video_share, (video_share) => change({ video_share }))}
      ${askedLine(
        'Direction',
        select('Direction', DIRECTIONS, options.upload ? 'upload' : '', (it) =>
          change({ upload: !!it }),
        ),
      )}
      ${files.sites ? siteNames(done?.site_names ?? []) : nothing}
      ${read && 'errors' in read ? faultLines(read.errors) : nothing}
      <div class="buttons">
        <button class="primary" ?disabled=${!done} @click=${open}>Open the provider</button>
        <p class="help">
          ${done ? `${formatValue(done.subscribers, 'count')} subscribers in ${size('classes')} plans, on ${size(LINKS)} links.` : 'A file can also be dropped here.'}
        </p>
      </div>
      ${noteLines(done?.notes)}`;
  });
  takeDrops(dialog, (dropped) => {
    for (const file of dropped) {
      const kinds = kindsOf(file);
      const [sites, subscribers] = [
        ['tree', 'sites'],
        ['devices', 'subscribers'],
      ].map((own) => own.some((kind) => kinds.includes(kind)));
      if (sites || (!subscribers && files.subscribers)) put('sites', file);
      if (subscribers || (!sites && !files.subscribers)) put('subscribers', file);
    }
    change({});
  });
  put('sites', given.sites);
  put('subscribers', given.subscribers);
  dialog.open(host);
  change({});
}
