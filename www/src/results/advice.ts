// What a measurement shows, and what would improve the answer.

import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Command, Fact, Remedy } from '../generated/types';
import { request } from '../requests';
import type { Lab } from '../state/lab';
import { get } from '../state/pointer';

/** The facts that are sentences. They have a place of their own, and none in the tables. */
const SENTENCES = ['advice', 'command', 'finding', 'evidence', 'next_step', 'limit'];
/** The field that an imported measurement is kept in. */
export const MEASURED = 'measured';

export function isAdvice({ metric }: Fact): boolean {
  return SENTENCES.includes(metric);
}

export function factsOf({ result: { report } }: Lab, wanted: string): string[] {
  return (report?.facts ?? []).filter(({ metric }) => metric === wanted).map(({ text }) => text);
}

/** Copies a command. Where the browser will not, it is left selected. */
async function copy(button: HTMLElement, text: string): Promise<void> {
  getSelection()?.selectAllChildren(button.previousElementSibling ?? button);
  const copied = navigator.clipboard?.writeText(text).then(() => 'Copied');
  button.textContent = (await copied?.catch(() => undefined)) ?? 'Selected';
}

export function command({ place, text }: Command): TemplateResult {
  return html`<div class="command">
    <span>${place}</span>
    <pre>${text}</pre>
    <button
      class="quiet small"
      aria-label="Copy: ${text}"
      @click=${(event: Event) => copy(event.currentTarget as HTMLElement, text)}
    >
      Copy
    </button>
  </div>`;
}

/** A measurement's evidence, or the way to bring one, in a model that takes one. */
export function finding(lab: Lab, host: Element): unknown {
  if (!lab.model.fields.some(({ key }) => key === MEASURED)) return nothing;
  const action = (label: string, act: () => void): TemplateResult =>
    html`<button class="small" @click=${act}>${label}</button>`;
  const bring = (): void => request(host, { type: 'measure' });
  if (!lab.scenario[MEASURED]) {
    return html`<button class="paste-here" @click=${bring}>
      <b>Paste a measurement</b>
      <span>iperf, ping, mtr or ss, anywhere on this page. Or type the speed you saw.</span>
    </button>`;
  }
  const [found, ...before] = factsOf(lab, 'finding');
  const earlier = `/${MEASURED}/before`;
  return html`<section class="advice diagnosis" aria-label="What the test shows">
    <h2>${found ?? 'What the test shows'}</h2>
    <ul>
      ${[...factsOf(lab, 'evidence'), ...before].map((text) => html`<li>${text}</li>`)}
    </ul>
    ${factsOf(lab, 'next_step').map((text) => command({ place: 'To be sure, run and paste', text }))}
    <div class="buttons">
      ${action('Add a measurement…', bring)}
      ${action('Copy for a ticket…', () => request(host, { type: 'ticket' }))}
      ${action('Try it as a home line…', () => request(host, { type: 'as-line' }))}
      ${get(lab.scenario, earlier) ? action('Forget the test before', () => lab.set(earlier, undefined)) : nothing}
    </div>
  </section>`;
}

/** Each remedy is a button that applies it, with its commands folded under it. */
export function advice(lab: Lab): unknown {
  const remedies = lab.result.report?.remedies ?? [];
  if (remedies.length === 0) return nothing;
  const item = ({ label, text, changes, commands }: Remedy, nth: number): TemplateResult =>
    html`<li>
      <button class="remedy" ?disabled=${lab.result.outdated} @click=${() => lab.setAll(changes)}>
        <span>${label}</span><b>${text}</b>
      </button>
      ${
        commands.length > 0
          ? html`<details ?open=${nth === 0}>
              <summary>How to do it</summary>
              ${keyed(JSON.stringify(commands), commands.map(command))}
            </details>`
          : nothing
      }
    </li>`;
  return html`<section class="card remedies result" aria-label="Remedies">
    <h2>What would help <small>Choose one to try it here</small></h2>
    <ol>
      ${remedies.map(item)}
    </ol>
  </section>`;
}
