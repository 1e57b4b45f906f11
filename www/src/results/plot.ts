import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import type { Chart, Frame } from '../generated/types';
import type { Lab } from '../state/lab';
import type { Theme } from '../state/theme';
import { Plain, subjectColour } from '../view';
import { abscissas, across, readout, type Readout } from './chart-data';
import { swatch } from './legend';

/** A chart that is out of view is drawn only once it has been still for this long. */
const UNSEEN_DELAY_MS = 400;
/** Two charts of this size go across a page. */
const PRINTED = { width: 400, height: 290 };
const PRINTED_DENSITY = 3;

/** A chart's canvas, with the read-out and the playhead over it.  */
export class Plot extends Plain {
  static override properties = { chart: {}, theme: {}, cursor: {}, pointer: { state: true } };
  declare lab: Lab;
  declare chart: Chart;
  declare theme: Theme;
  /** The playhead's place on the horizontal axis. */
  declare cursor?: number;
  declare pointer?: { left: number; top: number; byKey?: boolean };

  readonly #canvas = document.createElement('canvas');
  #frame?: Frame;
  #size = { width: 0, height: 0 };
  /** How far a slide deck or a wide screen has enlarged the page. */
  #zoom = 1;
  #inView = true;
  #outdated = true;
  #later?: number;
  readonly #resizes = new ResizeObserver(([entry]) => {
    if (entry) this.#size = { width: entry.contentRect.width, height: entry.contentRect.height };
    this.#zoom = Math.max(1, this.getBoundingClientRect().width / this.#size.width || 1);
    this.#outdated = true;
    this.requestUpdate();
  });
  readonly #views = new IntersectionObserver((entries) => {
    this.#inView = entries.at(-1)?.isIntersecting ?? true;
    this.requestUpdate();
  });
  readonly #beforePrint = (): void => this.#draw('light', PRINTED, PRINTED_DENSITY);
  readonly #afterPrint = (): void => this.#draw(this.theme);

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizes.observe(this);
    this.#views.observe(this);
    addEventListener('beforeprint', this.#beforePrint);
    addEventListener('afterprint', this.#afterPrint);
    // A chart drawn before the typeface arrived is drawn again with it.
    void document.fonts.ready.then(() => {
      this.#outdated = true;
      this.requestUpdate();
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
    this.#views.disconnect();
    clearTimeout(this.#later);
    removeEventListener('beforeprint', this.#beforePrint);
    removeEventListener('afterprint', this.#afterPrint);
  }

  #draw(theme: Theme, size = this.#size, density = devicePixelRatio * this.#zoom): void {
    if (size.width < 120 || size.height < 100) return;
    const { drawChart } = this.lab.engine.pool.exports;
    this.#frame = drawChart(this.#canvas, this.chart, { ...size, theme }, density);
    this.#outdated = false;
  }

  protected override willUpdate(changed: PropertyValues): void {
    this.#outdated ||= changed.has('chart') || changed.has('theme');
    if (!this.#outdated) return;
    clearTimeout(this.#later);
    if (this.#inView) this.#draw(this.theme);
    else this.#later = window.setTimeout(() => this.#draw(this.theme), UNSEEN_DELAY_MS);
  }

  #point(event: PointerEvent): void {
    const box = this.getBoundingClientRect();
    // A slide deck may have scaled the page.
    const scale = this.#size.width / box.width;
    this.pointer = {
      left: (event.clientX - box.left) * scale,
      top: (event.clientY - box.top) * scale,
    };
  }

  #key(event: KeyboardEvent): void {
    const frame = this.#frame;
    if (event.key === 'Escape') this.pointer = undefined;
    if (!frame || !event.key.startsWith('Arrow') || event.altKey) return;
    if (!this.chart.heat && (event.key === 'ArrowUp' || event.key === 'ArrowDown')) return;
    event.preventDefault();
    const { plot } = frame;
    let { left, top } = this.pointer ?? { left: -Infinity, top: (plot.top + plot.bottom) / 2 };
    const places = abscissas(this.chart).map((x) => across(frame, x));
    const inside = places.filter((x) => x >= plot.left - 1 && x <= plot.right + 1);
    if (event.key === 'ArrowRight') left = inside.find((x) => x > left + 3) ?? left;
    if (event.key === 'ArrowLeft') left = inside.findLast((x) => x < left - 3) ?? left;
    if (event.key === 'ArrowUp') top = Math.max(plot.top, top - 8);
    if (event.key === 'ArrowDown') top = Math.min(plot.bottom, top + 8);
    this.pointer = { left: Math.max(plot.left, left), top, byKey: true };
  }

  protected override render(): TemplateResult {
    const { chart, pointer, cursor } = this;
    const frame = this.#frame;
    const read = frame && pointer && readout(chart, frame, pointer.left, pointer.top);
    const rule = (kind: string, x: number, { plot, bottom }: Frame): TemplateResult =>
      html`<div
        class="rule ${kind}"
        style="transform: translateX(${x}px); top: ${plot.top}px; height: ${bottom - plot.top}px"
      ></div>`;
    return html`<div
        class="surface"
        role="img"
        tabindex="0"
        aria-label=${chart.summary}
        @pointermove=${(event: PointerEvent) => this.#point(event)}
        @pointerdown=${(event: PointerEvent) => this.#point(event)}
        @pointerleave=${(event: PointerEvent) => {
          if (event.pointerType !== 'touch') this.pointer = undefined;
        }}
        @pointercancel=${() => (this.pointer = undefined)}
        @blur=${() => (this.pointer = undefined)}
        @keydown=${(event: KeyboardEvent) => this.#key(event)}
      >
        ${this.#canvas}
      </div>
      ${frame && cursor !== undefined ? rule('playhead', across(frame, cursor), frame) : nothing}
      <div aria-live=${pointer?.byKey ? 'polite' : 'off'}>
        ${frame && read ? [rule('', read.x, frame), this.#renderReadout(read, frame)] : nothing}
      </div>`;
  }

  #renderReadout({ x, heading, lines }: Readout, { plot, bottom }: Frame): TemplateResult {
    const { lab } = this;
    const { width } = this.#size;
    const side = x > width / 2 ? `right: ${width - x + 12}px` : `left: ${x + 12}px`;
    const spots = lines
      .filter(({ y, trace }) => y >= plot.top - 1 && y <= bottom + 1 && trace?.style !== 'stacked')
      .filter(({ trace }) => trace?.style !== 'bars')
      .map(({ y, trace }) => {
        const colour = trace ? subjectColour(trace.colour, lab.style.palette) : 'inherit';
        return html`<div class="spot" style="left: ${x}px; top: ${y}px; color: ${colour}"></div>`;
      });
    return html`${spots}
      <div
        class="readout"
        style="${side}; top: ${plot.top}px; max-width: ${Math.max(x, width - x)}px"
      >
        <b>${heading}</b>
        ${lines.map(
          ({ name, text, trace }) =>
            html`<div>
              ${trace ? swatch(lab, trace) : nothing}<span>${name}</span><b>${text}</b>
            </div>`,
        )}
        ${lines.length === 0 ? html`<div>No result here</div>` : nothing}
      </div>`;
  }
}

customElements.define('flowlab-plot', Plot);
