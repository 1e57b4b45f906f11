// The markup that puts a demo on another page. Every user's word in it is escaped.

import { encodeLink } from 'flowlab-wasm';
import type { DemoOptions } from '../embed/demo';
import { fetched } from '../lazy';
import { textOf, type JsonObject } from '../state/pointer';

export interface Embedding extends Required<Omit<DemoOptions, 'slide'>> {
  scenario: JsonObject;
  theme: string;
  /** The iframe's height in pixels, on a wide page and on a phone. */
  height: number;
  narrowHeight: number;
}

function escaped(text: string): string {
  return text
    .replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`)
    .replaceAll('&#38;', '&amp;');
}

function titleOf({ scenario }: Embedding): string {
  return escaped(textOf(scenario.title) || 'flowlab');
}

function settings({ inputs, charts, theme, check }: Embedding): [string, string][] {
  const all = {
    inputs: inputs.join(' '),
    charts: charts.join(' '),
    ...(theme !== 'auto' && { theme }),
    ...(check && { check: '' }),
  };
  return Object.entries(all);
}

function frameUrl(embedding: Embedding): string {
  const url = new URL('embed.html', embedding.page);
  url.search = new URLSearchParams(settings(embedding)).toString().replaceAll('%2F', '/');
  url.hash = encodeLink(embedding.scenario);
  return escaped(url.href);
}

function element(embedding: Embedding, more: [string, string][] = []): string {
  const attributes = [...settings(embedding), ...more, ['link', encodeLink(embedding.scenario)]];
  const lines = attributes.map(([name, value = '']) => `\n  ${name}="${escaped(value)}"`);
  return `<flow-lab${lines.join('')}\n></flow-lab>`;
}

export function elementSnippet(embedding: Embedding): string {
  const script = escaped(new URL('flow-lab.js', embedding.page).href);
  return `<script async src="${script}"></script>\n${element(embedding)}`;
}

/** Below this width a demo puts its inputs above its charts, and so is taller. */
const NARROW = 600;

export function iframeSnippet(embedding: Embedding): string {
  const { height, narrowHeight } = embedding;
  // A style attribute can hold no media query, so this steps from one height to the other.
  const stepped = `clamp(${height}px, (${NARROW}px - 100vw) * 999, ${Math.max(height, narrowHeight)}px)`;
  return `<iframe title="${titleOf(embedding)}" loading="lazy"
  style="width: 100%; height: ${height}px; height: ${stepped}; border: 0"
  src="${frameUrl(embedding)}"></iframe>`;
}

export function revealSnippet(embedding: Embedding): string {
  return `<section>
  <iframe class="r-stretch" title="${titleOf(embedding)}" data-preload
    data-src="${frameUrl(embedding)}"></iframe>
</section>`;
}

/** A whole page with the scripts inside it, which opens from disk with no network. */
export async function standalonePage(embedding: Embedding): Promise<string> {
  const textAt = async (name: string): Promise<string> =>
    (await fetched(new URL(name, embedding.page))).text();
  const inlined = async (name: string): Promise<string> =>
    `<script>${(await textAt(name)).replace(/<(?=\/?script)/gi, '\\x3C')}</script>`;
  const licences = await textAt('licences.txt');
  const scripts = await Promise.all(
    ['flow-lab-full.js', 'flow-lab-runtime.js', 'flow-lab.js'].map(inlined),
  );
  const scheme = embedding.theme === 'auto' ? 'light dark' : embedding.theme;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="${scheme}">
<link rel="icon" href="data:,">
<title>${titleOf(embedding)}</title>
<main style="max-width: 1100px; margin: 16px auto">
${element(embedding, [['page', embedding.page]])}
<noscript>This demo needs JavaScript.</noscript>
<details style="margin: 8px; font: 13px system-ui"><summary>Licences</summary>
<pre style="white-space: pre-wrap">${escaped(licences)}</pre></details>
</main>
${scripts.join('\n')}
</html>
`;
}
