// Compiled and not run: what the types must take, and what they must refuse.
import { load, type MotionOptions, type Vec3 } from 'engine-paths';

const ep = await load();
using path = ep.fitTaut([[0, 0], { x: 1, y: 2 }, { position: [4, 2, 0], corner: true }]);
export const position: Vec3 = path.sample(1).position;
export const options: MotionOptions = { maxSpeed: 3, frame: 'bank' };
export const floats: Float32Array = path.bake().atTimes([1]).orientation;

// @ts-expect-error: an option of another curve.
ep.fitTaut([], { rms: 1 });
// @ts-expect-error: no such frame.
path.motion({ frame: 'tilted' });
