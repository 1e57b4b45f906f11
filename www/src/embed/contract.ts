// What the small `<flow-lab>` element asks of the large runtime that it loads.

import type { Fault, Report } from '../generated/types';
import type { JsonObject } from '../state/pointer';

export interface Settings {
  inputs?: string[];
  charts?: string[];
  theme?: string;
  page?: string;
}

export interface Listener {
  solved(scenario: JsonObject, report: Report): void;
  refused(errors: Fault[]): void;
}

export interface Mounted {
  readonly scenario: JsonObject | undefined;
  open(source: { link: string } | { json: string }): void;
  configure(settings: Settings): void;
  setInput(input: string, value: string | number): void;
  /** Work stops while the element is off the page. */
  setConnected(connected: boolean): void;
}

export interface Runtime {
  mount(root: ShadowRoot, listener: Listener): Promise<Mounted>;
}
