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
import { packetClip } from './packets';
import { countUpTo, type Caption, type Clip } from './clip';
import { queueClip } from './queues';
import { Scene } from './scene';
import { transferClip } from './transfers';

/** The places on the scrubber. */
const NOTCHES = 1000;
/** While it plays, a caption stays at least this long. */
const CAPTION_MS = 1_500;
/** A frame that comes later than this, as after a spell in a hidden tab, counts as no later. */
const LONGEST_FRAME_MS = 100;

const timeOf = ({ time }: Caption): number => time;

/** The network in motion: a timeline's steps, or an animation of a simulation. */
export class Mechanism extends View {
  static override properties = {
    time: { state: true },
    playing: { state: true },
    clip: { state: true },
    trouble: { state: true },
  };
  /** In simulated seconds. The view gets it only when the animation is paused. */
  declare time: number;
  declare playing?: boolean;
  declare clip?: Clip;
  /** Why there is no animation. */
  declare trouble?: string;

  readonly #canvas = document.createElement('canvas');
  #shapes?: Shapes;
  #scene?: { scene: Scene; theme: string };
  #animated?: JsonObject;
  /** Set while an animation is being made. */
  #cancel?: () => void;
  #frame = 0;
  #caption = { text: '', since: 0 };
  #view?: unknown;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    cancelAnimationFrame(this.#frame);
    this.#cancel?.();
    this.#cancel = this.#animated = this.playing = undefined;
  }

  get #steps(): Timeline | undefined {
    const timeline = this.lab.result.report?.timeline;
    return timeline?.lit.length ? timeline : undefined;
  }

  /** Asks for the animation that has the present time in it. The last one stays until it comes. */
  #animation(diagram: Diagram): void {
    const { solved, engine } = this.lab;
    const index = Math.floor(1000 * Math.max(0, this.time - (this.clip?.lead ?? 0)));
    let solution: Solution | undefined;
    this.#cancel?.();
    this.#animated = solved;
    this.#cancel = engine.pool.submit({
      scenario: solved,
      tasks: [{ animation: index }],
      priority: 'usual',
      full: true,
      advanced: ([outcome]) => {
        if (typeof outcome?.finding === 'object' && 'solved' in outcome.finding)
          solution = outcome.finding.solved;
      },
      ended: (failure) => {
        const { animation, warnings = [] } = solution ?? {};
        this.#cancel = undefined;
        this.trouble = animation
          ? undefined
          : (failure?.message ?? warnings[0]?.message ?? 'There is nothing to play.');
        if (!animation) return (this.clip = this.playing = undefined);
        const first = !this.clip && this.lab.view('moment') === undefined;
        const clip =
          animation.of === 'packets'
            ? packetClip(animation, diagram, index / 1000)
            : animation.of === 'queues'
              ? queueClip(animation, diagram, index / 1000)
              : transferClip(animation, diagram);
        // An animation that ends before the present time has reached the end of what there is.
        if (clip.to <= this.time) clip.duration = clip.to;
        [this.clip, this.time] = [clip, first ? clip.opening : Math.min(this.time, clip.duration)];
        if (first && !reducedMotion()) this.#play();
      },
    });
  }

  protected override willUpdate(): void {
    const { lab, clip } = this;
    const view = `${lab.opened} ${JSON.stringify([lab.view('step'), lab.view('moment')])}`;
    if (view !== this.#view)
      [this.#view, this.time] = [view, Math.max(0, Number(lab.view('moment')) || 0)];
    const { report, outdated, errors } = lab.result;
    if (!report?.diagram || outdated || errors.length > 0 || this.#steps || !this.isConnected)
      return;
    const beyond =
      clip &&
      ((clip.from > 0 && this.time < clip.from + clip.lead / 2) ||
        (this.time >= clip.to && clip.to < clip.duration));
    if (this.#animated !== lab.solved || (beyond && !this.#cancel)) this.#animation(report.diagram);
  }

  #play(): void {
    if (this.time >= (this.clip?.duration ?? 0)) this.time = 0;
    let then = performance.now();
    const tick = (now: number): void => {
      const { clip } = this;
      if (!clip || this.time >= clip.duration) return this.#pause();
      this.#frame = requestAnimationFrame(tick);
      const [passed, speed, stepwise] = [
        Math.max(0, now - then),
        speedOf(this.lab),
        reducedMotion(),
      ];
      if (stepwise && passed < STEP_MS / speed) return;
      then = now;
      const smooth = this.time + (Math.min(passed, LONGEST_FRAME_MS) / 1000) * speed * clip.pace;
      if (!this.#cancel) this.time = Math.min(clip.to, stepwise ? this.#beside(1) : smooth);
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

  /** The time of the next caption, or of the one before. Past the animation's ends lies more animation. */
  #beside(way: 1 | -1): number {
    const { captions = [], from = 0, to = 0, lead = 0 } = this.clip ?? {};
    if (way > 0) return captions.find(({ time }) => time > this.time)?.time ?? to;
    return captions.findLast(({ time }) => time < this.time)?.time ?? Math.max(0, from - lead);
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
    this.clip?.paint(this.#scene.scene, this.time);
  }

  protected override updated(): void {
    this.#paint();
  }

  #tell({ captions }: Clip): string {
    const now = performance.now();
    if (!this.playing || reducedMotion() || now > this.#caption.since + CAPTION_MS) {
      const text = captions[Math.max(0, countUpTo(captions, this.time, timeOf) - 1)]?.tell() ?? '';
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
      <p class="help animation-key">${chart?.title}</p>
      <flowlab-timeline .lab=${lab}></flowlab-timeline>`;
  }

  protected override render(): unknown {
    const { lab, clip, time } = this;
    const diagram = lab.result.report?.diagram;
    if (!diagram) return nothing;
    if (this.#steps) return this.#renderSteps(diagram, this.#steps);
    const duration = clip?.duration ?? 0;
    return html`<div class="acted animated">
        <flowlab-picture
          .diagram=${diagram}
          .palette=${lab.style.palette}
          .overlay=${this.#overlay}
          .fits=${true}
        ></flowlab-picture>
        ${
          clip
            ? html`<flowlab-plot
                .lab=${lab}
                .chart=${clip.chart}
                .theme=${lab.theme}
                .cursor=${Math.max(clip.from, Math.min(clip.to, time))}
              ></flowlab-plot>`
            : nothing
        }
      </div>
      <p class="help animation-key">${clip?.key}</p>
      ${transport(lab, {
        playing: !!this.playing,
        position: Math.round((NOTCHES * time) / (duration || 1)),
        last: clip ? NOTCHES : 0,
        label: 'Time',
        text: formatValue(time, 's'),
        caption: this.trouble ?? (clip ? this.#tell(clip) : 'Simulating…'),
        toggle: () => (this.playing ? this.#pause() : this.#play()),
        step: (way) => this.#pause(this.#beside(way)),
        seek: (notch) => this.#pause((duration * notch) / NOTCHES),
      })}`;
  }
}

customElements.define('flowlab-mechanism', Mechanism);
