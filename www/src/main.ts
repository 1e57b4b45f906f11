import moduleUrl from 'flowlab-module?url';
import { App } from './app';
import { startFailure } from './engine/failure';
import { startEngine } from './engine/start';
import './styles/font.css';
import './styles/base.css';
import './styles/results.css';
import './styles/form.css';
import './styles/page.css';

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(moduleUrl);
  if (!response.ok) throw new Error(`its solver answered ${response.status}`);
  // Streaming needs the right media type, which not every static host gives.
  return response.headers.get('content-type') === 'application/wasm'
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

async function start(placeholder: Element): Promise<void> {
  try {
    placeholder.replaceWith(new App(await startEngine(await compile())));
  } catch (error) {
    placeholder.textContent = startFailure(error);
  }
}

const placeholder = document.querySelector('.starting');
if (placeholder) void start(placeholder);
