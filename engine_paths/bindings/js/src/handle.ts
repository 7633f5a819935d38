/// <reference lib="esnext.disposable" preserve="true" />
import { PathError, wrongType } from './errors.js';
import { wasm, whenIdle } from './runtime.js';

let alive = 0;

function release({ type, address }: { type: string; address: number }): void {
  --alive;
  whenIdle(() => wasm()[`${type}_free`](address));
}

const dropped = new FinalizationRegistry(release);

/** @internal What the module made, as a constructor takes it. */
export class Made {
  constructor(
    readonly type: string,
    readonly address: number,
  ) {}
}

/**
 * An immutable object in WebAssembly memory. It is freed some time after it is dropped, between
 * tasks. A long loop that never awaits should call `free()`, or declare it with `using`.
 */
export abstract class Handle {
  #made: Made | null;

  /** @internal */
  constructor(made: Made) {
    if (!(made instanceof Made)) {
      throw new TypeError(`a ${new.target.name} comes from a function, such as fitTaut or bake`);
    }
    this.#made = made;
    ++alive;
    dropped.register(this, made, this);
  }

  /** Releases it now. Objects that were made from it stay whole, and a second call does nothing. */
  free(): void {
    if (!this.#made) return;
    dropped.unregister(this);
    release(this.#made);
    this.#made = null;
  }

  /** @internal */
  static address(value: unknown, type: string, name: string): number {
    if (value instanceof Handle) {
      if (value.#made?.type === type) return value.#made.address;
      if (!value.#made) throw new PathError('freed', `this ${value.constructor.name} was freed`);
    }
    throw wrongType(name, `a ${type[3].toUpperCase()}${type.slice(4)}`, value);
  }

  [Symbol.dispose](): void {
    this.free();
  }
}

/** @internal */
export const liveObjects = (): number => alive;
