// Plain data. Lengths are in any one unit, times in seconds and angles in radians.

export type Vec3 = [x: number, y: number, z: number];
/** Maps local -Z to forward and +Y to up, as a three.js camera has them. */
export type Quat = [x: number, y: number, z: number, w: number];
/** Two or three numbers, or a vector such as three.js's. */
export type VectorLike = ArrayLike<number> | { x: number; y: number; z?: number };
export type QuatLike = ArrayLike<number> | { x: number; y: number; z: number; w: number };

/** A typed array for each field, with one item's numbers after another's. */
export type Columns<T> = { [Field in keyof T]: Float64Array };

/** Only the position is required. A waypoint's leg runs from it to the next one. */
export interface Waypoint {
  position: VectorLike;
  /** Arrival time. Those that are given must increase. */
  time?: number;
  /** In which the path leaves. */
  direction?: VectorLike;
  /** The path may turn on the spot. */
  corner?: boolean;
  /** Holds the leg straight. */
  straight?: boolean;
  /** Taut and rounded: the corner here is rounded to this radius. */
  turnRadius?: number;
  /** Relaxed: the path must meet this point. */
  pinned?: boolean;
  /** Clothoid: whole turns added here, -2 to 2. */
  winding?: number;
  /** Timed: the side to which the leg bulges. */
  bulge?: 'any' | 'left' | 'right';
  /** Smoothing: how hard the point pulls, > 0. */
  weight?: number;
  /** Positive lowers the right side. */
  roll?: number;
  orientation?: QuatLike;
  /** A keyed point to face. The target glides from one key to the next. */
  lookAt?: VectorLike;
  /** The most speed on the leg. */
  speedLimit?: number;
  /** The leg is driven backwards. */
  reverse?: boolean;
  /** The motion eases to rest here. */
  atRest?: boolean;
  /** Seconds for which it stands here. */
  hold?: number;
  /** Named values to blend along the path, such as `{ fov: 50 }`. */
  channels?: Record<string, number>;
}

/** Positions or waypoints, or a typed array with x, y and z for each point. */
export type Points = readonly (VectorLike | Waypoint)[] | Float64Array | Float32Array;

export interface Sample {
  position: Vec3;
  /** Unit length. */
  tangent: Vec3;
  /** Points to the centre of the turn, and its length is 1 / radius. */
  curvature: Vec3;
}

export interface State extends Sample {
  time: number;
  distance: number;
  speed: number;
  velocity: Vec3;
  acceleration: Vec3;
  orientation: Quat;
}

export interface Closest {
  /** Along the path. */
  distance: number;
  position: Vec3;
  /** From there to the point or ray. */
  gap: number;
}

export interface WaypointEvent {
  waypoint: number;
  time: number;
}

export type Playback = 'once' | 'loop' | 'pingPong';

/** A whole width, half to each side, or the reach to each side. */
export type Width = number | { left: number; right: number };
