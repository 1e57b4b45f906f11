// Files in and out of the browser.

import { decodeFile, formatValue, limits } from 'flowlab-wasm';
import type { Lab } from '../state/lab';
import { textOf } from '../state/pointer';

const TYPES = {
  csv: 'text/csv',
  html: 'text/html',
  json: 'application/json',
  png: 'image/png',
  svg: 'image/svg+xml',
};

/** Downloads a file that is named after the scenario, and after `part` of it. */
export function save(
  lab: Lab,
  part: string,
  extension: keyof typeof TYPES,
  content: string | Blob,
): void {
  const words = `${textOf(lab.scenario.title).slice(0, 60) || lab.model.name} ${part}`;
  const stem =
    words
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-') ?? lab.model.name;
  // Without a byte-order mark, spreadsheets read any name beyond ASCII in a legacy encoding.
  const marked = extension === 'csv' && typeof content === 'string' && /\P{ASCII}/u.test(content);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(
    new Blob([marked ? '\ufeff' : '', content], { type: TYPES[extension] }),
  );
  link.download = `${stem}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Asks for a file. It resolves to nothing if the user thinks better of it. */
export function pickFile(accept: string): Promise<File | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve(input.files?.[0]));
    input.addEventListener('cancel', () => resolve(undefined));
    input.click();
  });
}

/** A file's bytes. One past the limit is refused before any of it is read. */
export async function bytesOf(file: File): Promise<Uint8Array> {
  const limit = limits().scenario_bytes;
  if (file.size > limit) {
    const [size, most] = [file.size, limit].map((bytes) => formatValue(bytes, 'B'));
    throw new Error(`${file.name} is ${size}, past the limit of ${most}`);
  }
  return new Uint8Array(await file.arrayBuffer());
}

/** The text of a file's bytes, whatever their encoding. */
export function textIn(file: File, bytes: Uint8Array): string {
  const decoded = decodeFile(bytes);
  if ('text' in decoded) return decoded.text;
  throw new Error(`${file.name} cannot be read. ${decoded.errors[0]?.message}`);
}
