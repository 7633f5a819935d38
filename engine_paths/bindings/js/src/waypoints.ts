import { numbers } from './batch.js';
import { PathError, wrongType } from './errors.js';
import { structs } from './generated.js';
import { copyIn, NULL, Pointer, record, writeStruct } from './marshal.js';
import { heap, scoped, scratch } from './runtime.js';
import type { Points, Waypoint } from './types.js';

const WAYPOINT = structs.ep_waypoint;
const CHANNELS_OFFSET = WAYPOINT.fields.find(({ name }) => name === 'channels')!.offset;

const isWaypoint = (point: unknown): point is Waypoint =>
  typeof point === 'object' && point !== null && 'position' in point;

/** Names the waypoint in whatever `work` throws. */
function atWaypoint(index: number, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const message = `waypoint ${index}: ${error.message}`;
    throw error instanceof PathError
      ? new PathError(error.code, message, index)
      : new TypeError(message);
  }
}

/** Checked waypoints, as C lays them out. It is a copy, so a motion sees what the fit saw. */
export class PackedWaypoints {
  readonly count: number;
  readonly channelNames: string[] = [];
  /** Bare positions take only their own 24 bytes. */
  private readonly stride: number = structs.ep_vec3.size;
  private readonly bytes: ArrayBufferView;
  /** A row for each waypoint, with NaN where it has no key. */
  private channels = new Float64Array(0);

  constructor(points: Points) {
    if (points instanceof Float64Array || points instanceof Float32Array) {
      const bad = points.findIndex((value) => !Number.isFinite(value));
      if (bad >= 0) atWaypoint(Math.floor(bad / 3), () => numbers(points, 'points'));
      this.bytes = Float64Array.from(numbers(points, 'points', 3));
      this.count = points.length / 3;
      return;
    }
    if (!Array.isArray(points)) throw wrongType('points', 'an array', points);
    if (points.some(isWaypoint)) this.stride = WAYPOINT.size;
    this.count = points.length;
    const keys: Record<string, unknown>[] = [];
    this.bytes = scoped(() => {
      const first = scratch(this.count * this.stride);
      for (let i = 0; i < this.count; ++i) {
        atWaypoint(i, () => {
          const point: unknown = points[i];
          const { channels, ...rest } = isWaypoint(point)
            ? point
            : ({ position: point } as Waypoint);
          rest.position ??= [];
          writeStruct('ep_waypoint', first + i * this.stride, rest, 'a waypoint');
          if (channels) keys[i] = record(channels, 'channels');
        });
      }
      return heap().u8.slice(first, first + this.count * this.stride);
    });
    this.packChannels(keys);
  }

  private packChannels(keys: Record<string, unknown>[]): void {
    const names = this.channelNames;
    names.push(...new Set(keys.flatMap((each) => Object.keys(each))));
    this.channels = new Float64Array(this.count * names.length).fill(NaN);
    keys.forEach((each, i) =>
      atWaypoint(i, () => {
        for (const [name, value] of Object.entries(each)) {
          if (typeof value !== 'number') throw wrongType(`channel '${name}'`, 'a number', value);
          this.channels[i * names.length + names.indexOf(name)] = value;
        }
      }),
    );
  }

  /** The array, count and element size that C takes. They last until the scope ends. */
  toArguments(): [Pointer, number, number] {
    const array = this.count > 0 ? copyIn(this.bytes) : NULL;
    const values = copyIn(this.channels).address;
    const row = 8 * this.channelNames.length;
    for (let i = 0; row > 0 && i < this.count; ++i) {
      heap().u32[(array.address + i * this.stride + CHANNELS_OFFSET) / 4] = values + i * row;
    }
    return [array, this.count, this.stride];
  }
}
