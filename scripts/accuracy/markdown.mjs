// Tables and relative errors as Markdown.

/** An error up to this size is close, and one beyond `FAR` is a miss. */
export const CLOSE = 0.1;
export const FAR = 0.25;

/** @type {(header: string[], rows: (string | number)[][]) => string} */
export function table(header, rows) {
  const lines = [header, header.map(() => '---'), ...rows];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** @type {(share: number) => string} */
export const percent = (share) => `${Math.abs(100 * share).toFixed(1)}%`;

/** @type {(error: number) => string} */
export function signed(error) {
  const size = percent(error);
  const text = size === '0.0%' ? size : `${error < 0 ? '−' : '+'}${size}`;
  return Math.abs(error) > FAR ? `**${text}**` : text;
}

/** @type {(errors: number[]) => number} */
export function medianSize(errors) {
  const sizes = errors.map(Math.abs).sort((a, b) => a - b);
  const middle = sizes.slice(Math.floor((sizes.length - 1) / 2), Math.floor(sizes.length / 2) + 1);
  return middle.reduce((sum, size) => sum + size) / middle.length;
}

/** @type {<T extends {error: number}>(results: T[]) => T} */
export const worst = (results) =>
  results.reduce((a, b) => (Math.abs(b.error) > Math.abs(a.error) ? b : a));
