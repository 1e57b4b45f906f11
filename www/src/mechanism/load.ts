// The door to the animations, which load when they are first watched.

import { html, type TemplateResult } from 'lit';
import { deferred } from '../form/deferred';
import type { Lab } from '../state/lab';

/** The network in motion. */
export function mechanism(lab: Lab): TemplateResult {
  const element = html`<flowlab-mechanism .lab=${lab}></flowlab-mechanism>`;
  return deferred('flowlab-mechanism', () => import('./mechanism'), element);
}
