// A traffic graph's export: its figures, and the subscribers' traffic from its busy hour.
import { html, nothing, type TemplateResult } from 'lit';
import { select } from '../form/select';
import type { UsageOptions, UsageSeries } from '../generated/types';
import { opening } from '../openings';
import { request } from '../requests';
import { legend } from '../results/legend';
import { LINKS, namesIn } from '../state/edits';
import type { Lab } from '../state/lab';

import { askedLine, askedText } from './asked';
import { Dialog, faultLines, noteLines } from './dialog';
import { pickFiles } from './files';
import { importers } from './importers';
import { imported } from './sources';

const MOST_BYTES = 250e6;
const UNITS: [string, string][] = [
  ['', 'Choose one'],
  ['bit/s', 'bits a second'],
  ['B/s', 'bytes a second, as rrdtool keeps octets'],
  ['kbit/s', 'kbit/s'],
  ['Mbit/s', 'Mbit/s'],
  ['Gbit/s', 'Gbit/s'],
  ['B', 'bytes in each interval, or a counter of bytes'],
];

export async function usageDialog(lab: Lab, host: Element, given?: File): Promise<void> {
  const file = given ?? (await pickFiles(''))[0];
  if (!file) return;
  if (file.size > MOST_BYTES)
    throw new Error(`${file.name} is past the limit of ${MOST_BYTES / 1e6} MB`);
  const [bytes, { readUsage }, { fitUsage }] = await Promise.all([
    file.arrayBuffer(),
    importers(),
    lab.engine.full(),
  ]);
  const options: UsageOptions = {};
  let usage = readUsage(new Uint8Array(bytes), options);
  const needsUnit = 'errors' in usage && usage.errors[0]?.path === '/unit';
  let [chosen, link, done]: [string | undefined, string, string] = [undefined, '', ''];
  const change = (more: UsageOptions): void => {
    usage = readUsage(new Uint8Array(bytes), Object.assign(options, more));
    dialog.update();
  };
  const then = (step: () => void): void => {
    step();
    done = '';
    dialog.update();
  };

  const offer = ({ busy_hour, growth }: UsageSeries): TemplateResult => {
    if (lab.model.name !== 'backhaul') {
      const open = (): void =>
        then(() => request(host, { type: 'open', scenario: opening('backhaul') }));
      return html`<div class="buttons">
        <button class="primary" @click=${open}>Plan a provider’s link with it</button>
      </div>`;
    }
    const names = namesIn(lab.scenario, LINKS);
    const links = [['', 'The top link'], ...names.map((name) => [name, name])] as [
      string,
      string,
    ][];
    const fitted = fitUsage(lab.scenario, link, busy_hour, growth);
    const apply = (): void => {
      if ('errors' in fitted) return;
      lab.setAll([...fitted.changes, imported(lab, fitted.changes)]);
      done = `Done. ${fitted.sentence}`;
      dialog.update();
    };
    return html`${
        names.length > 0
          ? askedLine(
              'It is the graph of',
              select('It is the graph of', links, link, (it) => then(() => (link = it))),
            )
          : nothing
      }
      ${'errors' in fitted ? faultLines(fitted.errors) : html`<p role="status">${done}</p>`}
      <div class="buttons">
        ${
          done
            ? html`<button class="primary" @click=${() => dialog.close()}>See the result</button>`
            : html`<button class="primary" ?disabled=${'errors' in fitted} @click=${apply}>
                Set the subscribers to this busy hour
              </button>`
        }
      </div>`;
  };

  const dialog: Dialog = new Dialog(`The traffic in ${file.name}`, () => {
    const unit = askedLine(
      'Its numbers are in',
      select('Its numbers are in', UNITS, options.unit ?? '', (it) =>
        change({ unit: it || undefined }),
      ),
    );
    const limit = askedText('Commitment or capacity', 'such as 1 Gbit/s', options.limit, (limit) =>
      change({ limit }),
    );
    const asked = html`${needsUnit ? unit : nothing}${limit}`;
    if ('errors' in usage) return html`${asked}${faultLines(usage.errors)}`;
    const { series, chart, notes } = usage;
    // PRTG's total is both directions together, which no link carries.
    const busiest = series
      .filter(({ name }) => series.length === 1 || !/total$/i.test(name))
      .toSorted((a, b) => b.p95 - a.p95)[0];
    const shown = (chosen === undefined ? busiest : series[Number(chosen)]) ?? series[0];
    const lines = series.map(({ name }, at): [string, string] => [String(at), name]);
    return html`${asked}
      <figure class="chart">
        <flowlab-plot .lab=${lab} .chart=${chart} .theme=${lab.theme}></flowlab-plot>
        ${chart ? legend(lab, chart) : nothing}
      </figure>
      ${
        series.length > 1 && shown
          ? askedLine(
              'Line',
              select('Line', lines, String(series.indexOf(shown)), (it) =>
                then(() => (chosen = it)),
              ),
            )
          : nothing
      }
      <p>${shown?.sentence}</p>
      ${noteLines(notes)} ${shown ? offer(shown) : nothing}`;
  });
  dialog.open(host, 'wide');
}
