// What a part of the page asks the page as a whole to do.

import type { Chart } from './generated/types';
import type { Table } from './state/edits';
import type { JsonObject } from './state/pointer';

export type Request =
  | { type: 'gallery'; query?: string }
  | { type: 'welcome' | 'share' | 'embed' | 'export' | 'json' | 'start' | 'recent' }
  /** Writes a lesson's present step, or a new one after it. */
  | { type: 'step'; edited: boolean }
  /** Reads the output of measuring tools. Without any, the user is asked for it. */
  | { type: 'measure'; outputs?: Blob[] }
  | { type: 'ticket' | 'as-line' | 'usage' }
  | { type: 'tab'; model: string }
  | { type: 'reset'; everyTab: boolean }
  /** Asks what is to become of the rows that use this one. */
  | { type: 'remove-row'; pointer: string }
  | { type: 'failed'; error: unknown; retry: () => unknown }
  | { type: 'import-table'; table: Table; source?: string | File }
  /** Without files, the user is asked for them. */
  | { type: 'open-file'; files?: File[] }
  | { type: 'save-plan'; format: 'csv' | 'html' | 'print' }
  /** `own` says that it is the user's work, or gives its id among the recent scenarios. */
  | { type: 'open'; scenario: JsonObject; own?: true | string }
  | { type: 'save-chart'; chart: Chart; format: 'png' | 'svg' | 'csv' }
  | { type: 'reveal'; path: string };

export const REQUEST = 'flowlab-request';

export function request(from: Element, detail: Request): void {
  from.dispatchEvent(new CustomEvent(REQUEST, { bubbles: true, detail }));
}
