// Batches against three.js's getPointAt, interleaved in one run. Prints the least CPU time of each.
import { load } from 'engine-paths';
import { PathCurve } from 'engine-paths/three';
import { CatmullRomCurve3, Vector3 } from 'three';

const ep = await load();
const SAMPLES = 100_000;
const ROUNDS = 15;

const points = Array.from({ length: 50 }, (_, i) => {
  const angle = (2 * Math.PI * i) / 50;
  const radius = 300 + 60 * Math.sin(5 * angle);
  return new Vector3(radius * Math.cos(angle), 10 * Math.sin(3 * angle), radius * Math.sin(angle));
});
const theirs = new CatmullRomCurve3(points, true);
const ours = new PathCurve(points, true, ep.fitClothoid);
const track = ours.path.bake();
const fractions = Float64Array.from({ length: SAMPLES }, (_, i) => (i * 0.6180339887) % 1);
const distances = fractions.map((u) => u * track.length);
const [position, tangent] = [0, 1].map(() => new Float32Array(3 * SAMPLES));
const scratch = new Vector3();

/** @type {Record<string, () => unknown>} */
const cases = {
  'CatmullRomCurve3.getPointAt': () => {
    for (let i = 0; i < SAMPLES; ++i)
      theirs.getPointAt(fractions[i], scratch).toArray(position, 3 * i);
  },
  'Track.atDistances, positions': () => track.atDistances(distances, { position }),
  'Track.atDistances, and tangents': () => track.atDistances(distances, { position, tangent }),
  'Path.sampleMany, exact': () => ours.path.sampleMany(distances),
  'PathCurve.getPointAt, singly': () => {
    for (let i = 0; i < SAMPLES; ++i)
      ours.getPointAt(fractions[i], scratch).toArray(position, 3 * i);
  },
};
const best = Object.values(cases).map(() => Infinity);
for (let round = 0; round < ROUNDS; ++round) {
  Object.values(cases).forEach((work, i) => {
    const started = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(started);
    best[i] = Math.min(best[i], (user + system) / 1000);
  });
}
Object.keys(cases).forEach((name, i) => {
  const each = ((1e6 * best[i]) / SAMPLES).toFixed(1);
  console.log(
    `${name.padEnd(34)}${each.padStart(7)} ns${(best[0] / best[i]).toFixed(2).padStart(8)} x`,
  );
});
