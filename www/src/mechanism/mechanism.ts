import { formatValue } from 'flowlab-wasm';
import { html, nothing, type TemplateResult } from 'lit';
import '../diagram/picture';
import type { Shapes } from '../diagram/shapes';
import type { Diagram, Solution, Timeline } from '../generated/types';
import { asShown } from '../results/chart';
import { playhead, plays } from '../results/timeline';
import { reducedMotion, speedOf, STEP_MS, transport } from '../results/transport';
import type { JsonObject } from '../state/pointer';
import { View } from '../view';
import { packetReel } from './packets';
import { countUpTo, type Beat, type Reel } from './reel';
import { Scene } from './scene';
import { transferReel } from './transfers';

/** The places on the scrubber. */
const NOTCHES = 1000;
/** While it plays, a caption stays at least this long. */
const CAPTION_MS = 1_500;
/** A frame that comes later than this, as after a spell in a hidden tab, counts as no later. */
const LONGEST_FRAME_MS = 100;

const timeOf = ({ time }: Beat): number => time;

/** The network in motion: a timeline's steps, or a film of a simulation. */
export class Mechanism extends View {
  static override properties = {
    time: { state: true },
    playing: { state: true },
    reel: { state: true },
    trouble: { state: true },
  };
  /** In simulated seconds. The view gets it only when the film is paused. */
  declare time: number;
  declare playing?: boolean;
  declare reel?: Reel;
  /** Why there is no film. */
  declare trouble?: string;

