import { html, nothing, type TemplateResult } from 'lit';
import { doors } from './doors';
import type { Engine } from './engine/start';
import { sentence } from './form/faults';
import './form/form';
import type { Form } from './form/form';
import { icon, iconButton, type IconName } from './icons';
import { lazily, LoadFailure } from './lazy';
import { noticeBar, type Notice } from './notice';
import './report';
import { REQUEST, type Request } from './requests';
import { advice, finding } from './results/advice';
import './results/agreement';
import {
  answerFigures,
  answerSentence,
  freshness,
  progressBar,
  targetSentence,
  warningLine,
} from './results/answer';
import { lessonKey, lessonPanel } from './results/lesson';
import './stage';
import type { Kept } from './state/kept';
import type { Lab } from './state/lab';
import { listOf, textOf } from './state/pointer';
import { saveScenario } from './state/save';
import {
  rememberedTheme,
  rememberTheme,
  resolveTheme,
  systemDark,
  type Theme,
} from './state/theme';
import './studies/studies';
import { addTarget } from './studies/target';

import { Plain } from './view';
import { Workspace } from './workspace';

/** The whole page. */
export class App extends Plain {
  static override properties = { notice: { state: true }, listing: { state: true } };
  /** Something that went wrong outside the scenario, such as a file that could not be read. */
  declare notice?: Notice;
  /** Whether a phone, which shows only the present tab, is listing them all. */
  declare listing?: boolean;
  readonly #workspace: Workspace;

  #unaddressed = false;

  constructor(engine: Engine, kept: Kept) {
    super();
    this.#workspace = new Workspace(engine, kept, () => this.requestUpdate());
    this.#setTheme(resolveTheme(rememberedTheme()));
    systemDark().addEventListener('change', () => this.#setTheme(resolveTheme(rememberedTheme())));
    this.addEventListener(
      REQUEST,
      (event) => void this.#serve((event as CustomEvent<Request>).detail),
    );
    addEventListener('beforeprint', () => this.lab.setTheme('light'));
    addEventListener('afterprint', () =>
      this.#setTheme(resolveTheme(document.documentElement.dataset.theme)),
    );
    addEventListener('keydown', (event) => this.#key(event));
    addEventListener('keydown', (event) => lessonKey(this.lab, event));
    this.addEventListener('pointerdown', this.lab.pressed);
    addEventListener('paste', (event) => this.#paste(event));
    addEventListener('dragover', (event) => {
      if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
    });
    addEventListener('drop', (event) => {
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length === 0 || event.defaultPrevented) return;
      event.preventDefault();
      void this.#serve({ type: 'open-file', files });
    });
  }

  get lab(): Lab {
    return this.#workspace.lab;
  }

  #setTheme(theme: Theme): void {
    document.documentElement.dataset.theme = theme;
    this.lab.setTheme(theme);
  }

  async #serve(request: Request): Promise<void> {
    this.notice = undefined;
    if (request.type === 'open') return this.#workspace.open(request.scenario, request.own);
    if (request.type === 'tab') return this.#workspace.openModel(request.model);
    if (request.type === 'reset') return this.#workspace.reset(request.everyTab);
    if (request.type === 'failed') return this.#fail(request.error, request.retry);
    if (request.type === 'reveal') {
      const found = await this.querySelector<Form>('flowlab-form')?.reveal(request.path);
      return found ? undefined : this.#serve({ type: 'json' });
    }
    try {
      const { serve } = await lazily(() => import('./dialogs/serve'));
      this.#workspace.flush();
      await serve(request, this.lab, this, this.#workspace.kept);
    } catch (error) {
      this.#fail(error, () => this.#serve(request));
    }
  }

  #fail(error: unknown, retry: () => unknown): void {
    const remedies = {
      'Try again': () => {
        this.notice = undefined;
        retry();
      },
      'Reload the page': () => location.reload(),
      'Save as a file': () => saveScenario(this.lab),
    };
    this.notice = {
      message: error instanceof Error ? error.message : String(error),
      remedies: error instanceof LoadFailure ? remedies : undefined,
    };
  }

  protected override willUpdate(): void {
    const { unaddressed, kept } = this.#workspace;
    if (unaddressed === this.#unaddressed) return;
    this.#unaddressed = unaddressed;
    const message =
      'This scenario is too large for a link, so the address no longer holds it. ' +
      (kept.failed ? 'A reload would lose it.' : 'This browser keeps it, and a file can be sent.');
    const remedies = { 'Save as a file': () => saveScenario(this.lab) };
    this.notice = unaddressed ? { message, remedies } : undefined;
  }

  /** Text that no field can take is tried as a measurement. */
  #paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain').trim() ?? '';
    const field = event.target instanceof Element && event.target.closest('input, textarea');
    const isTaken = field && (field.matches('textarea') || !text.includes('\n'));
    if (!text || isTaken || event.defaultPrevented || document.querySelector('dialog')) return;
    event.preventDefault();
    void this.#serve({ type: 'measure', outputs: [new Blob([text])] });
  }

