import { roundQuantity } from 'flowlab-wasm';
import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import '../diagram/picture';
import { faultList } from '../form/faults';
import { reckoned } from '../form/control';
import type { Chart, Fault, Input } from '../generated/types';
import { icon } from '../icons';
import { mechanism } from '../mechanism/load';
import { advice } from '../results/advice';
import '../results/agreement';
import {
  answerFigures,
  answerSentence,
  freshness,
  progressBar,
  targetSentence,
  warningLine,
} from '../results/answer';
import { tree } from '../provider/load';
import '../results/chart';
import { shownDiagram, shownFailure } from '../results/failure';
import { lessonKey, lessonPanel } from '../results/lesson';
import { DIAGRAM, hasMechanism, leadingPicture, MECHANISM, shownCharts } from '../results/shown';
import { plays } from '../results/timeline';
import { linkTo } from '../state/address';
import type { Lab } from '../state/lab';
import { get, textOf, type Json, type JsonObject } from '../state/pointer';
import { uniqueId, View } from '../view';
import { isOneField, setInput } from './inputs';

export interface DemoOptions {
  /** The inputs that the reader may move. */
  inputs?: string[];
  /** The ids of the charts to show. Without them, the first chart shows. */
  charts?: string[];
  /** The address of the playground. Without it there is no "Open in flowlab". */
  page?: string;
  /** Whether to check each setting by a quick simulation. */
  check?: boolean;
  /** Whether the arrow keys move through a lesson wherever the focus is, as on a slide. */
  slide?: boolean;
}

/** The first few fields that the scenario gives. A lesson's words take their place. */
export function usualInputs(lab: Lab): string[] {
  if (lab.scenario.steps) return [];
  const given = ({ path }: Input): boolean =>
    isOneField(path) && get(lab.scenario, path) !== undefined;
  return lab.inputs
    .filter(given)
    .slice(0, 3)
    .map(({ path }) => path);
}

/** A lab cut down for a lecture page: the answer, a few inputs and a few charts. */
export class Demo extends View {
  static override properties = {
    options: {},
    refusal: { state: true },
    unlinkable: { state: true },
    watching: { state: true },
  };
  declare options: DemoOptions;
  /** Why the last value given to the load, or to a column, was not taken. */
  declare refusal?: Fault;
  declare unlinkable?: boolean;
  /** Whether the reader has put the network in motion in place of the charts. */
  declare watching?: boolean;
  readonly #id = uniqueId();
  #original: JsonObject = {};
  /** As they were at first, since a slider must keep its range through a drag. */
  #inputs: Input[] = [];
  #usual: string[] = [];
  #step?: string;