  readonly #canvas = document.createElement('canvas');
  #shapes?: Shapes;
  #scene?: { scene: Scene; theme: string };
  #filmed?: JsonObject;
  /** Set while a film is being made. */
  #cancel?: () => void;
  #frame = 0;
  #caption = { text: '', since: 0 };
  #view?: unknown;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    cancelAnimationFrame(this.#frame);
    this.#cancel?.();
    this.#cancel = this.#filmed = this.playing = undefined;
  }

  get #steps(): Timeline | undefined {
    const timeline = this.lab.result.report?.timeline;
    return timeline?.lit.length ? timeline : undefined;
  }

  /** Asks for the film that has the present time in it. The last one stays until it comes. */
  #film(diagram: Diagram): void {
    const { solved, engine } = this.lab;
    const index = Math.floor(1000 * Math.max(0, this.time - (this.reel?.lead ?? 0)));
    let solution: Solution | undefined;
    this.#cancel?.();
    this.#filmed = solved;
    this.#cancel = engine.pool.submit({
      scenario: solved,
      tasks: [{ kind: 'film', index, curve: 0, point: 0 }],
      priority: 'usual',
      full: true,
      advanced: ([outcome]) => (solution = outcome?.solution ?? solution),
      ended: (failure) => {
        const { film, warnings = [] } = solution ?? {};
        this.#cancel = undefined;
        this.trouble = film
          ? undefined
          : (failure?.message ?? warnings[0]?.message ?? 'There is nothing to play.');
        if (!film) return (this.reel = this.playing = undefined);
        const first = !this.reel && this.lab.view('moment') === undefined;
        const reel =
          film.of === 'packets'
            ? packetReel(film, diagram, index / 1000)
            : transferReel(film, diagram);
        // A film that ends before the present time has reached the end of what there is.
        if (reel.to <= this.time) reel.duration = reel.to;
        [this.reel, this.time] = [reel, first ? reel.opening : Math.min(this.time, reel.duration)];
        if (first && !reducedMotion()) this.#play();
      },
    });
  }

  protected override willUpdate(): void {
    const { lab, reel } = this;
    const view = `${lab.opened} ${JSON.stringify([lab.view('step'), lab.view('moment')])}`;
    if (view !== this.#view)
      [this.#view, this.time] = [view, Math.max(0, Number(lab.view('moment')) || 0)];
    const { report, outdated, errors } = lab.result;
    if (!report?.diagram || outdated || errors.length > 0 || this.#steps || !this.isConnected)
      return;
    const beyond =
      reel &&
      ((reel.from > 0 && this.time < reel.from + reel.lead / 2) ||
        (this.time >= reel.to && reel.to < reel.duration));
    if (this.#filmed !== lab.solved || (beyond && !this.#cancel)) this.#film(report.diagram);
  }

  #play(): void {
    if (this.time >= (this.reel?.duration ?? 0)) this.time = 0;
    let then = performance.now();
    const tick = (now: number): void => {
      const { reel } = this;
      if (!reel || this.time >= reel.duration) return this.#pause();
      this.#frame = requestAnimationFrame(tick);
      const [passed, speed, stepwise] = [
        Math.max(0, now - then),
        speedOf(this.lab),
        reducedMotion(),
      ];
      if (stepwise && passed < STEP_MS / speed) return;
      then = now;
      const smooth = this.time + (Math.min(passed, LONGEST_FRAME_MS) / 1000) * speed * reel.pace;
      if (!this.#cancel) this.time = Math.min(reel.to, stepwise ? this.#beside(1) : smooth);
    };
    this.playing = true;
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(tick);
  }

  #pause(time = this.time): void {
    cancelAnimationFrame(this.#frame);
    [this.playing, this.time] = [false, time];
    this.lab.setView('moment', time);
  }

  /** The time of the next beat, or of the one before. Past the film's ends lies more film. */
  #beside(way: 1 | -1): number {
    const { beats = [], from = 0, to = 0, lead = 0 } = this.reel ?? {};
    if (way > 0) return beats.find(({ time }) => time > this.time)?.time ?? to;
    return beats.findLast(({ time }) => time < this.time)?.time ?? Math.max(0, from - lead);
  }

  readonly #overlay = (shapes: Shapes): unknown => {
    if (shapes !== this.#shapes) queueMicrotask(() => this.#paint());
    this.#shapes = shapes;
    return this.#canvas;
  };

  #paint(): void {
    const [shapes, { theme, style }] = [this.#shapes, this.lab];
    if (!shapes || !this.#canvas.isConnected) return;
    if (this.#scene?.scene.shapes !== shapes || this.#scene.theme !== theme) {
      this.#scene = { scene: new Scene(this.#canvas, shapes, style.palette), theme };
    }
    this.#scene.scene.clear();
    this.reel?.paint(this.#scene.scene, this.time);
  }

  protected override updated(): void {
    this.#paint();
  }

  #tell({ beats }: Reel): string {
    const now = performance.now();
    if (!this.playing || reducedMotion() || now > this.#caption.since + CAPTION_MS) {
      const text = beats[Math.max(0, countUpTo(beats, this.time, timeOf) - 1)]?.tell() ?? '';
      if (text !== this.#caption.text) this.#caption = { text, since: now };
    }
    return this.#caption.text;
  }

  #renderSteps(diagram: Diagram, { lit }: Timeline): TemplateResult {
    const { lab } = this;
    const chart = lab.result.report?.charts.find(plays);
    return html`<div class="acted">
        <flowlab-picture
          .diagram=${diagram}
          .palette=${lab.style.palette}
          .lit=${lit.at(playhead(lab) ?? -1)}
          .fits=${true}
        ></flowlab-picture>
        ${chart ? html`<flowlab-plot .lab=${lab} .chart=${asShown(lab, chart)} .theme=${lab.theme}></flowlab-plot>` : nothing}
      </div>
      <p class="help film-key">${chart?.title}</p>
      <flowlab-timeline .lab=${lab}></flowlab-timeline>`;
  }

  protected override render(): unknown {
    const { lab, reel, time } = this;
    const diagram = lab.result.report?.diagram;
    if (!diagram) return nothing;
    if (this.#steps) return this.#renderSteps(diagram, this.#steps);
    const duration = reel?.duration ?? 0;
    return html`<div class="acted filmed">
        <flowlab-picture
          .diagram=${diagram}
          .palette=${lab.style.palette}
          .overlay=${this.#overlay}
          .fits=${true}
        ></flowlab-picture>
        ${
          reel
            ? html`<flowlab-plot
                .lab=${lab}
                .chart=${reel.chart}
                .theme=${lab.theme}
                .cursor=${Math.max(reel.from, Math.min(reel.to, time))}
              ></flowlab-plot>`
            : nothing
        }
      </div>
      <p class="help film-key">${reel?.key}</p>
      ${transport(lab, {
        playing: !!this.playing,
        position: Math.round((NOTCHES * time) / (duration || 1)),
        last: reel ? NOTCHES : 0,
        label: 'Time',
        text: formatValue(time, 's'),
        caption: this.trouble ?? (reel ? this.#tell(reel) : 'Simulating…'),
        toggle: () => (this.playing ? this.#pause() : this.#play()),
        step: (way) => this.#pause(this.#beside(way)),
        seek: (notch) => this.#pause((duration * notch) / NOTCHES),
      })}`;
  }
}

customElements.define('flowlab-mechanism', Mechanism);