  /** Undo and redo, except where a text field has typing of its own to undo. */
  #key(event: KeyboardEvent): void {
    const letter = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !['z', 'y'].includes(letter)) return;
    const target = event.target as Element;
    const quantity = target.closest('flowlab-quantity');
    const typing = quantity
      ? 'draft' in quantity && quantity.draft !== undefined
      : target.matches('textarea, input:not([type=range], [type=checkbox])');
    if (typing || target.closest('dialog')) return;
    event.preventDefault();
    if (letter === 'y' || event.shiftKey) this.lab.redo();
    else this.lab.undo();
  }

  protected override updated(): void {
    const { scenario, model } = this.lab;
    const title = `${textOf(scenario.title) || model.question} · flowlab`;
    if (document.title !== title) document.title = title;
  }

  protected override render(): TemplateResult {
    const { lab, notice } = this;
    const { linkFault } = this.#workspace;
    const other = lab.theme === 'dark' ? 'light' : 'dark';
    const action = (
      type: 'welcome' | 'gallery' | 'recent' | 'share' | 'embed' | 'export',
      name: IconName,
      label: string,
    ) =>
      html`<button class="quiet ${type}-button" @click=${() => this.#serve({ type })}>
        ${icon(name)}<span>${label}</span>
      </button>`;
    return html`<header class="top">
        <div class="bar">
          <span class="brand">
            <svg viewBox="0 0 32 32" aria-hidden="true">
              <path d="M3 24L12 8v12l8-12v12l9-12" />
            </svg>
            flowlab
          </span>
          <span class="tagline"
            >Slow transfer?
            <button class="linked" @click=${() => this.#serve({ type: 'measure' })}>
              Paste iperf’s output
            </button></span
          >
          ${action('welcome', 'lesson', 'Start here')} ${action('gallery', 'gallery', 'Gallery')}
          ${action('recent', 'recent', 'Recent')} ${action('share', 'link', 'Share')}
          ${action('embed', 'code', 'Embed')} ${action('export', 'download', 'Export')}
          ${iconButton(other === 'dark' ? 'moon' : 'sun', `Use the ${other} theme`, () => {
            rememberTheme(other);
            this.#setTheme(other);
          })}
        </div>
        <button
          class="tab-list"
          aria-expanded=${this.listing ? 'true' : 'false'}
          @click=${() => (this.listing = !this.listing)}
        >
          <b>${lab.model.question}</b
          ><span>${lab.engine.models.length} questions</span>${icon('down')}
        </button>
        ${doors(lab, this, (model, isQuestion) => {
          this.listing &&= !isQuestion;
          this.#workspace.openModel(model);
        })}
      </header>
      <main>
        ${notice ? noticeBar(notice, () => (this.notice = undefined)) : nothing}
        <div id="panel" role="tabpanel" aria-labelledby="tab-${lab.model.name}">
          ${linkFault ? this.#renderLinkFault(linkFault) : this.#renderLab()}
        </div>
      </main>`;
  }

  #renderLinkFault(message: string): TemplateResult {
    return html`<div class="card broken-link" role="alert">
      <h1>This link cannot be opened</h1>
      <p>${sentence(message)}</p>
      <button class="primary" @click=${() => this.#workspace.open(this.lab.scenario)}>
        Go on without it
      </button>
    </div>`;
  }

  /** The ways out of a fault. */
  #renderRemedies(): unknown {
    const { lab } = this;
    const { path, overload } = lab.result.errors[0] ?? {};
    if (path === undefined) return nothing;
    const overloaded = overload && !lab.scenario.target;
    const action = (label: string, act: () => unknown): TemplateResult =>
      html`<button class="small" @click=${act}>${label}</button>`;
    return html`<div class="buttons">
      ${overloaded ? action('What would it take?', () => addTarget(lab, this)) : nothing}
      ${action('Show me', () => this.#serve({ type: 'reveal', path }))}
      ${lab.steps.canUndo ? action('Undo that', () => lab.undo()) : nothing}
    </div>`;
  }

  #renderNotes(): unknown {
    const [notes, suggestion] = [this.lab.scenario.notes, this.lab.scenario.suggestion].map(textOf);
    if (!notes && !suggestion) return nothing;
    return html`<div class="notes">
      ${this.#workspace.hasLeftItsNotes ? html`<p class="help">The inputs have changed since this was written:</p>` : nothing}
      ${notes ? html`<p tabindex=${notes.length > 400 ? 0 : nothing}>${notes}</p>` : nothing}
      ${suggestion ? html`<p><b>Try this.</b> ${suggestion}</p>` : nothing}
    </div>`;
  }

  #renderLab(): TemplateResult {
    const { lab } = this;
    const teaches = listOf(lab.scenario.steps).length > 0;
    return html`<div class="lab ${freshness(lab)}" data-stage=${lab.result.stage}>
      <div class="screen">
        <section class="answer" aria-label="Answer">
          ${progressBar(lab)}
          <h1>${textOf(lab.scenario.title) || lab.model.question}</h1>
          ${answerSentence(lab, this.#renderRemedies())} ${answerFigures(lab)}
          ${targetSentence(lab)}
          <div class="remarks result">
            ${warningLine(lab)}
            <flowlab-agreement .lab=${lab} .unasked=${this.#workspace.visited}></flowlab-agreement>
          </div>
        </section>
        <flowlab-stage .lab=${lab}></flowlab-stage>
      </div>
      <div class="side">
        <div>
          ${lessonPanel(lab, () => void this.#serve({ type: 'step', edited: true }))}
          <section class="inputs" aria-label="Inputs">
            ${teaches ? nothing : finding(lab, this)}
            ${lab.model.name === 'backhaul' && !teaches ? html`<button class="paste-here" @click=${() => this.#serve({ type: 'usage' })}><b>Start from a traffic graph</b></button>` : nothing}
            ${teaches ? nothing : this.#renderNotes()}
            <flowlab-form .lab=${lab}></flowlab-form>
          </section>
        </div>
      </div>
      <div class="below">
        <flowlab-studies .lab=${lab}></flowlab-studies>${advice(lab)}<flowlab-results
          .lab=${lab}
        ></flowlab-results>
      </div>
    </div>`;
  }
}

customElements.define('flowlab-app', App);
