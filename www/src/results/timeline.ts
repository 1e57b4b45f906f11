import { formatValue } from 'flowlab-wasm';
import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Chart } from '../generated/types';
import { icon, iconButton } from '../icons';
import type { Lab } from '../state/lab';
import { valueOf, View } from '../view';

const RUN_MS = 12_000;
/** The time to read one step's caption. */
const STEP_MS = 2_200;

/** Whether a chart follows the timeline. */
export function plays({ cursor, traces }: Chart): boolean {
  return cursor || traces.some(({ frames }) => frames.length > 0);
}

/** The index of the timeline's position that the reader has chosen, if any. */
export function playhead(lab: Lab): number | undefined {
  const position = lab.view('position');
  const count = lab.result.report?.timeline?.positions.length ?? 0;
  if (typeof position !== 'number' || count === 0) return undefined;
  return Math.max(0, Math.min(count - 1, Math.round(position)));
}

/** Plays, pauses, steps and scrubs through a report's timeline. */
export class TimelineBar extends View {
  static override properties = { playing: { state: true } };
  declare playing?: boolean;
  #frame = 0;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#pause();
  }

  #pause(): void {
    cancelAnimationFrame(this.#frame);
    this.playing = false;
  }

  #play(from: number): void {
    const { lab } = this;
    const [start, opened] = [performance.now(), lab.opened];
    const tick = (): void => {
      const timeline = lab.result.report?.timeline;
      if (!timeline || lab.opened !== opened) return this.#pause();
      const count = timeline.positions.length;
      const pace = timeline.captions.length > 0 ? STEP_MS : RUN_MS / count;
      const position = Math.min(count - 1, from + Math.floor((performance.now() - start) / pace));
      if (position !== playhead(lab)) lab.setView('position', position);
      if (position === count - 1) this.#pause();
      else this.#frame = requestAnimationFrame(tick);
    };
    this.playing = true;
    tick();
  }

  #go(position: number): void {
    this.#pause();
    this.lab.setView('position', position);
  }

  protected override render(): unknown {
    const timeline = this.lab.result.report?.timeline;
    const last = (timeline?.positions.length ?? 0) - 1;
    if (!timeline || last < 0) return nothing;
    const position = playhead(this.lab) ?? last;
    const text = formatValue(timeline.positions[position] ?? 0, timeline.unit);
    const caption = timeline.captions[position];
    const toggle = (): void =>
      this.playing ? this.#pause() : this.#play(position < last ? position : 0);
    return html`<div class="timeline" role="group" aria-label="Playback">
      <button class="primary" ?disabled=${last === 0} @click=${toggle}>
        ${icon(this.playing ? 'pause' : 'play')} ${this.playing ? 'Pause' : 'Play'}
      </button>
      ${iconButton('previous', 'Step back', () => this.#go(Math.max(0, position - 1)))}
      ${iconButton('next', 'Step forward', () => this.#go(Math.min(last, position + 1)))}
      <input
        type="range"
        max=${last}
        style="--filled: ${position / (last || 1)}"
        aria-label=${timeline.label}
        aria-valuetext=${text}
        .value=${live(String(position))}
        @input=${(event: Event) => this.#go(Number(valueOf(event)))}
      />
      <span class="moment">${timeline.label} <b>${text}</b></span>
      ${caption ? html`<p aria-live="polite">${caption}</p>` : nothing}
    </div>`;
  }
}

customElements.define('flowlab-timeline', TimelineBar);
