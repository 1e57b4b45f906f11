import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import './diagram/editor';
import { select, type Option } from './form/select';
import { icon } from './icons';
import { mechanism } from './mechanism/load';
import './results/chart';
import { DIAGRAM, hasMechanism, leadingPicture, MECHANISM, shownCharts } from './results/shown';
import { plays } from './results/timeline';
import { compareMethods, isComparing } from './state/methods';
import { View } from './view';

/** The one picture of the first screen: any chart, the network, or the network in motion. */
export class Stage extends View {
  #show(name: string | undefined): void {
    const { lab } = this;
    const first = shownCharts(lab)[0]?.id;
    lab.setView('failed', undefined);
    lab.setView('chart', name === first ? undefined : name);
    if (name === MECHANISM) lab.setView('position', 0);
  }

  #renderHead(leading: string | undefined): TemplateResult {
    const { lab } = this;
    const charts = shownCharts(lab);
    const onChart = leading !== DIAGRAM && leading !== MECHANISM;
    const side = (label: unknown, on: boolean, name?: string): TemplateResult =>
      html`<button aria-pressed=${on ? 'true' : 'false'} @click=${() => on || this.#show(name)}>
        ${label}
      </button>`;
    const titles = charts.map(({ id, title }): Option => [id, title]);
    const comparing = isComparing(lab);
    return html`<div class="stage-head">
      <div class="stage-title">
        ${onChart && leading ? select('Chart', titles, leading, (id) => this.#show(id)) : nothing}
      </div>
      ${
        lab.model.methods.length > 1
          ? html`<button
              class="quiet small"
              aria-pressed=${comparing ? 'true' : 'false'}
              @click=${() => compareMethods(lab, !comparing)}
            >
              Compare methods
            </button>`
          : nothing
      }
      ${
        lab.result.report?.diagram || lab.result.report?.tree || leading === DIAGRAM
          ? html`<div class="segments" role="group" aria-label="Picture">
              ${side('Chart', onChart)} ${side('Network', leading === DIAGRAM, DIAGRAM)}
              ${hasMechanism(lab) ? side(html`${icon('play')} Watch`, leading === MECHANISM, MECHANISM) : nothing}
            </div>`
          : nothing
      }
    </div>`;
  }

  #renderPicture(leading: string | undefined): unknown {
    const { lab } = this;
    if (leading === DIAGRAM) return html`<flowlab-network .lab=${lab} staged></flowlab-network>`;
    if (leading === MECHANISM) return mechanism(lab);
    const chart = shownCharts(lab).find(({ id }) => id === leading);
    if (!chart) return nothing;
    return html`<flowlab-chart
        class="result"
        .lab=${lab}
        .chart=${chart}
        .leads=${true}
      ></flowlab-chart>
      ${plays(chart) ? html`<flowlab-timeline .lab=${lab}></flowlab-timeline>` : nothing}`;
  }

  protected override render(): TemplateResult {
    const leading = leadingPicture(this.lab);
    return html`<section class="card stage" aria-label="Main picture">
      ${this.#renderHead(leading)} ${keyed(this.lab.opened, this.#renderPicture(leading))}
    </section>`;
  }
}

customElements.define('flowlab-stage', Stage);
