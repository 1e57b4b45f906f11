import init, { models } from 'flowlab-wasm';
import type { ModelInfo } from '../generated/types';
import { Pool } from './pool';

const MOST_WORKERS = 4;

/** What every lab on a page shares. */
export interface Engine {
  models: ModelInfo[];
  pool: Pool;
}

export async function startEngine(module: WebAssembly.Module): Promise<Engine> {
  await init({ module_or_path: module });
  const workers = Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 2);
  return { models: models(), pool: new Pool(module, workers) };
}
