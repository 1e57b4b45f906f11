import { html, nothing, type TemplateResult } from 'lit';
import { usualInputs } from '../embed/demo';
import { select, type Option } from '../form/select';
import { icon } from '../icons';
import { DIAGRAM, hasMechanism, leadingPicture, MECHANISM, shownCharts } from '../results/shown';
import { linkTo } from '../state/address';
import { Lab } from '../state/lab';
import { rewound } from '../state/lesson';
import { set } from '../state/pointer';
import { save } from '../state/save';
import { resolveTheme } from '../state/theme';
import '../styles/demo.css';
import { isChecked } from '../view';
import { Dialog } from './dialog';
import {
  elementSnippet,
  iframeSnippet,
  revealSnippet,
  standalonePage,
  type Embedding,
} from './snippets';

const THEMES: Option[] = [
  ['auto', 'the reader’s'],
  ['light', 'light'],
  ['dark', 'dark'],
];

const FORMS = [
  {
    name: 'Element',
    write: elementSnippet,
    help: 'It sizes itself, loads when scrolled to, and can be scripted.',
  },
  {
    name: 'Iframe',
    write: iframeSnippet,
    help: 'For sites that allow no scripts, such as many course systems.',
  },
  { name: 'reveal.js', write: revealSnippet, help: 'One slide.' },
] as const;

/** Room in an iframe for a narrower page, on which the sentence wraps. */
const SPARE_HEIGHT = 48;

export function embedDialog(lab: Lab, host: Element): void {
  const { report } = lab.result;
  // An embed shows every method unless it is told otherwise.
  const scenario = lab.scenario.steps
    ? rewound(lab.scenario)
    : set(lab.scenario, '/view/compare', lab.compares);
  const preview = new Lab(lab.engine, scenario);
  const leading = leadingPicture(lab);
  const inputs = lab.inputs.map(({ path, label }): Option => [path, label]);
  const charts = shownCharts(lab).map(({ id, title }): Option => [id, title]);
  const embedding: Embedding = {
    scenario,
    inputs: usualInputs(lab),
    charts: leading ? [leading] : [],
    check: false,
    theme: 'auto',
    page: new URL('.', location.href).href,
    height: 640,
    narrowHeight: 960,
  };
  if (report?.diagram ?? report?.tree) charts.push([DIAGRAM, 'The network diagram']);
  if (hasMechanism(lab)) charts.push([MECHANISM, 'The network in motion']);
  let form: (typeof FORMS)[number] = FORMS[0];
  const linkable = linkTo(lab.scenario, embedding.page) !== undefined;

  const change = (changes: Partial<Embedding>): void => {
    Object.assign(embedding, changes);
    preview.setTheme(embedding.theme === 'auto' ? lab.theme : resolveTheme(embedding.theme));
    dialog.update();
  };
  const checklist = (
    key: 'inputs' | 'charts',
    legend: string,
    options: Option[],
  ): TemplateResult => {
    const toggle = (toggled: string, on: boolean): void => {
      const all = options.map(([value]) => value);
      change({
        [key]: all.filter((value) => (value === toggled ? on : embedding[key].includes(value))),
      });
    };
    return html`<fieldset>
      <legend>${legend}</legend>
      <div class="choices">
        ${options.map(
          ([value, label]) =>
            html`<label class="choice">
              <input
                type="checkbox"
                .checked=${embedding[key].includes(value)}
                @change=${(event: Event) => toggle(value, isChecked(event))}
              />
              ${label}
            </label>`,
        )}
      </div>
    </fieldset>`;
  };
  const formButton = (other: (typeof FORMS)[number]): TemplateResult =>
    html`<button
      class="small"
      ?disabled=${!linkable && other !== FORMS[0]}
      aria-pressed=${other === form ? 'true' : 'false'}
      @click=${() => {
        form = other;
        dialog.update();
      }}
    >
      ${other.name}
    </button>`;
  const saveFile = async (): Promise<void> =>
    save(lab, '', 'html', await standalonePage(embedding));

  const dialog: Dialog = new Dialog(
    'Embed',
    () =>
      html`<div class="embedding">
        <div class="settings">
          ${checklist('inputs', 'Inputs that readers may move', inputs)}
          ${scenario.steps ? nothing : checklist('charts', 'Charts to show', charts)}
          <label class="choice">
            <input
              type="checkbox"
              @change=${(event: Event) => change({ check: isChecked(event) })}
            />
            Check each setting by a quick simulation
          </label>
          <div class="phrase">
            Theme ${select('Theme', THEMES, embedding.theme, (theme) => change({ theme }))}
          </div>
          <div class="buttons" role="group" aria-label="Form of the snippet">
            ${FORMS.map(formButton)}
          </div>
          <p class="help">
            ${form.help} ${linkable ? '' : 'This scenario is too large for a frame’s address.'}
          </p>
          ${dialog.copyable('Snippet', form.write(embedding), 5)}
          <div class="buttons">
            <button @click=${() => dialog.attempt(saveFile)}>
              ${icon('download')} Save as one HTML file
            </button>
            <a href="lecture.html" target="_blank" rel="noopener">An example lecture</a>
          </div>
        </div>
        <section aria-label="Preview">
          <flowlab-demo .lab=${preview} .options=${{ ...embedding }}></flowlab-demo>
        </section>
        <div class="narrow-preview" inert>
          <flowlab-demo .lab=${preview} .options=${{ ...embedding }}></flowlab-demo>
        </div>
      </div>`,
  );
  dialog.open(host, 'wide');
  change({});

  const sizes = new ResizeObserver((entries) => {
    for (const { target, contentRect } of entries) {
      const key = target.closest('.narrow-preview') ? 'narrowHeight' : 'height';
      embedding[key] = Math.ceil(contentRect.height / 10) * 10 + SPARE_HEIGHT;
    }
    dialog.update();
  });
  for (const demo of dialog.element.querySelectorAll('flowlab-demo')) sizes.observe(demo);
  dialog.element.addEventListener('close', () => {
    sizes.disconnect();
    preview.suspend();
  });
}
