// The four ways in, each with its few questions.
import { html, nothing, type TemplateResult } from 'lit';
import { request } from './requests';
import type { Lab } from './state/lab';

interface Door {
  key: string;
  name: string;
  /** It opens on the first. */
  models: string[];
  /** Buttons that open the gallery, each with the words to look for. */
  shelves: [label: string, query: string][];
}

const DOORS: [Door, ...Door[]] = [
  { key: 'fix', name: 'Fix a slow connection', models: ['path', 'line'], shelves: [] },
  {
    key: 'plan',
    name: 'Plan capacity',
    models: ['backhaul', 'transfers'],
    shelves: [['What if a link fails?', 'fails']],
  },
  {
    key: 'learn',
    name: 'Learn TCP',
    models: ['window', 'sharing', 'queue'],
    shelves: [['Lessons', 'lesson']],
  },
  {
    key: 'papers',
    name: 'The papers',
    models: ['access', 'backbone'],
    shelves: ['Bonald', 'Brun', 'Lassila', 'Abendroth', 'Chen'].map((author) => [author, author]),
  },
];

/** Arrow keys move among the tabs, and Enter or Space chooses. */
function key(event: KeyboardEvent): void {
  const all = [...(event.currentTarget as Element).querySelectorAll('button')];
  const at = all.indexOf(event.target as HTMLButtonElement);
  const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % all.length, Home: 0, End: -1 }[
    event.key
  ];
  if (next === undefined || event.altKey) return;
  event.preventDefault();
  all.at(next)?.focus();
}

function doorOf(lab: Lab): Door {
  return DOORS.find(({ models }) => models.includes(lab.model.name)) ?? DOORS[0];
}

/** `choose` hears of a model, and whether it was asked for by its question and not by its door. */
export function doors(
  lab: Lab,
  host: Element,
  choose: (model: string, isQuestion: boolean) => void,
): TemplateResult {
  const open = doorOf(lab);
  // Most tabs need the full module, so it sets out as the pointer comes. A failure shows later.
  const prepare = (): void => void lab.engine.full().catch(() => undefined);
  const door = (it: Door): TemplateResult =>
    html`<button
      id="door-${it.key}"
      data-models=${it.models.join(' ')}
      aria-current=${it === open ? 'true' : nothing}
      @click=${() => it === open || choose(it.models[0] ?? '', false)}
    >
      ${it.name}
    </button>`;
  const tab = (name: string): TemplateResult => {
    const chosen = name === lab.model.name;
    return html`<button
      role="tab"
      id="tab-${name}"
      aria-controls="panel"
      aria-selected=${chosen ? 'true' : 'false'}
      tabindex=${chosen ? 0 : -1}
      @click=${() => choose(name, true)}
    >
      ${lab.engine.models.find((model) => model.name === name)?.question}
    </button>`;
  };
  const shelf = ([label, query]: [string, string]): TemplateResult =>
    html`<button
      class="shelf"
      aria-haspopup="dialog"
      @click=${() => request(host, { type: 'gallery', query })}
    >
      ${label}
    </button>`;
  return html`<nav class="tabs" aria-label="What you came to do" @pointerenter=${prepare}>
    <div class="doors">${DOORS.map(door)}</div>
    <div role="tablist" aria-label="Questions" @keydown=${key}>${open.models.map(tab)}</div>
    ${open.shelves.map(shelf)}
  </nav>`;
}
