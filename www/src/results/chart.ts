import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Chart } from '../generated/types';
import { icon, iconButton } from '../icons';
import { request } from '../requests';
import type { Lab } from '../state/lab';
import { listOf } from '../state/pointer';
import { View } from '../view';
import { chartTable } from './chart-data';
import { dataTable } from './data';
import { canDrop, dropAt } from './dropping';
import { legend, shownTraces } from './legend';
import './plot';
import { playhead } from './timeline';
import { rangeBoxes, ranged, rangesOf, setRanges } from './zoom';

function frameOf(lab: Lab, chart: Chart): number | undefined {
  return chart.traces.some(({ frames }) => frames.length > 0) ? playhead(lab) : undefined;
}

/** The chart as the reader has set it: its scale, its traces, and its place on the timeline. */
export function asShown(lab: Lab, chart: Chart): Chart {
  const frame = frameOf(lab, chart);
  // With no other method to be told from, a line reads best solid.
  const oneMethod = new Set(chart.traces.map(({ method }) => method).filter(Boolean)).size === 1;
  const traces = shownTraces(lab, chart).map((trace) => ({
    ...trace,
    dash: oneMethod && trace.method ? 0 : trace.dash,
    y: (frame === undefined ? undefined : trace.frames[frame]) ?? trace.y,
    frames: trace.frames.slice(-1),
  }));
  const flipped = listOf(lab.view('rescaled')).includes(chart.id);
  const y = flipped ? { ...chart.y, log: !chart.y.log, min: chart.y.log ? 0 : undefined } : chart.y;
  const ranges = rangesOf(lab, chart.id);
  return { ...chart, traces, x: ranged(chart.x, ranges), y: ranged(y, ranges.slice(2)) };
}

/** One chart with its title, legend, tools and data. */
export class ChartCard extends View {
  static override properties = {
    chart: {},
    embedded: {},
    leads: {},
    showsData: { state: true },
    drops: { state: true },
  };
  declare chart: Chart;
  /** An embedded chart has no downloads, which a sandboxed frame would forbid. */
  declare embedded?: boolean;
  /** The chart that leads has its title elsewhere. */
  declare leads?: boolean;
  declare showsData?: boolean;
  /** Whether a click on the plot drops a packet. */
  declare drops?: boolean;
  #shown?: { from: unknown[]; chart: Chart };

  /** Keeps its identity while nothing that it depends on changes, which spares a redraw. */
  get #chart(): Chart {
    const { lab, chart } = this;
    const from = [
      chart,
      frameOf(lab, chart),
      lab.view('hidden'),
      lab.view('rescaled'),
      rangesOf(lab, chart.id).join(),
    ];
    if (!this.#shown || this.#shown.from.some((part, index) => part !== from[index])) {
      this.#shown = { from, chart: asShown(lab, chart) };
    }
    return this.#shown.chart;
  }

  protected override render(): TemplateResult {
    const { lab, showsData } = this;
    const chart = this.#chart;
    const position = chart.cursor ? playhead(lab) : undefined;
    const cursor =
      position === undefined ? undefined : lab.result.report?.timeline?.positions[position];
    const tool = (text: unknown, label: string, on: boolean, action: () => void): TemplateResult =>
      html`<button
        class="quiet small"
        aria-label="${label}: ${chart.title}"
        title=${label}
        aria-pressed=${on ? 'true' : 'false'}
        @click=${action}
      >
        ${text}
      </button>`;
    const rescale = (): void => lab.toggleView('rescaled', chart.id);
    const enlarge = (): void => {
      lab.setView('chart', chart.id);
      scrollTo(0, 0);
    };
    return html`<figure class="chart" data-chart=${chart.id}>
      <figcaption class="section-head">
        ${this.leads ? nothing : html`<h3>${chart.title}</h3>`}
        ${rangesOf(lab, chart.id).some((end) => end !== null) ? tool('Reset', 'Reset the zoom', false, () => setRanges(lab, chart.id, [])) : nothing}
        ${canDrop(lab, chart) ? tool('Drop', 'Click the chart to drop a packet there', !!this.drops, () => (this.drops = !this.drops)) : nothing}
        ${chart.heat || chart.y.categories.length > 0 ? nothing : tool('Log', 'Log scale', chart.y.log, rescale)}
        ${tool('Data', 'Data table and summary', !!showsData, () => (this.showsData = !showsData))}
        ${this.embedded || this.leads ? nothing : iconButton('enlarge', `Enlarge: ${chart.title}`, enlarge)}
      </figcaption>
      <flowlab-plot
        .lab=${lab}
        .chart=${chart}
        .theme=${lab.theme}
        .cursor=${cursor}
        .zooms=${true}
        .picked=${this.drops && canDrop(lab, chart) ? (time: number) => dropAt(lab, time) : undefined}
      ></flowlab-plot>
      ${guard([chart, lab.theme], () => legend(lab, this.chart))}
      ${showsData ? guard([chart], () => this.#renderData(chart)) : nothing}
    </figure>`;
  }

  #renderData(chart: Chart): TemplateResult {
    const save = (format: 'png' | 'svg' | 'csv'): TemplateResult =>
      html`<button
        class="small"
        @click=${() => request(this, { type: 'save-chart', chart, format })}
      >
        ${icon('download')} ${format.toUpperCase()}
      </button>`;
    return html`<div class="chart-data">
      <p class="help">${chart.summary}</p>
      ${rangeBoxes(this.lab, chart)}
      ${this.embedded ? nothing : html`<div class="buttons">${save('png')}${save('svg')}${save('csv')}</div>`}
      ${dataTable(chartTable(chart))}
    </div>`;
  }
}

customElements.define('flowlab-chart', ChartCard);
