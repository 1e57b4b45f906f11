// Everything that a demo needs, the lean module and the typeface included, in one script. A
// classic script loads from any origin, into a sandboxed frame, and from a file.

import fontUrl from '@fontsource-variable/source-sans-3/files/source-sans-3-latin-wght-normal.woff2?inline';
import packed from 'flowlab-module-gzip-base64';
import { decodeLink, parseScenario } from 'flowlab-wasm';
import { html, render } from 'lit';
import { fromBase64 } from '../engine/base64';
import type { Full } from '../engine/builds';
import { compilePacked } from '../engine/compile';
import type { Result } from '../engine/display';
import { startEngine, type Engine } from '../engine/start';
import { sentence } from '../form/faults';
import { lazily } from '../lazy';
import { Lab } from '../state/lab';
import type { JsonObject } from '../state/pointer';
import { resolveTheme, systemDark } from '../state/theme';
import base from '../styles/base.css?inline';
import demo from '../styles/demo.css?inline';
import results from '../styles/results.css?inline';
import type { Listener, Loaders, Mounted, Settings } from './contract';
import './demo';
import { setInput } from './inputs';

interface Shared {
  engine: Engine;
  sheet: CSSStyleSheet;
}

let shared: Promise<Shared> | undefined;

async function start(loadFull: Loaders['full']): Promise<Shared> {
  // A shadow root cannot have fonts of its own. The name keeps this one out of the host's way.
  const face = new FontFace('flowlab sans', fromBase64(fontUrl.split(',')[1] ?? ''), {
    weight: '200 900',
  });
  document.fonts.add(face);
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(base + results + demo);
  const full = async (): Promise<Full> => (await (await lazily(loadFull)).start()) as Full;
  return { engine: await startEngine(await compilePacked(packed), full), sheet };
}

class MountedDemo implements Mounted {
  readonly #engine: Engine;
  readonly #root: ShadowRoot;
  readonly #listener: Listener;
  readonly #retheme = (): void => this.#lab?.setTheme(resolveTheme(this.#settings.theme));
  readonly #system = systemDark();
  #settings: Settings = {};
  #lab?: Lab;
  #told?: Result;

  constructor(engine: Engine, root: ShadowRoot, listener: Listener) {
    this.#engine = engine;
    this.#root = root;
    this.#listener = listener;
  }

  get scenario(): JsonObject | undefined {
    return this.#lab?.scenario;
  }

  open(source: { link: string } | { json: string }): void {
    const opened = 'link' in source ? decodeLink(source.link) : parseScenario(source.json);
    this.#lab?.suspend();
    this.#lab = undefined;
    if ('errors' in opened) {
      const message = opened.errors.map((error) => sentence(error.message)).join(' ');
      const theme = resolveTheme(this.#settings.theme);
      render(
        html`<div class="demo" data-theme=${theme}>
          <p class="faults" role="alert">${message}</p>
        </div>`,
        this.#root,
      );
      return this.#listener.refused(opened.errors);
    }
    const lab = (this.#lab = new Lab(this.#engine, opened.scenario));
    lab.comparesAtFirst = !opened.scenario.steps;
    lab.subscribe(() => this.#tell(lab));
    this.configure(this.#settings);
  }

  configure(settings: Settings): void {
    this.#settings = settings;
    if (!this.#lab) return;
    render(html`<flowlab-demo .lab=${this.#lab} .options=${settings}></flowlab-demo>`, this.#root);
    this.#retheme();
  }

  setInput(input: string, value: string | number): void {
    const message = this.#lab ? setInput(this.#lab, input, value) : 'There is no scenario';
    if (message !== undefined) this.#listener.refused([{ path: input, message }]);
  }

  setConnected(connected: boolean): void {
    if (connected) {
      this.#system.addEventListener('change', this.#retheme);
      this.#lab?.resume();
    } else {
      this.#system.removeEventListener('change', this.#retheme);
      this.#lab?.suspend();
    }
  }

  #tell({ result, scenario }: Lab): void {
    if (result === this.#told || result.stage !== 'done') return;
    this.#told = result;
    if (result.errors.length > 0) this.#listener.refused(result.errors);
    else if (result.report) this.#listener.solved(scenario, result.report);
  }
}

export async function mount(
  root: ShadowRoot,
  listener: Listener,
  loadFull: Loaders['full'],
): Promise<Mounted> {
  const { engine, sheet } = await (shared ??= start(loadFull));
  root.replaceChildren();
  root.adoptedStyleSheets = [sheet];
  return new MountedDemo(engine, root, listener);
}
