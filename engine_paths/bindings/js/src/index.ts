import * as api from './api.js';
import { instantiate, type WasmSource } from './runtime.js';

export * from './api.js';
export type * from './denoise.js';
export type * from './errors.js';
export type * from './fit.js';
export type * from './mesh.js';
export type * from './motion.js';
export type * from './obstacles.js';
export type * from './path.js';
export type * from './track.js';
export type * from './types.js';
export type { WasmSource };

export type EnginePaths = typeof api;

let loading: Promise<void> | undefined;

/**
 * Loads the WebAssembly module, once however often it is called. Give `wasm` if a bundler has
 * moved engine_paths.wasm from beside this file.
 */
export async function load({ wasm }: { wasm?: WasmSource } = {}): Promise<EnginePaths> {
  loading ??= instantiate(wasm ?? new URL('./engine_paths.wasm', import.meta.url));
  try {
    await loading;
  } catch (error) {
    loading = undefined; // So that a failed download can be tried again.
    throw error;
  }
  return api;
}
