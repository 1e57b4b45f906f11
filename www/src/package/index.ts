// The npm package's main entry. The wasm module is inside it, so it needs no set-up in any host.

import base64 from 'flowlab-full-base64';
import * as wasm from 'flowlab-full';
import { fromBase64 } from '../engine/base64';
import type { Chart, MeasurementOptions, Refusal, Report, Scenario } from '../generated/types';
import type { JsonObject } from '../state/pointer';

export type {
  Answer,
  Chart,
  Comparison,
  Diagram,
  Fact,
  Fault,
  MeasurementOptions,
  Refusal,
  Remedy,
  Report,
  Row,
  Scenario,
  Series,
  TargetAnswer,
  Unit,
  Warning,
} from '../generated/types';

let started = false;

function module(): typeof wasm {
  if (!started) wasm.initSync({ module: fromBase64(base64) });
  started = true;
  return wasm;
}

/**
 * Solves a scenario, given as an object or as JSON text, with its sweep, target and pins.
 *
 * A scenario that is refused gives `{errors}`, which lists every fault. The work is done on the
 * calling thread. With `charts`, the report also describes its charts and diagram.
 */
export function solve(
  scenario: Scenario | string,
  options: { charts?: boolean } = {},
): Report | Refusal {
  return module().solve(scenario, options);
}

/**
 * Makes a `path` scenario that explains the output of iperf3, iperf 2, ping, mtr or ss. `notes` lists
 * what it assumed. Outputs that give no speed, and a failed test, give `{errors}`.
 */
export function importMeasurement(
  outputs: string | Uint8Array | (string | Uint8Array)[],
  options: MeasurementOptions = {},
): { scenario: Scenario; notes: string[] } | Refusal {
  const reader = new (module().MeasurementReader)(0);
  try {
    for (const output of [outputs].flat()) {
      reader.push(typeof output === 'string' ? new TextEncoder().encode(output) : output);
      reader.endFile();
    }
    return reader.finish(options) as { scenario: Scenario; notes: string[] } | Refusal;
  } finally {
    reader.free();
  }
}

/** The scenario that a model's tab opens with. */
export function example<Model extends Scenario['model']>(
  model: Model,
): Extract<Scenario, { model: Model }> {
  const scenario: unknown = module().example(model);
  if (!scenario) throw new RangeError(`flowlab has no model “${model}”`);
  return scenario as Extract<Scenario, { model: Model }>;
}

/** The fragment of a link to a scenario, without the `#`. */
export function encodeLink(scenario: Scenario): string {
  return module().encodeLink(scenario as JsonObject);
}

/** Reads the scenario in a URL or a fragment. */
export function decodeLink(link: string): { scenario: Scenario } | Refusal {
  return module().decodeLink(link) as { scenario: Scenario } | Refusal;
}

/** One of a report's charts as an SVG document, with its title and legend. */
export function chartSvg(
  chart: Chart,
  options: { width?: number; height?: number; theme?: 'light' | 'dark' } = {},
): string {
  return module().chartSvg(chart, options);
}
