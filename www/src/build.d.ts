// What the build makes of imports that are not TypeScript.

/// <reference types="vite/client" />

declare module 'flowlab-formulas' {
  /** The MathML of each formula, by its TeX. */
  const formulas: Record<string, string>;
  export default formulas;
}

declare module 'flowlab-module-base64' {
  const wasm: string;
  export default wasm;
}

declare module 'flowlab-module-gzip-base64' {
  const wasm: string;
  export default wasm;
}
