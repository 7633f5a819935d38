// The example page and track.glsl in Chromium. Screenshots go to build/web/.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { after, test } from 'node:test';

import { chromium } from 'playwright-core';

import { serve } from '../scripts/serve.js';
import { checkout } from './support.js';

const { server, url } = await serve(0);
const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  args: ['--enable-unsafe-swiftshader'], // WebGL in software, where there is no GPU.
});
after(async () => {
  await browser.close();
  server.close();
});

const page = await browser.newPage({ viewport: { width: 1100, height: 640 } });
const errors = [];
page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
page.on('pageerror', (error) => errors.push(String(error)));
await page.goto(url);

const nextFrames = () =>
  page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
const screenshot = (name) => page.screenshot({ path: join(checkout, `build/web/${name}.png`) });
const status = () => page.locator('#status').textContent();

test('a drag changes the path, every curve fits, and the camera rides', async () => {
  await page.getByText('fastest lap').waitFor();
  await screenshot('example');
  const before = await status();
  const [x, y] = await page.evaluate(() => {
    const { x, y } = window.example.curve.points[1].clone().project(window.example.overview);
    return [((1 + x) * innerWidth) / 2, ((1 - y) * innerHeight) / 2];
  });
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 20, y - 110, { steps: 3 });
  await page.mouse.up();
  await nextFrames();
  const { moved, gap } = await page.evaluate(() => {
    const { curve } = window.example;
    return { moved: 40 - curve.points[1].z, gap: curve.path.closest(curve.points[1]).gap };
  });
  assert.ok(moved > 10 && gap < 1e-6, `it moved ${moved}, and is ${gap} from the path`);
  await screenshot('dragged');

  const seen = new Set([before, await status()]);
  for (const curve of ['clothoid', 'rounded', 'relaxed']) {
    await page.selectOption('#curve', curve);
    await nextFrames();
    seen.add(await status());
  }
  assert.equal(
    [...seen].filter((text) => text.includes('fastest lap')).length,
    5,
    [...seen].join('\n'),
  );

  await page.getByRole('button').click();
  await nextFrames();
  const height = await page.evaluate(
    () => window.example.curve.path.closest(window.example.rider.position).gap,
  );
  assert.ok(Math.abs(height - 3) < 0.01);
  await screenshot('ride');
  assert.deepEqual(errors, []);
});

/** Runs in the page. Reads the shader's poses back, and gives their greatest errors from the exact motion. */
function shaderErrors() {
  const { ep } = window.example;
  const COUNT = 20000;
  const points = Array.from({ length: 400 }, (_, i) => {
    const angle = (2 * Math.PI * i) / 400;
    const radius = 300 + 40 * Math.sin(23 * angle);
    return {
      position: [5e5 + radius * Math.cos(angle), radius * Math.sin(angle), 9 * Math.sin(7 * angle)],
      channels: { lap: Math.cos(angle) },
    };
  });
  const motion = ep.fitClothoid(points, { closed: true }).motion({ speed: 15, frame: 'bank' });
  const track = motion.bake();
  const distances = Float64Array.from(
    { length: COUNT },
    (_, i) => ((i * 0.6180339887) % 1) * track.length,
  );

  const gl = document.createElement('canvas').getContext('webgl2');
  const program = gl.createProgram();
  const vertex = `${ep.trackGlsl}
    uniform highp usampler2D track;
    in uint tick;
    out vec4 place, orientation;
    void main() {
      EpPose pose = ep_track_pose(track, tick);
      place = vec4(pose.position, ep_track_channel(track, 0, tick));
      orientation = pose.orientation;
    }`;
  // The fragment shader has the text too, and no default precision of its own.
  for (const [kind, text] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, `${ep.trackGlsl} void main() {}`],
  ]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, `#version 300 es\n${text}`);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS))
      throw new Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
  }
  gl.transformFeedbackVaryings(program, ['place', 'orientation'], gl.INTERLEAVED_ATTRIBS);
  gl.linkProgram(program);
  gl.useProgram(program);

  const { data, width, height } = track.gpuTexture();
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texImage2D(
    gl.TEXTURE_2D,
    0,
    gl.RGBA32UI,
    width,
    height,
    0,
    gl.RGBA_INTEGER,
    gl.UNSIGNED_INT,
    data,
  );
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
    gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(
    gl.ARRAY_BUFFER,
    Uint32Array.from(distances, (at) => track.gpuTick(at)),
    gl.STATIC_DRAW,
  );
  gl.vertexAttribIPointer(0, 1, gl.UNSIGNED_INT, 0, 0);
  gl.enableVertexAttribArray(0);
  const output = new Float32Array(8 * COUNT);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, gl.createBuffer());
  gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, output, gl.STATIC_READ);
  gl.enable(gl.RASTERIZER_DISCARD);
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.POINTS, 0, COUNT);
  gl.endTransformFeedback();
  gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, output);

  const worst = { position: 0, angle: 0, channel: 0, rows: height };
  const { origin } = track;
  distances.forEach((distance, i) => {
    const got = output.subarray(8 * i);
    const { position, orientation } = motion.atDistance(distance);
    const chord = (sign) => Math.hypot(...orientation.map((part, k) => part + sign * got[4 + k]));
    worst.position = Math.max(
      worst.position,
      Math.hypot(...position.map((part, k) => part - origin[k] - got[k])),
    );
    worst.angle = Math.max(worst.angle, 2 * Math.min(chord(1), chord(-1)));
    worst.channel = Math.max(
      worst.channel,
      Math.abs(got[3] - motion.channelAtDistance('lap', distance)) / 2,
    );
  });
  return worst;
}

test("the WebGL2 shader is within the Track's tolerances of the exact motion", async (t) => {
  const worst = await page.evaluate(shaderErrors);
  t.diagnostic(JSON.stringify(worst));
  assert.ok(worst.position <= 1e-3 && worst.angle <= 1e-3 && worst.channel <= 1e-3);
  assert.ok(worst.rows > 1);
  assert.deepEqual(errors, []);
});
