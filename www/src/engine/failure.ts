/** Why flowlab could not start, in a sentence for the reader. */
export function startFailure(error: unknown): string {
  if (typeof WebAssembly === 'undefined' || error instanceof WebAssembly.CompileError) {
    return (
      'flowlab needs WebAssembly, which this browser lacks or has switched off. ' +
      'Any recent Firefox, Chrome, Edge or Safari will do.'
    );
  }
  const why = error instanceof Error ? error.message : String(error);
  return `flowlab could not start (${why}). Try reloading the page.`;
}
