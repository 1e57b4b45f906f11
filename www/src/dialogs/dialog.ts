import { html, nothing, render, type TemplateResult } from 'lit';
import { sentence } from '../form/faults';
import type { Fault } from '../generated/types';
import { icon, iconButton } from '../icons';
import { uniqueId } from '../view';

const MOST_FAULTS = 20;

/** A modal dialog, which renders again on `update` and leaves the page when it closes. */
export class Dialog {
  readonly element = document.createElement('dialog');
  readonly #title: string;
  readonly #id = uniqueId();
  readonly #content: () => unknown;
  /** A line at the foot, such as "Copied", or what went wrong. */
  #status = '';

  constructor(title: string, content: () => unknown) {
    this.#title = title;
    this.#content = content;
  }

  open(host: Element, size: 'narrow' | 'wide' = 'narrow'): void {
    this.element.className = size;
    this.element.setAttribute('aria-labelledby', this.#id);
    this.element.addEventListener('close', () => this.element.remove());
    this.update();
    host.append(this.element);
    this.element.showModal();
  }

  close(): void {
    this.element.close();
  }

  update(status = ''): void {
    this.#status = status;
    const template = html`<div class="section-head">
        <h2 id=${this.#id}>${this.#title}</h2>
        ${iconButton('close', 'Close', () => this.close())}
      </div>
      <div class="dialog-body">${this.#content()}</div>
      <p class="dialog-status" role="status">${this.#status}</p>`;
    render(template, this.element);
  }

  /** Runs an action, and shows its failure in the dialog. */
  async attempt(action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.update(sentence(error instanceof Error ? error.message : String(error)));
    }
  }

  /** Text to take away, with a button that copies it. */
  copyable(label: string, text: string, rows: number): TemplateResult {
    const copy = async (event: Event): Promise<void> => {
      (event.target as Element).closest('.copyable')?.querySelector('textarea')?.select();
      try {
        await navigator.clipboard.writeText(text);
        this.update('Copied.');
      } catch {
        this.update('The browser would not copy it. It is selected, so copy it yourself.');
      }
    };
    return html`<div class="copyable">
      <textarea class="code" readonly rows=${rows} aria-label=${label} .value=${text}></textarea>
      <button class="primary" aria-label="Copy: ${label}" @click=${copy}>
        ${icon('check')} Copy
      </button>
    </div>`;
  }
}

export function faultLines(faults: Fault[], withPaths = false): unknown {
  if (faults.length === 0) return nothing;
  const more = faults.length - MOST_FAULTS;
  return html`<div class="faults" role="alert">
    ${faults
      .slice(0, MOST_FAULTS)
      .map(
        ({ path, message }) =>
          html`<p>
            ${withPaths && path ? html`<code>${path}</code> ` : nothing}${sentence(message)}
          </p>`,
      )}
    ${more > 0 ? html`<p>There are ${more} more.</p>` : nothing}
  </div>`;
}

export function noteLines(notes: string[] = []): unknown {
  if (notes.length === 0) return nothing;
  return html`<h3>Assumed or dropped</h3>
    <ul class="import-notes">
      ${notes.map((note) => html`<li>${sentence(note)}</li>`)}
    </ul>`;
}
