// Draggable points, a banked road, agents on its fastest lap, and a camera that rides with them.
import { load, PathError } from 'engine-paths';
import { PathCurve, toGeometry } from 'engine-paths/three';
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

import { makeAgents } from './agents.js';

const ep = await load();

const ROAD_WIDTH = 7;
const EYE_HEIGHT = 3;
/** More gravity than Earth's makes the banking gentle. @type {import('engine-paths').MotionOptions} */
const LAP = { maxSpeed: 30, maxAccel: 6, maxLateralAccel: 9, frame: 'bank', gravity: 25 };
/** @type {Record<string, import('engine-paths/three').Fitter>} */
const FITTERS = {
  taut: ep.fitTaut,
  clothoid: ep.fitClothoid,
  rounded: ep.fitRounded,
  relaxed: (points, options) => ep.fitRelaxed(points, { ...options, within: 8, radius: 40 }),
};
const START = [
  [-55, 2, 28],
  [-5, 2, 40],
  [48, 4, 32],
  [62, 10, -8],
  [30, 16, -36],
  [4, 10, -6],
  [-28, 4, -34],
  [-62, 2, -14],
];

const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector('canvas'));
const [curveChoice, agentCount, rideButton, status] = ['curve', 'agents', 'ride', 'status'].map(
  (id) => /** @type {HTMLInputElement} */ (document.getElementById(id)),
);

const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
const scene = new THREE.Scene();
scene.background = new THREE.Color(0x10151c);
scene.fog = new THREE.Fog(0x10151c, 160, 420);
const tiles = new THREE.DataTexture(
  Uint8Array.from([255, 205, 205, 255].flatMap((v) => [v, v, v, 255])),
  2,
  2,
);
tiles.wrapS = tiles.wrapT = THREE.RepeatWrapping;
tiles.repeat.set(40, 40);
tiles.needsUpdate = true;
const ground = new THREE.Mesh(
  new THREE.PlaneGeometry(1200, 1200).rotateX(-Math.PI / 2),
  new THREE.MeshBasicMaterial({ color: 0x1c2733, map: tiles }),
);
scene.add(new THREE.HemisphereLight(0xffffff, 0x202838, 2.5), ground);

const overview = new THREE.PerspectiveCamera(42, 1, 1, 2000);
const rider = new THREE.PerspectiveCamera(70, 1, 0.3, 2000);
overview.position.set(-18, 105, 115);

const road = new THREE.Mesh(
  undefined,
  new THREE.MeshLambertMaterial({ color: 0x66778f, side: THREE.DoubleSide }),
);
const line = new THREE.Mesh(undefined, new THREE.MeshBasicMaterial({ color: 0xe6ebf2 }));
const agents = makeAgents(ROAD_WIDTH);
const knob = new THREE.SphereGeometry(1.8);
const orange = new THREE.MeshLambertMaterial({ color: 0xffb347 });
const handles = START.map((position) => {
  const handle = new THREE.Mesh(knob, orange);
  handle.position.fromArray(position);
  return handle;
});
scene.add(road, line, agents.mesh, ...handles);

// The curve reads the handles' own vectors, as a CatmullRomCurve3 would.
const curve = new PathCurve(
  handles.map((handle) => handle.position),
  true,
);
/** @type {import('engine-paths').Motion} */
let lap;
let edited = true;
let riding = false;

/** @param {THREE.Mesh} mesh @param {THREE.BufferGeometry} geometry */
function reshape(mesh, geometry) {
  mesh.geometry.dispose();
  mesh.geometry = geometry;
}

// What this replaces is simply dropped: the package frees it.
function rebuild() {
  curve.fitter = FITTERS[curveChoice.value];
  try {
    const motion = curve.path.motion(LAP);
    agents.setTrack(motion.bake({ tolerance: 0.01, angleTolerance: 0.01 }));
    reshape(road, toGeometry(curve.path.ribbon({ width: ROAD_WIDTH, frames: motion.frames() })));
    reshape(line, new THREE.TubeGeometry(curve, 400, 0.12, 5, true));
    lap = motion;
    status.value = `${curve.getLength().toFixed(1)} m, fastest lap ${lap.duration.toFixed(1)} s`;
    status.className = '';
  } catch (error) {
    if (!(error instanceof PathError)) throw error;
    status.value = error.message; // The last good road stays.
    status.className = 'error';
  }
}

const pointer = new THREE.Raycaster();
/** @type {{ handle: THREE.Object3D, plane: THREE.Plane, vertical: boolean } | null} */
let drag = null;

/** Aims `pointer`, and returns the handle under it. @param {PointerEvent} event */
function pick({ offsetX, offsetY }) {
  const place = new THREE.Vector2(
    (2 * offsetX) / canvas.clientWidth - 1,
    1 - (2 * offsetY) / canvas.clientHeight,
  );
  pointer.setFromCamera(place, overview);
  return riding ? undefined : pointer.intersectObjects(handles)[0]?.object;
}

// Before the orbit controls listen, so that they can be switched off for a drag.
canvas.addEventListener('pointerdown', (event) => {
  const handle = pick(event);
  if (!handle) return;
  const normal = event.shiftKey
    ? pointer.ray.direction.clone().setY(0).normalize()
    : new THREE.Vector3(0, 1, 0);
  drag = {
    handle,
    plane: new THREE.Plane().setFromNormalAndCoplanarPoint(normal, handle.position),
    vertical: event.shiftKey,
  };
  orbit.enabled = false;
  canvas.setPointerCapture(event.pointerId);
});
canvas.addEventListener('pointermove', (event) => {
  canvas.style.cursor = pick(event) || drag ? 'grab' : '';
  const to = drag && pointer.ray.intersectPlane(drag.plane, new THREE.Vector3());
  if (!drag || !to) return;
  if (drag.vertical) drag.handle.position.y = Math.max(to.y, 1);
  else drag.handle.position.copy(to).clampScalar(-300, 300);
  edited = true;
});
canvas.addEventListener('lostpointercapture', () => {
  drag = null;
  orbit.enabled = !riding;
});
const orbit = new OrbitControls(overview, canvas);
orbit.target.set(-18, 0, 0);
orbit.maxPolarAngle = Math.PI / 2;
orbit.update();

curveChoice.addEventListener('change', () => (edited = true));
rideButton.addEventListener('click', () => {
  riding = !riding;
  orbit.enabled = !riding;
  for (const handle of handles) handle.visible = !riding;
  rideButton.ariaPressed = String(riding);
  rideButton.textContent = riding ? 'Back to the overview' : 'Ride the camera';
});

function resize() {
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setSize(innerWidth, innerHeight);
  for (const camera of [overview, rider]) {
    camera.aspect = innerWidth / innerHeight;
    camera.updateProjectionMatrix();
  }
}
addEventListener('resize', resize);
resize();

// Progress is kept in laps, so that nothing jumps when an edit changes the lap's time.
let laps = 0;
let before = 0;
renderer.setAnimationLoop((now) => {
  if (edited) rebuild();
  edited = false;
  laps = (laps + (now - before) / 1000 / lap.duration) % 1;
  before = now;
  agents.update(Number(agentCount.value), laps);

  const { position, orientation } = lap.atTime(laps * lap.duration);
  rider.position.fromArray(position);
  rider.quaternion.fromArray(orientation);
  rider.translateY(EYE_HEIGHT);
  renderer.render(scene, riding ? rider : overview);
});

// For the browser's console, and the test.
Object.assign(window, { example: { ep, curve, overview, rider } });
