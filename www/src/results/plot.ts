import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import type { Chart, Frame } from '../generated/types';
import type { Lab } from '../state/lab';
import type { Theme } from '../state/theme';
import { Plain, subjectColour } from '../view';
import { abscissas, across, readout, type Readout } from './chart-data';
import { swatch } from './legend';
import { moved, rangesOf, setRanges, valueAt } from './zoom';

/** A key zooms by this factor, or pans by this share of the plot. */
const [KEY_ZOOM, KEY_PAN] = [1.5, 0.2];
const PANS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
/** A chart that is out of view is drawn only once it has been still for this long. */
const UNSEEN_DELAY_MS = 400;
/** Two charts of this size go across a page. */
const PRINTED = { width: 400, height: 290 };
const PRINTED_DENSITY = 3;

/** A chart's canvas, with the read-out and the playhead over it.  */
export class Plot extends Plain {
  static override properties = {
    chart: {},
    theme: {},
    cursor: {},
    picked: {},
    pointer: { state: true },
  };
  declare lab: Lab;
  declare chart: Chart;
  declare theme: Theme;
  /** The playhead's place on the horizontal axis. */
  declare cursor?: number;
  declare zooms?: boolean;
  /** Hears where on the horizontal axis the plot is clicked. */
  declare picked?: (x: number) => void;
  declare pointer?: { left: number; top: number; byKey?: boolean };

  readonly #canvas = document.createElement('canvas');
  #frame?: Frame;
  /** Where each finger or button that is down was last, in shares of the plot. */
  readonly #held = new Map<number, number[]>();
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

  get #isZoomed(): boolean {
    return !!this.zooms && rangesOf(this.lab, this.chart.id).some((end) => end !== null);
  }

  /** A place on the screen in shares of the plot, from its lower left. */
  #share({ clientX, clientY }: MouseEvent): number[] {
    const [box, plot] = [this.getBoundingClientRect(), this.#frame?.plot];
    const scale = this.#size.width / box.width;
    if (!plot) return [0.5, 0.5];
    return [
      ((clientX - box.left) * scale - plot.left) / (plot.right - plot.left),
      (plot.bottom - (clientY - box.top) * scale) / (plot.bottom - plot.top),
    ];
  }

  #move(factor: number, about: number[], shift?: number[]): void {
    const frame = this.#frame;
    if (!frame || !this.zooms) return;
    const ranges = moved(this.chart, frame, factor, about, shift);
    // Several moves may come before the next drawing.
    [frame.x.min, frame.x.max] = [ranges[0] ?? frame.x.min, ranges[1] ?? frame.x.max];
    [frame.y.min, frame.y.max] = [ranges[2] ?? frame.y.min, ranges[3] ?? frame.y.max];
    setRanges(this.lab, this.chart.id, ranges);
  }

  /** The wheel alone scrolls the page. A trackpad's pinch comes as the wheel with Ctrl. */
  #wheel(event: WheelEvent): void {
    if (!this.zooms || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    this.#move(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 150), this.#share(event));
  }

  /** One finger pans a zoomed chart, and two zoom. */
  #drag(event: PointerEvent): void {
    const [before, now] = [this.#held.get(event.pointerId), this.#share(event)];
    if (!before) return;
    this.#held.set(event.pointerId, now);
    const other = [...this.#held.values()].find((place) => place !== now);
    const gap = ([x = 0, y = 0]: number[], [toX = 0, toY = 0]: number[]): number[] => [
      x - toX,
      y - toY,
    ];
    if (other)
      this.#move(Math.hypot(...gap(now, other)) / Math.hypot(...gap(before, other)), other);
    else if (this.#isZoomed && !this.picked) this.#move(1, now, gap(before, now));
  }

  #pick(share = 0): void {
    if (this.#frame && share >= 0 && share <= 1) this.picked?.(valueAt(this.#frame.x, share));
  }

  /** Whether the key was one that zooms, pans or picks. */
  #steer({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent, { plot }: Frame): boolean {
    if (!this.zooms || ctrlKey || metaKey) return false;
    const [pan, across] = [
      PANS[key],
      this.pointer ? (this.pointer.left - plot.left) / (plot.right - plot.left) : 0.5,
    ];
    if (['+', '=', '-'].includes(key))
      this.#move(key === '-' ? 1 / KEY_ZOOM : KEY_ZOOM, [across, 0.5]);
    else if (key === '0') setRanges(this.lab, this.chart.id, []);
    else if (key === 'Enter' && this.picked) this.#pick(across);
    else if (pan && shiftKey)
      this.#move(
        1,
        [],
        pan.map((way) => way * KEY_PAN),
      );
    else return false;
    return true;
  }

  #key(event: KeyboardEvent): void {
    const frame = this.#frame;
    if (frame && this.#steer(event, frame)) return event.preventDefault();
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
        class="surface ${this.#isZoomed ? 'zoomed' : ''} ${this.picked ? 'picking' : ''}"
        role="img"
        tabindex="0"
        aria-label=${chart.summary}
        @wheel=${{ handleEvent: (event: WheelEvent) => this.#wheel(event), passive: false }}
        @click=${(event: MouseEvent) => this.#pick(this.#share(event)[0])}
        @pointermove=${(event: PointerEvent) => {
          this.#point(event);
          this.#drag(event);
        }}
        @pointerdown=${(event: PointerEvent) => {
          this.#point(event);
          this.#held.set(event.pointerId, this.#share(event));
        }}
        @pointerup=${(event: PointerEvent) => this.#held.delete(event.pointerId)}
        @pointerleave=${(event: PointerEvent) => {
          this.#held.delete(event.pointerId);
          if (event.pointerType !== 'touch') this.pointer = undefined;
        }}
        @pointercancel=${() => {
          this.pointer = undefined;
          this.#held.clear();
        }}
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
