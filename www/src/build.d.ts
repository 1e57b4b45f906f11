// What the build makes of imports that are not TypeScript.

/// <reference types="vite/client" />

declare module 'flowlab-explanations' {
  type Explanation = import('./generated/types').Explanation;
  /** By model, with each formula in MathML. */
  const explanations: Record<
    string,
    Omit<Explanation, 'formulas'> & { formulas: { caption: string; mathml: string }[] }
  >;
  export default explanations;
}

declare module 'flowlab-full-base64' {
  const wasm: string;
  export default wasm;
}

declare module 'flowlab-module-gzip-base64' {
  const wasm: string;
  export default wasm;
}

declare module 'flowlab-full-gzip-base64' {
  const wasm: string;
  export default wasm;
}

declare module 'flowlab-gallery' {
  /** One of our own scenarios. */
  export interface Entry {
    /** That of its file. */
    name: string;
    scenario: Parameters<typeof import('flowlab-wasm').encodeLink>[0];
    topic: string;
    /** All that a search can find it by, in lower case. */
    words: string;
    /** The marks of its leading chart on a square of 100, with their places in the palette. */
    thumbnail: { path: string; colour: number; filled: boolean }[];
  }
  /** In the order of their topics. */
  const entries: Entry[];
  export default entries;
}
