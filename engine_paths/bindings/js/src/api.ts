// What load() resolves to.
import { shader } from './generated.js';
import { liveObjects } from './handle.js';
import { call } from './marshal.js';
import { heap } from './runtime.js';

export { denoise } from './denoise.js';
export { PathError } from './errors.js';
export {
  connect,
  fitClothoid,
  fitElastica,
  fitQuadratic,
  fitRelaxed,
  fitRounded,
  fitSmooth,
  fitTaut,
  fitTimed,
} from './fit.js';
export { Motion, replan } from './motion.js';
export { OccupancyGrid, occupancyGrid } from './obstacles.js';
export { Frames, join, Lane, Path } from './path.js';
export { loadTrack, Track } from './track.js';

/** The text of track.glsl, to put before a WebGL2 shader's own. */
export const trackGlsl: string = shader;

export function version(): string {
  return call('ep_version');
}

/** The objects not yet freed, and the bytes of the module's memory, which never shrinks. */
export function memoryUse(): { objects: number; bytes: number } {
  return { objects: liveObjects(), bytes: heap().u8.length };
}
