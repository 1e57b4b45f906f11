// The spreadsheet and topology readers, whose wasm module is fetched when one is first needed.

import init from 'flowlab-readers';
import url from 'flowlab-readers-module?url';

export { importTable, importTopology } from 'flowlab-readers';

/** Resolves once the readers can be called. A failed fetch is tried again on the next call. */
export async function loadReaders(): Promise<void> {
  try {
    await init({ module_or_path: url });
  } catch (cause) {
    throw new Error('The file readers could not be fetched. Check the connection, and try again.', {
      cause,
    });
  }
}
