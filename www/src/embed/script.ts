// flow-lab.js: defines the element, and fetches the runtime from beside itself when it is needed.

import type { Runtime } from './contract';
import { defineElement } from './element';

/** The name under which flow-lab-runtime.js leaves its exports. */
declare const flowlabRuntime: Runtime | undefined;

const { src = '', nonce } = (document.currentScript ?? {}) as Partial<HTMLScriptElement>;

function loadRuntime(): Promise<Runtime> {
  return new Promise((resolve, reject) => {
    const settle = (): void => {
      if (typeof flowlabRuntime === 'undefined')
        reject(new Error('flow-lab-runtime.js did not load'));
      else resolve(flowlabRuntime);
    };
    if (typeof flowlabRuntime !== 'undefined' || !src) return settle();
    const script = document.createElement('script');
    Object.assign(script, {
      src: new URL('flow-lab-runtime.js', src).href,
      nonce,
      onload: settle,
      onerror: settle,
    });
    document.head.append(script);
  });
}

defineElement(loadRuntime, src ? new URL('.', src).href : undefined);
