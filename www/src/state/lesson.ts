// A lesson: ordered steps, each with its changes to the inputs and its view.
//
// The view keeps the inputs that the lesson starts from. A step's inputs are those, with its own
// changes if it is `from_start`, and otherwise with the changes of the steps before it too. So it
// looks the same however the reader came to it.

import { get, isObject, listOf, set, textOf, type Json, type JsonObject } from './pointer';

/** What a lesson leaves alone. */
const OWN = ['$schema', 'version', 'model', 'title', 'notes', 'suggestion', 'steps', 'view'];
/** The keys of the view that keep the reader's place. */
const PLACE = ['start', 'step', 'asking'];

export interface Words {
  title: string;
  text: string;
  ask: string;
  /** The right answer to what is asked, and any answers to choose from. */
  answer?: string;
  choices?: string[];
}

export interface Place extends Words {
  index: number;
  count: number;
  /** Whether the step is still waiting for a prediction. */
  asking: boolean;
  /** Whether the results would give that prediction away. Otherwise they are the step before's. */
  veiled: boolean;
}

const objectOf = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});

function picked(object: JsonObject, wanted: (key: string) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => wanted(key)));
}

export const inputsOf = (scenario: JsonObject): JsonObject =>
  picked(scenario, (key) => !OWN.includes(key));

const stepsOf = (scenario: JsonObject): JsonObject[] => listOf(scenario.steps).map(objectOf);

/** In a pointer, `*` stands for every row. */
function changed(inputs: JsonObject, [pointer, value]: [string, Json | undefined]): JsonObject {
  const [, table, rest] = /^(.*?)\/\*(\/.*)$/.exec(pointer) ?? [];
  if (table === undefined) return set(inputs, pointer, value ?? undefined);
  const rows = [...listOf(get(inputs, table)).keys()];
  return rows.reduce((so, row) => changed(so, [`${table}/${row}${rest}`, value]), inputs);
}

function inputsAt(scenario: JsonObject, index: number): JsonObject {
  const steps = stepsOf(scenario).slice(0, index + 1);
  const first = Math.max(
    0,
    steps.findLastIndex((step) => step.from_start === true),
  );
  const changes = steps.slice(first).flatMap((step) => Object.entries(objectOf(step.with)));
  return inputsOf(changes.reduce(changed, objectOf(get(scenario, '/view/start'))));
}

/** The reader's place, if the scenario is a lesson. */
export function placeIn(scenario: JsonObject): Place | undefined {
  const [steps, wanted] = [stepsOf(scenario), Number(get(scenario, '/view/step')) || 0];
  const index = Math.max(0, Math.min(steps.length - 1, Math.floor(wanted)));
  const step = steps[index];
  if (!step) return undefined;
  const [title = '', text = '', ask = ''] = [step.title, step.text, step.ask].map(textOf);
  const asking = ask !== '' && get(scenario, '/view/asking') === true;
  const isSame = (): boolean =>
    textOf(inputsAt(scenario, index - 1)) === textOf(inputsAt(scenario, index));
  const veiled = asking && (index === 0 || isSame());
  return { index, count: steps.length, title, text, ask, asking, veiled };
}

/** The step whose inputs are on show. */
function shownIndex({ index, asking }: Place): number {
  return asking ? Math.max(0, index - 1) : index;
}

/** The pins that the reader has added to the step on show. */
function ownPins(scenario: JsonObject): Json[] {
  const place = get(scenario, '/view/step') === undefined ? undefined : placeIn(scenario);
  if (!place) return [];
  const steps = stepsOf(scenario).map((_, at) => listOf(inputsAt(scenario, at).pins).map(textOf));
  return listOf(scenario.pins).filter((pin) => !steps.flat().includes(textOf(pin)));
}

/** The scenario at a step. One that asks first shows the step before, until it is `revealed`. */
export function atStep(scenario: JsonObject, index: number, revealed: boolean): JsonObject {
  const steps = stepsOf(scenario);
  const start = get(scenario, '/view/start') ?? inputsOf(scenario);
  const asking = !revealed && textOf(steps[index]?.ask) !== '';
  const shown = asking ? Math.max(0, index - 1) : index;
  const view = { ...objectOf(steps[shown]?.show), start, step: index, ...(asking && { asking }) };
  const [own, pins] = [inputsAt({ ...scenario, view }, shown), ownPins(scenario)];
  const inputs = pins.length > 0 ? { ...own, pins: [...listOf(own.pins), ...pins] } : own;
  const words = picked(scenario, (key) => OWN.includes(key) && key !== 'steps' && key !== 'view');
  return { ...words, ...inputs, steps: scenario.steps, view };
}

