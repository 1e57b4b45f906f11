import { html, nothing, type TemplateResult } from 'lit';
import type { Full } from '../engine/builds';
import type { Chart } from '../generated/types';
import { icon } from '../icons';
import { asShown } from '../results/chart';
import { shownCharts } from '../results/shown';
import { tablesOf } from '../state/edits';
import type { Lab } from '../state/lab';
import { save, saveScenario } from '../state/save';
import { Dialog } from './dialog';
import { savePlan } from './planned';

const PNG_SCALE = 3;

async function png(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export async function saveChart(
  lab: Lab,
  chart: Chart,
  format: 'png' | 'svg' | 'csv',
): Promise<void> {
  const { chartCsv, chartSvg } = await lab.engine.full();
  if (format === 'csv') return save(lab, chart.id, format, chartCsv(chart));
  const svg = chartSvg(chart, { theme: lab.theme });
  save(lab, chart.id, format, format === 'svg' ? svg : await png(svg));
}

export function exportDialog(lab: Lab, host: Element): void {
  const line = (name: string, formats: Record<string, () => unknown>): TemplateResult =>
    html`<div class="export-line">
      <span>${name}</span>
      ${Object.entries(formats).map(
        ([format, action]) =>
          html`<button
            class="small"
            aria-label="${name} as ${format}"
            @click=${() => dialog.attempt(action)}
          >
            ${icon('download')} ${format}
          </button>`,
      )}
    </div>`;
  const chartLine = (chart: Chart): TemplateResult => {
    const as = (format: 'png' | 'svg' | 'csv') => () => saveChart(lab, asShown(lab, chart), format);
    return line(chart.title, { PNG: as('png'), SVG: as('svg'), CSV: as('csv') });
  };
  const csv = (
    name: string,
    part: string,
    content: (full: Full['exports']) => string,
  ): TemplateResult =>
    line(name, { CSV: async () => save(lab, part, 'csv', content(await lab.engine.full())) });
  const print = (): void => {
    dialog.close();
    window.print();
  };

  const dialog: Dialog = new Dialog('Export', () => {
    const { scenario, result } = lab;
    // Results that belong to earlier inputs must not leave under this scenario's name.
    const report =
      result.errors.length === 0 && !result.lagging && !result.outdated ? result.report : undefined;
    const study = report?.failures;
    return html`<h3>Results</h3>
      ${result.errors.length > 0 ? html`<p class="help">Mend the inputs first, to have results to export.</p>` : nothing}
      ${result.stage === 'done' ? nothing : html`<p class="help">Still solving: these are the results so far.</p>`}
      ${report?.upgrades ? line('The upgrade plan', { CSV: () => savePlan(lab, 'csv') }) : nothing}
      ${study ? csv('Each failure', 'failures', (full) => full.failuresCsv(study)) : nothing}
      ${study?.needs.length ? csv('The capacity that each link needs', 'needs', (full) => full.needsCsv(study)) : nothing}
      ${report?.tree || report?.upgrades ? line('A report for a colleague', { HTML: () => savePlan(lab, 'html'), Paper: () => savePlan(lab, 'print') }) : nothing}
      ${report && shownCharts(lab).map(chartLine)}
      ${report ? csv('A table to read, with labels and units', 'table', (full) => full.sheetCsv(scenario, report.rows, report.facts)) : nothing}
      ${report ? csv('All the numbers, for programs', 'rows', (full) => full.rowsCsv(report.rows)) : nothing}
      ${report?.series.length ? csv('Every series', 'series', (full) => full.seriesCsv(report.series)) : nothing}
      ${report && scenario.sweep ? csv('The sweep, with a column for each input', 'sweep', (full) => full.tidyCsv(scenario, report.series)) : nothing}
      <h3>Inputs</h3>
      ${line('The scenario', { JSON: () => saveScenario(lab) })}
      ${tablesOf(lab.model.fields).map(({ key, label }) => csv(label, key, (full) => full.exportTable(scenario, key)))}
      <h3>The page</h3>
      <div class="buttons">
        <button class="small" @click=${print}>Print…</button>
        <p class="help">Embed can save it as one HTML file that works with no network.</p>
      </div>`;
  });
  dialog.element.addEventListener(
    'close',
    lab.subscribe(() => dialog.update()),
  );
  dialog.open(host);
}