  readonly #anyKey = (event: KeyboardEvent): void => {
    if (!this.options.slide) return;
    const { top, bottom, left, right } = this.getBoundingClientRect();
    const inView = bottom > 0 && top < innerHeight && right > 0 && left < innerWidth;
    // A deck keeps its other slides in the page, hidden or out of view.
    const shown =
      inView && !(this.getRootNode() as ShadowRoot).host.closest('[hidden], [aria-hidden=true]');
    if (shown) lessonKey(this.lab, event);
  };

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('keydown', this.#anyKey, true);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('keydown', this.#anyKey, true);
  }

  protected override willUpdate(changed: PropertyValues): void {
    // Each step of a lesson has its own picture.
    const step = JSON.stringify([this.lab.view('step'), this.lab.view('asking')]);
    if (step !== this.#step) [this.#step, this.watching] = [step, false];
    if (!changed.has('lab')) return;
    this.#original = this.lab.scenario;
    this.#inputs = this.lab.inputs;
    this.#usual = usualInputs(this.lab);
  }

  #renderInput(path: string, index: number): TemplateResult {
    const { lab } = this;
    const input = this.#inputs.find((it) => it.path === path);
    if (!input) {
      return html`<p class="help">
        ${this.#inputs.length > 0 ? `This scenario has no input “${path}”.` : ''}
      </p>`;
    }
    const { label, range } = input;
    const id = `${this.#id}-${index}`;
    const derived = isOneField(path)
      ? null
      : (lab.inputs.find((it) => it.path === path)?.value ?? null);
    const value =
      derived === null ? get(lab.scenario, path) : roundQuantity(derived, range.unit).stored;
    const faults = this.refusal?.path === path ? [this.refusal] : lab.faultsAt(path);
    const changed = (next: Json | undefined, gesture?: string): void => {
      const message = setInput(lab, path, next, gesture);
      this.refusal = message === undefined ? undefined : { path, message };
    };
    return html`<div class="field">
      <label for=${id}>${label}</label>
      <flowlab-quantity
        .value=${path.startsWith('/') ? value : (value ?? '')}
        .unit=${range.unit}
        .range=${range}
        .label=${label}
        .inputId=${id}
        .describedBy="${id}-faults"
        .invalid=${faults.length > 0}
        .slides=${true}
        .reckoned=${range.holds ? reckoned(lab, path) : undefined}
        .packetSize=${lab.packetSize}
        .changed=${changed}
      ></flowlab-quantity>
      ${faultList(faults, `${id}-faults`)}
    </div>`;
  }

  /** The link is made when it is about to be used, since packing a large scenario takes a while. */
  #renderOpen(page: string): TemplateResult {
    const aim = (event: Event): void => {
      const link = linkTo(this.lab.scenario, page);
      (event.currentTarget as HTMLAnchorElement).href = link ?? page;
      if (link !== undefined || event.type !== 'click') return;
      event.preventDefault();
      this.unlinkable = true;
    };
    if (this.unlinkable)
      return html`<span role="alert">This scenario is too large for a link.</span>`;
    return html`<a
      href=${page}
      target="_blank"
      rel="noopener"
      @pointerenter=${aim}
      @focus=${aim}
      @click=${aim}
      >Open in flowlab</a
    >`;
  }

  /** The names of the pictures to show. A lesson's steps choose their own, as a tree may. */
  #wanted(): string[] {
    const { lab, options } = this;
    if (this.watching) return [MECHANISM];
    const onTree = lab.result.report?.tree && lab.view('chart') === DIAGRAM;
    if (!lab.scenario.steps && (options.charts ?? !onTree))
      return (
        options.charts ??
        shownCharts(lab)
          .slice(0, 1)
          .map(({ id }) => id)
      );
    const leading = leadingPicture(lab);
    return leading ? [leading] : [];
  }

  #renderPictures(wanted: string[]): TemplateResult {
    const { lab } = this;
    const { report, stage } = lab.result;
    const all = report?.charts ?? [];
    const named = (name: string, among: Chart[]): Chart | undefined =>
      among.find(({ id }) => id === name);
    const charts = wanted.flatMap(
      (name) => named(name, shownCharts(lab)) ?? named(name, all) ?? [],
    );
    const known = [
      ...all.map(({ id }) => id),
      ...((report?.diagram ?? report?.tree) ? [DIAGRAM] : []),
      ...(hasMechanism(lab) ? [MECHANISM] : []),
    ];
    const shows = (name: string): boolean => wanted.includes(name) && known.includes(name);
    const unknown = wanted.find((name) => name !== DIAGRAM && !known.includes(name));
    const card = (chart: Chart): TemplateResult =>
      html`<flowlab-chart .lab=${lab} .chart=${chart} .embedded=${true}></flowlab-chart>`;
    return html`<div class="result">
      ${shows(DIAGRAM) && report?.tree ? tree(lab, true) : nothing}
      ${shows(DIAGRAM) && !report?.tree ? html`<flowlab-picture .diagram=${shownDiagram(lab)} .failure=${shownFailure(lab)} .palette=${lab.style.palette}></flowlab-picture>` : nothing}
      ${shows(MECHANISM) ? mechanism(lab) : nothing}
      <div class="charts">${repeat(charts, ({ id }) => id, card)}</div>
      ${charts.some(plays) ? html`<flowlab-timeline .lab=${lab}></flowlab-timeline>` : nothing}
      ${
        report && stage === 'done' && unknown
          ? html`<p class="help">
              This scenario has no chart “${unknown}”. It has: ${known.join(', ')}.
            </p>`
          : nothing
      }
    </div>`;
  }

  protected override render(): TemplateResult {
    const { lab, options, watching } = this;
    const [inputs, wanted] = [options.inputs ?? this.#usual, this.#wanted()];
    const watchable = watching || (hasMechanism(lab) && !wanted.includes(MECHANISM));
    const reset = (): void => {
      this.refusal = undefined;
      lab.edit(this.#original);
    };
    return html`<div
      class="demo ${freshness(lab)}"
      data-theme=${lab.theme}
      data-stage=${lab.result.stage}
      tabindex=${lab.scenario.steps ? -1 : nothing}
      @pointerdown=${lab.pressed}
      @keydown=${(event: KeyboardEvent) => lessonKey(lab, event)}
    >
      <div class="answer">
        ${progressBar(lab)}
        <h2>${textOf(lab.scenario.title) || lab.model.question}</h2>
        ${answerSentence(lab, nothing)} ${answerFigures(lab)} ${targetSentence(lab)}
        <div class="remarks result">
          ${warningLine(lab)}
          <flowlab-agreement .lab=${lab} .unasked=${options.check}></flowlab-agreement>
        </div>
      </div>
      <div class="demo-body">
        ${
          inputs.length > 0 || lab.scenario.steps
            ? html`<div class="demo-inputs">
                ${lessonPanel(lab)}${inputs.map((path, index) => this.#renderInput(path, index))}
              </div>`
            : nothing
        }
        ${this.#renderPictures(wanted)}
      </div>
      <div class="demo-foot">
        <button class="quiet small" ?disabled=${lab.scenario === this.#original} @click=${reset}>
          ${icon('undo')} Reset
        </button>
        ${
          watchable
            ? html`<button
                class="quiet small"
                aria-pressed=${watching ? 'true' : 'false'}
                @click=${() => (this.watching = !watching)}
              >
                ${icon('play')} Watch
              </button>`
            : nothing
        }
        ${options.page ? this.#renderOpen(options.page) : nothing}
      </div>
      ${advice(lab)}
    </div>`;
  }
}

customElements.define('flowlab-demo', Demo);
