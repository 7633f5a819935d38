// A crowd that the GPU moves: each frame uploads one number, the time.
import { trackGlsl } from 'engine-paths';
import { trackTexture } from 'engine-paths/three';
import * as THREE from 'three';

const vertexShader = `${trackGlsl}
uniform highp usampler2D track;
uniform vec3 origin;
uniform float laps;
uniform float duration;
uniform float roadWidth;
out vec3 colour;

void main() {
    // Irrational steps spread any number of agents evenly, along the lap and across the road.
    vec2 spread = fract(float(gl_InstanceID) * vec2(0.6180340, 0.7548777));
    EpPose pose = ep_track_pose(track, ep_track_tick_at_time(track, (laps + spread.x) * duration));
    vec3 local = position + vec3((spread.y - 0.5) * 0.7 * roadWidth, 0.6, 0.0);
    vec3 world = origin + pose.position + ep_rotate(pose.orientation, local);
    float light = 0.7 + 0.3 * ep_rotate(pose.orientation, normal).y;
    colour = light * mix(vec3(0.25, 0.85, 1.0), vec3(0.65, 1.0, 0.6), spread.y);
    gl_Position = projectionMatrix * viewMatrix * vec4(world, 1.0);
}`;

const fragmentShader = `in vec3 colour;
void main() { gl_FragColor = vec4(colour, 1.0); }`;

/** @param {number} roadWidth */
export function makeAgents(roadWidth) {
  const dart = new THREE.ConeGeometry(0.6, 2.2, 4).rotateX(-Math.PI / 2); // Its tip is -Z: forward.
  const geometry = new THREE.InstancedBufferGeometry();
  geometry.setIndex(dart.index).attributes = dart.attributes;
  const uniforms = {
    track: new THREE.Uniform(/** @type {THREE.Texture | null} */ (null)),
    origin: new THREE.Uniform(new THREE.Vector3()),
    laps: new THREE.Uniform(0),
    duration: new THREE.Uniform(1),
    roadWidth: new THREE.Uniform(roadWidth),
  };
  const mesh = new THREE.Mesh(
    geometry,
    new THREE.ShaderMaterial({ uniforms, vertexShader, fragmentShader }),
  );
  mesh.frustumCulled = false; // Only the shader knows where they are.
  return {
    mesh,
    /** @param {import('engine-paths').Track} track */
    setTrack(track) {
      uniforms.track.value?.dispose();
      uniforms.track.value = trackTexture(track);
      uniforms.origin.value.fromArray(track.origin);
      uniforms.duration.value = track.duration;
    },
    /** @param {number} count @param {number} laps */
    update(count, laps) {
      geometry.instanceCount = count;
      uniforms.laps.value = laps;
    },
  };
}
