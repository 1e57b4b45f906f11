import { formatValue } from 'flowlab-wasm';
import { html, nothing } from 'lit';
import { select, type Option } from '../form/select';
import type { Demands, TopologyOptions } from '../generated/types';
import { request } from '../requests';
import { LINKS } from '../state/edits';
import type { Lab } from '../state/lab';
import { get, listOf, textOf } from '../state/pointer';
import { askedFile, askedLine, askedText } from './asked';
import { ColumnPicker } from './columns';
import { Dialog, faultLines, noteLines } from './dialog';
import { SHEETS, takeDrops, TOPOLOGIES, type Given } from './files';
import { importers } from './importers';

const PATTERNS: [Demands | '', string][] = [
  ['', 'the file’s own, or else all to one node'],
  ['all-to-one', 'all to one node'],
  ['one-to-all', 'one node to all'],
  ['all-pairs', 'every node to every other'],
];
const DIRECTIONS: Option[] = [
  ['', 'as the file says'],
  ['false', 'both ways'],
  ['true', 'one way'],
];
/** The load of the busiest link, when overloading demands are scaled to fit. */
const FITTING_LOAD = 0.8;

export interface TopologyFiles {
  topology?: Given;
  demands?: Given;
}

/** Asks for what a topology file leaves open, and lists all that the import assumed or dropped. */
export async function topologyDialog(lab: Lab, host: Element, given: TopologyFiles): Promise<void> {
  const { importTopology, previewDemands, recogniseFile } = await importers();
  const picker = new ColumnPicker(() => change({}));
  let { topology, demands } = given;
  let options: TopologyOptions = {};
  let read: ReturnType<typeof importTopology> | undefined;
  let scale: string | undefined;
  /** A question that has come up stays, so that its answer can be changed. */
  const asks = { speed: false, unit: false, volumes: false, columns: false };

  const change = (changes: TopologyOptions): void => {
    options = { ...options, ...changes, demands_file: demands?.bytes, table: picker.options };
    read = topology && importTopology(topology.bytes, options);
    if (read && 'errors' in read) {
      asks.speed ||= read.needs_speed;
      asks.unit ||= read.needs_unit;
      asks.columns ||= !read.needs_speed && !read.needs_unit && read.nodes.length > 0;
    } else {
      asks.volumes = read?.load != null;
    }
    dialog.update();
  };
  const takeDemands = (file?: Given, pattern?: Demands): void => {
    [demands, asks.columns] = [file, false];
    picker.reset();
    change({ demands: pattern, node: undefined });
  };
  const takeTopology = (file: Given): void => {
    topology = file;
    change({ node: undefined });
  };
  const rescale = (text?: string): void => {
    scale = text;
    change({ scale: text === undefined ? undefined : Number(text.replace(',', '.')) || 0 });
  };

  const renderDemands = (nodes: string[]): unknown => {
    const hubs: Option[] = [
      ['', 'the best connected'],
      ...nodes.toSorted().map((it): Option => [it, it]),
    ];
    const pattern = demands?.name ?? options.demands ?? '';
    const hasHub = !demands && !asks.volumes && pattern !== 'all-pairs';
    return html`${askedLine(
      'Demands',
      select('Demands', PATTERNS, pattern, (it) =>
        takeDemands(undefined, (it as Demands) || undefined),
      ),
    )}
    ${
      hasHub
        ? askedLine(
            'That one node',
            select('Node', hubs, options.node ?? '', (node) => change({ node: node || undefined })),
          )
        : nothing
    }
    ${askedFile(dialog, 'Or demands from a list, a matrix, SNDlib or Repetita', `${SHEETS},${TOPOLOGIES}`, demands, takeDemands)}
    ${demands && asks.columns ? picker.render('demands', previewDemands(demands.bytes, picker.options), true) : nothing}`;
  };
  /** What the first demand was given, to show where the user has typed nothing. */
  const taken = (key: string): string =>
    read && 'scenario' in read ? textOf(get(read.scenario, `/classes/0/${key}`)) : '';
  const renderVolumes = (load?: number | null): unknown => {
    const fit = (): void =>
      rescale((((options.scale ?? 1) * FITTING_LOAD) / (load ?? 1)).toPrecision(2));
    return html`${askedText('Mean size of a transfer', taken('file_size'), options.file_size, (file_size) => change({ file_size }))}
    ${askedText('The most that one transfer can use', taken('access_rate'), options.access_rate, (access_rate) => change({ access_rate }))}
    ${askedText('Multiply every demand by', '1', scale, rescale)}
    ${
      load && load >= 1
        ? html`<div class="buttons">
            <p>The demands load the busiest link to ${formatValue(load, 'probability')}.</p>
            <button class="small" @click=${fit}>Scale them to fit</button>
          </div>`
        : nothing
    }`;
  };

  const dialog: Dialog = new Dialog(`Import ${(topology ?? demands)?.name ?? 'a topology'}`, () => {
    const [outcome, done] = [read, read && 'scenario' in read ? read : undefined];
    if (!outcome || outcome.nodes.length === 0) {
      return html`${outcome && 'errors' in outcome ? faultLines(outcome.errors) : html`<p>Demands need their topology.</p>`}
      ${askedFile(dialog, 'Topology', TOPOLOGIES, topology, takeTopology)}`;
    }
    const open = (): void => {
      if (!done) return;
      dialog.close();
      request(host, { type: 'open', scenario: done.scenario, own: true });
      scrollTo(0, 0);
    };
    const links = done
      ? `, ${formatValue(listOf(done.scenario[LINKS]).length, 'count')} links`
      : '';
    const direct = (it: string): void => change({ directed: it ? it === 'true' : undefined });
    return html`${asks.unit ? askedText('Unit of the bare speeds and demands', 'such as Mbit/s', options.unit, (unit) => change({ unit })) : nothing}
      ${asks.speed ? askedText('Speed of the edges that state none', 'such as 1 Gbit/s', options.speed, (speed) => change({ speed })) : nothing}
      ${askedLine('Edges go', select('Edges go', DIRECTIONS, `${options.directed ?? ''}`, direct))}
      ${renderDemands(outcome.nodes)} ${asks.volumes ? renderVolumes(done?.load) : nothing}
      ${'errors' in outcome ? faultLines(outcome.errors) : nothing}
      <div class="buttons">
        <button class="primary" ?disabled=${!done} @click=${open}>Open the network</button>
        <p class="help">${formatValue(outcome.nodes.length, 'count')} nodes${links}.</p>
      </div>
      ${noteLines(done?.notes)}`;
  });
  takeDrops(dialog, (files) => {
    for (const file of files) {
      const kinds = recogniseFile(file.bytes);
      if (Array.isArray(kinds) && kinds.includes('topology')) takeTopology(file);
      else takeDemands(file);
    }
  });
  change({});
  dialog.open(host);
  dialog.element.querySelector('input')?.focus();
}
