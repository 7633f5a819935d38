export type ErrorCode =
  | 'invalidInput'
  | 'invalidOption'
  | 'noSolution'
  | 'tooLarge'
  | 'badFormat'
  | 'cancelled'
  | 'freed';

/** Bad data, or no path that meets it. A value of the wrong type is a TypeError instead. */
export class PathError extends Error {
  override readonly name = 'PathError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** The one at fault, from 0. */
    readonly waypoint: number | null = null,
  ) {
    super(message);
  }
}

/** @internal */
export function wrongType(name: string, wanted: string, value: unknown): TypeError {
  let got: string = value === null ? 'null' : typeof value;
  if (Array.isArray(value)) got = `an array of ${value.length}`;
  else if (typeof value === 'string') got = `the string '${value.slice(0, 40)}'`;
  else if (value instanceof Object) got = value.constructor.name;
  return new TypeError(`${name} must be ${wanted}, not ${got}`);
}
