// A lesson's question that takes an answer, and how close the student came.
import { readQuantity } from 'flowlab-wasm';
import { html, nothing } from 'lit';
import type { Unit } from '../generated/types';
import { get, listOf, textOf, type Json } from '../state/pointer';
import { valueOf } from '../view';

/** A guess within this share of the answer is right, and one within the second is close. */
const [RIGHT, CLOSE] = [0.02, 0.2];
const UNITS: Unit[] = ['ratio', 's', 'bit/s', 'B', 'probability'];

/** By question. They are the student's own, so no link has them. */
const guesses = new Map<string, string>();

/** A guess and the answer as numbers. A guess with no unit has the answer's. */
function asNumbers(guess: string, answer: string): number[] | undefined {
  for (const unit of UNITS) {
    const right = readQuantity(answer, unit);
    if ('error' in right) continue;
    const given = readQuantity(guess, unit, right.unit);
    return 'error' in given ? undefined : [given.value, right.value];
  }
  return undefined;
}

function verdict(guess: string, answer: string, isChoice: boolean): string {
  const [given, right] = (!isChoice && asNumbers(guess, answer)) || [];
  if (given === undefined || right === undefined) {
    return guess.toLowerCase() === answer.toLowerCase()
      ? `Right: ${answer}.`
      : `You said “${guess}”. The answer is “${answer}”.`;
  }
  const off = given === right ? 0 : Math.abs(given / right - 1);
  if (off <= RIGHT) return `Right: ${answer}.`;
  const size = Number.isFinite(off) ? `${Math.round(100 * off)}% ` : '';
  return `${off <= CLOSE ? 'Close. ' : ''}You said ${guess}, which is ${size}too ${given > right ? 'high' : 'low'}. The answer is ${answer}.`;
}

/** While the step is `asking`, the place for an answer, which `reveal` hands in. Then the verdict. */
export function guessing(step: Json | undefined, asking: boolean, reveal: () => unknown): unknown {
  const [question = '', answer] = ['/ask', '/answer'].map((key) => textOf(get(step, key)));
  const [choices, guess] = [listOf(get(step, '/choices')).map(textOf), guesses.get(question)];
  if (!answer) return nothing;
  if (!asking)
    return guess
      ? html`<p class="verdict"><b>${verdict(guess, answer, choices.length > 0)}</b></p>`
      : nothing;
  const choose = (choice: string): void => {
    guesses.set(question, choice);
    reveal();
  };
  if (choices.length > 0) {
    return html`<div class="buttons">
      ${choices.map((it) => html`<button class="small" @click=${() => choose(it)}>${it}</button>`)}
    </div>`;
  }
  return html`<input
    class="text"
    aria-label="Your answer"
    placeholder="Your answer"
    .value=${guess ?? ''}
    @input=${(event: Event) => guesses.set(question, valueOf(event).trim())}
    @keydown=${(event: KeyboardEvent) => event.key === 'Enter' && reveal()}
  />`;
}
