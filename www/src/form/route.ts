import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../icons';
import { textOf, type Json } from '../state/pointer';
import { Plain, uniqueId } from '../view';

/** The links of a route in order, each removable, and a field that adds one by name. */
export class RouteField extends Plain {
  static override properties = {
    route: {},
    label: {},
    inputId: {},
    describedBy: {},
    invalid: {},
    choices: { state: true },
  };
  declare route: Json[];
  declare label: string;
  declare inputId?: string;
  declare describedBy?: string;
  declare invalid?: boolean;
  /** Listed only while the field has the focus, since a network may have thousands. */
  declare choices?: string[];
  links: () => string[] = () => [];
  changed?: (route: Json[]) => void;
  readonly #listId = uniqueId();

  #add(field: HTMLInputElement): void {
    const text = field.value.trim();
    field.value = '';
    const names = this.links().includes(text) ? [text] : text.split(/[,;>]/);
    const added = names.map((name) => name.trim()).filter(Boolean);
    if (added.length > 0) this.changed?.([...this.route, ...added]);
  }

  #remove(index: number): void {
    this.changed?.(this.route.toSpliced(index, 1));
    this.querySelector('input')?.focus();
  }

  protected override render(): TemplateResult {
    const field = (event: Event): HTMLInputElement => event.target as HTMLInputElement;
    const picked = (event: InputEvent): void => {
      if (!event.inputType || event.inputType === 'insertReplacementText') this.#add(field(event));
    };
    const key = (event: KeyboardEvent): void => {
      if (event.key === 'Enter') this.#add(field(event));
    };
    const hop = (link: Json, index: number): TemplateResult =>
      html`<button
        class="hop"
        aria-label="Remove ${textOf(link)} from ${this.label}"
        @click=${() => this.#remove(index)}
      >
        <span>${textOf(link)}</span>${icon('close')}
      </button>`;
    const unused = this.choices?.filter((name) => !this.route.includes(name));
    return html`${this.route.map(hop)}
      <input
        id=${this.inputId ?? nothing}
        list=${this.#listId}
        placeholder="add a link"
        aria-label="${this.label}: add a link"
        aria-describedby=${this.describedBy ?? nothing}
        aria-invalid=${this.invalid ? 'true' : 'false'}
        autocapitalize="off"
        spellcheck="false"
        @focus=${() => (this.choices = this.links())}
        @input=${picked}
        @keydown=${key}
        @blur=${(event: Event) => {
          this.#add(field(event));
          this.choices = undefined;
        }}
      />
      <datalist id=${this.#listId}>
        ${unused?.map((name) => html`<option value=${name}></option>`)}
      </datalist>`;
  }
}

customElements.define('flowlab-route', RouteField);