/** A lesson that has not begun goes to its first step. Any other scenario stays as it is. */
export function begun(scenario: JsonObject): JsonObject {
  const place = placeIn(scenario);
  const waits = place && get(scenario, '/view/start') === undefined;
  return waits ? atStep(scenario, place.index, false) : scenario;
}

/** A lesson at its first step. Any other scenario stays as it is. */
export function rewound(scenario: JsonObject): JsonObject {
  return placeIn(scenario) ? atStep(scenario, 0, false) : scenario;
}

/** One step on or back. There is none past either end. */
export function stepped(scenario: JsonObject, way: 1 | -1): JsonObject | undefined {
  const place = placeIn(scenario);
  if (!place) return undefined;
  if (way > 0 && place.asking) return atStep(scenario, place.index, true);
  const index = place.index + way;
  return index >= 0 && index < place.count ? atStep(scenario, index, way < 0) : undefined;
}

/** The pointers and values that make one value into another. */
function difference(from: Json | undefined, to: Json | undefined, at = ''): [string, Json][] {
  if (JSON.stringify(from) === JSON.stringify(to)) return [];
  const alike =
    Array.isArray(from) && Array.isArray(to)
      ? from.length === to.length
      : isObject(from) && isObject(to);
  if (!alike) return [[at, to ?? null]];
  return Object.keys({ ...(from as JsonObject), ...(to as JsonObject) }).flatMap((key) => {
    const pointer = `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
    return difference(get(from, pointer), get(to, pointer), at + pointer);
  });
}

/** The scenario as it now stands, with no steps. */
export function withoutLesson(scenario: JsonObject): JsonObject {
  const pointers = ['/steps', ...PLACE.map((key) => `/view/${key}`)];
  return pointers.reduce((next, pointer) => set(next, pointer, undefined), scenario);
}

/** A step that is waiting for a prediction, revealed with the changes that were made meanwhile. */
export function revealed(scenario: JsonObject): JsonObject {
  const place = placeIn(scenario);
  if (!place?.asking) return scenario;
  const edits = difference(inputsAt(scenario, shownIndex(place)), inputsOf(scenario));
  return edits.reduce(changed, atStep(scenario, place.index, true));
}

/** A step with all its inputs, so that it depends on no other. */
interface Whole {
  step: JsonObject;
  inputs: JsonObject;
}

const wholeSteps = (scenario: JsonObject): Whole[] =>
  stepsOf(scenario).map((step, at) => ({ step, inputs: inputsAt(scenario, at) }));

/** The lesson with these steps, at one of them. Each is written so that it can move in the JSON too. */
function rewritten(scenario: JsonObject, all: Whole[], index: number): JsonObject {
  const start = all[0]?.inputs;
  if (!start) return withoutLesson(scenario);
  const steps = all.map(({ step, inputs }) => {
    const filled: JsonObject = {
      ...step,
      from_start: true,
      with: Object.fromEntries(difference(start, inputs)),
    };
    return picked(filled, (key) => !['', '{}'].includes(textOf(filled[key])));
  });
  return atStep({ ...scenario, steps, view: { start } }, Math.min(index, all.length - 1), true);
}

/** Puts the present inputs and view as a step, or none, in place of `removed` steps at `index`. */
export function spliced(
  scenario: JsonObject,
  index: number,
  removed: number,
  words?: Words,
): JsonObject {
  const show = picked(objectOf(scenario.view), (key) => !PLACE.includes(key));
  const added = words
    ? [
        {
          step: {
            ...picked(
              { ...words },
              (key) => !['answer', 'choices'].includes(key) || !!words[key as keyof Words],
            ),
            show,
          },
          inputs: inputsOf(scenario),
        },
      ]
    : [];
  return rewritten(scenario, wholeSteps(scenario).toSpliced(index, removed, ...added), index);
}

/** Moves a step to another place, with its inputs. */
export function moved(scenario: JsonObject, from: number, to: number): JsonObject {
  const all = wholeSteps(scenario);
  all.splice(to, 0, ...all.splice(from, 1));
  return rewritten(scenario, all, to);
}
