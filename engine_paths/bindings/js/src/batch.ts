// Typed arrays in and out, a chunk at a time, so that a large batch does not grow the module.
import { PathError, wrongType } from './errors.js';
import { type FunctionName, functions, structs } from './generated.js';
import type { Handle } from './handle.js';
import { call, finite, isList, Pointer } from './marshal.js';
import { heap, scoped, scratch } from './runtime.js';

/** Samples in a chunk: enough to hide the cost of a call, and few enough to stay in the cache. */
export const CHUNK = 2048;

/** As a typed array, all finite, and in whole groups of `width`. */
export function numbers(values: unknown, name: string, width = 1): Float64Array | Float32Array {
  if (!isList(values)) throw wrongType(name, 'an array of numbers', values);
  if (values.length % width !== 0) {
    throw new PathError('invalidInput', `${name} must hold ${width} numbers for each item`);
  }
  for (let i = 0; i < values.length; ++i) {
    if (!Number.isFinite(values[i])) finite(values[i], `${name}[${i}]`);
  }
  const typed = values instanceof Float64Array || values instanceof Float32Array;
  return typed ? values : Float64Array.from(values as ArrayLike<number>);
}

/** For a function from an array to an array of structs of doubles: gives an array for each field. */
export function columns<T>(name: FunctionName, owner: Handle, given: unknown): T {
  const [, input, , output] = functions[name].takes;
  const width = input.type === 'ep_vec3*' ? 3 : 1;
  const inputs = numbers(given, input.name, width);
  const total = inputs.length / width;
  const { size, fields } = structs[output.type.slice(0, -1)];
  const results = fields.map((field) => {
    const parts = (structs[field.type]?.size ?? 8) / 8;
    return { ...field, parts, values: new Float64Array(total * parts) };
  });
  scoped(() => {
    const room = Math.min(total, CHUNK);
    const from = new Pointer(scratch(room * width * 8));
    const to = new Pointer(scratch(room * size));
    let first = 0;
    do {
      const count = Math.min(CHUNK, total - first);
      heap().f64.set(inputs.subarray(first * width, (first + count) * width), from.address / 8);
      call(name, owner, from, count, to);
      for (const { offset, parts, values } of results) {
        gather(values, first * parts, (to.address + offset) / 8, size / 8, parts, count);
      }
    } while ((first += CHUNK) < total);
  });
  return Object.fromEntries(results.map((field) => [field.name, field.values])) as T;
}

function gather(
  to: Float64Array,
  at: number,
  from: number,
  stride: number,
  parts: number,
  count: number,
): void {
  const { f64 } = heap();
  for (let i = 0; i < count; ++i, from += stride) {
    for (let part = 0; part < parts; ++part) to[at++] = f64[from + part];
  }
}
