import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';

export const packageFolder = fileURLToPath(new URL('..', import.meta.url));
export const checkout = fileURLToPath(new URL('../../../..', import.meta.url));

export const CIRCUIT = [
  [0, 0, 0],
  [40, -10, 2],
  [90, 20, 5],
  [70, 60, 1],
  [20, 70, 0],
];
/** 10 along x, a sharp left turn, and 10 along y, when rounded with radius 0. */
export const ELBOW = [
  [0, 0],
  [10, 0],
  [10, 10],
];

/** Numbers, or arrays of them. NaN fails. */
export function near(got, expected, tolerance = 1e-9) {
  const [ours, theirs] = [got, expected].map((value) =>
    typeof value === 'number' ? [value] : [...value].flat(),
  );
  assert.equal(ours.length, theirs.length);
  ours.forEach((value, i) =>
    assert.ok(Math.abs(value - theirs[i]) <= tolerance, `${value} is not ${theirs[i]}, at ${i}`),
  );
}

export const steps = (count, last) =>
  Float64Array.from({ length: count }, (_, i) => (last * i) / (count - 1));
