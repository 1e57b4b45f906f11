import { inputChanges, readQuantity } from 'flowlab-wasm';
import type { Lab } from '../state/lab';
import { get, keysOf, type Json } from '../state/pointer';

/** Whether an input is one field, and not the overall load or a whole column. */
export function isOneField(input: string): boolean {
  return input.startsWith('/') && !input.includes('*');
}

/**
 * Gives an input a value. One field takes any value, and checking then explains a bad one. The
 * load or a column has no place to hold a bad value, so the reason for refusing it is returned.
 */
export function setInput(
  lab: Lab,
  input: string,
  value: Json | undefined,
  gesture?: string,
): string | undefined {
  if (isOneField(input)) {
    const parent = ['', ...keysOf(input).slice(0, -1)].join('/');
    const holder = get(lab.scenario, parent);
    if (typeof holder !== 'object') return `The scenario has nothing at “${parent}”`;
    lab.set(input, value, gesture);
    return undefined;
  }
  const range = lab.inputs.find(({ path }) => path === input)?.range;
  if (!range) return `The scenario has no input “${input}”`;
  const given = typeof value === 'string' || typeof value === 'number' ? value : '';
  const reading = readQuantity(given, range.unit, undefined, lab.packetSize);
  if ('error' in reading) return reading.error;
  if (reading.value < range.min || reading.value > range.max)
    return `${reading.text} is out of range`;
  const changes = inputChanges(lab.scenario, input, reading.value);
  if (changes.length === 0) return 'Mend the other inputs first';
  lab.setAll(changes, gesture);
  return undefined;
}
