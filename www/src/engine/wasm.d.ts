// The exports of crate/src/wasm. The build points this name at wasm-bindgen's untyped bindings.

declare module 'flowlab-wasm' {
  type Chart = import('../generated/types').Chart;
  type Outcome = import('../generated/types').Outcome;
  type Reading = import('../generated/types').Reading;
  type Refusal = import('../generated/types').Refusal;
  type Report = import('../generated/types').Report;
  type Task = import('../generated/types').Task;
  type Unit = import('../generated/types').Unit;
  type JsonObject = import('../state/pointer').JsonObject;
  type Theme = import('../state/theme').Theme;

  export type Scenario = JsonObject;
  export type Opened = { scenario: JsonObject } | Refusal;
  export interface Scale {
    min: number;
    max: number;
    log: boolean;
  }
  /** Where a chart's data was drawn, in CSS pixels. */
  export interface Frame {
    plot: { left: number; top: number; right: number; bottom: number };
    x: Scale;
    y: Scale;
  }
  export interface ChartOptions {
    width?: number;
    height?: number;
    theme?: Theme;
  }
  export interface ChartStyle {
    palette: string[];
    dashes: number[][];
  }

  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export function initSync(options: { module: WebAssembly.Module | BufferSource }): unknown;

  export function models(): import('../generated/types').ModelInfo[];
  export function example(model: string): JsonObject;
  export function limits(): { scenario_bytes: number; link_bytes: number; nesting: number };

  export function parseScenario(text: string): Opened;
  export function decodeLink(link: string): Opened;
  export function encodeLink(scenario: JsonObject): string;
  export function inputs(scenario: JsonObject): import('../generated/types').Input[];
  export function standings(scenario: JsonObject): [name: string, usual: boolean][];
  export function suggestedTarget(scenario: JsonObject): JsonObject | null;
  export function inputChanges(
    scenario: JsonObject,
    input: string,
    value: number,
  ): [string, string | number][];

  export function readQuantity(
    input: string | number,
    unit: Unit,
    shown?: string,
    packetSize?: number,
  ): Reading | { error: string };
  export function roundQuantity(value: number, unit: Unit): Reading;
  export function formatValue(value: number, unit: Unit): string;

  export class Session {
    constructor(scenario: JsonObject);
    errors(): Refusal['errors'];
    isLean(): boolean;
    tasks(): Task[];
    accept(outcome: Outcome): void;
    report(): Report;
    free(): void;
  }
  export function runTask(
    scenario: JsonObject,
    task: Task,
    onProgress?: (fraction: number, partial?: Outcome) => void,
  ): Outcome;

  export function chartStyle(theme: Theme): ChartStyle;
  export function drawChart(
    canvas: HTMLCanvasElement,
    chart: Chart,
    options: ChartOptions,
    pixelRatio: number,
  ): Frame;

  export function decodeFile(bytes: Uint8Array): { text: string } | Refusal;
}

// The full module, which is built with the feature `wasm`, has all those and these.
declare module 'flowlab-full' {
  type Chart = import('../generated/types').Chart;
  type ChartOptions = import('flowlab-wasm').ChartOptions;
  type JsonObject = import('../state/pointer').JsonObject;
  type Refusal = import('../generated/types').Refusal;
  type Report = import('../generated/types').Report;

  export * from 'flowlab-wasm';
  export { default } from 'flowlab-wasm';

  export function solve(scenario: unknown, options: { charts?: boolean }): Report | Refusal;
  export function chartSvg(chart: Chart, options: ChartOptions): string;
  export function exportTable(scenario: JsonObject, key: string): string;
  export function rowsCsv(rows: Report['rows']): string;
  export function sheetCsv(
    scenario: JsonObject,
    rows: Report['rows'],
    facts: Report['facts'],
  ): string;
  export function seriesCsv(series: Report['series']): string;
  export function upgradesCsv(plan: import('../generated/types').UpgradePlan): string;
  export function failuresCsv(study: import('../generated/types').FailureStudy): string;
  export function needsCsv(study: import('../generated/types').FailureStudy): string;
  export function chartCsv(chart: Chart): string;

  export function schema(): JsonObject;
}

// The readers of users' files, which are built with the feature `wasm-import`.
declare module 'flowlab-import' {
  type JsonObject = import('../state/pointer').JsonObject;
  type Refusal = import('../generated/types').Refusal;
  type TableOptions = import('../generated/types').TableOptions;
  type Previewed = import('../generated/types').Preview | Refusal;

  export { default } from 'flowlab-wasm';
  export { exportTable } from 'flowlab-full';

  export function importTable(
    scenario: JsonObject,
    key: string,
    bytes: Uint8Array,
    options?: TableOptions,
  ): { rows: JsonObject[]; notes: string[] } | Refusal;
  export function previewTable(
    scenario: JsonObject,
    key: string,
    bytes: Uint8Array,
    options: TableOptions,
  ): Previewed;
  export function previewDemands(bytes: Uint8Array, options: TableOptions): Previewed;
  export function previewProvider(
    bytes: Uint8Array,
    ofSites: boolean,
    options: TableOptions,
  ): Previewed;
  export function importProvider(
    sites: Uint8Array | undefined,
    subscribers: Uint8Array,
    options: import('../generated/types').ProviderOptions,
  ): { scenario: JsonObject; notes: string[]; subscribers: number } | Refusal;
  export function recogniseFile(
    bytes: Uint8Array,
  ): import('../generated/types').FileKind[] | Refusal;
  export function importTopology(
    bytes: Uint8Array,
    options: import('../generated/types').TopologyOptions,
  ):
    | { scenario: JsonObject; notes: string[]; nodes: string[]; load: number | null }
    | import('../generated/types').TopologyRefusal;
}
