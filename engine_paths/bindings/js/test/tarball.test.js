// The packed tarball, installed outside the checkout, runs the manual and agrees with epaths.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';

import { checkout, CIRCUIT, near, packageFolder } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'engine-paths-'));
after(() => rmSync(folder, { recursive: true }));
const run = (program, args, input) =>
  execFileSync(program, args, { cwd: folder, encoding: 'utf8', input });
const script = (text) => run(process.execPath, ['--input-type=module'], text);

const { version } = JSON.parse(readFileSync(join(packageFolder, 'package.json'), 'utf8'));
writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
run('npm', [
  'install',
  '--offline',
  '--no-audit',
  '--no-fund',
  join(checkout, `build/packages/engine-paths-${version}.tgz`),
]);

test('it has the version of the library, and needs no other package', () => {
  assert.equal(
    script("import { load } from 'engine-paths'; console.log((await load()).version())").trim(),
    version,
  );
});

test('it agrees with epaths to 1e-9', () => {
  writeFileSync(join(folder, 'circuit.csv'), `x,y,z\n${CIRCUIT.join('\n')}\n`);
  const cases = [
    [
      'fitClothoid(points, { closed: true }).motion({ maxSpeed: 20, maxAccel: 4, maxLateralAccel: 8 })',
      '--closed --max-speed 20 --max-accel 4 --max-lateral-accel 8',
    ],
    ["fitTaut(points).motion({ speed: 9, frame: 'bank' })", '--curve taut --speed 9 --frame bank'],
    ['fitRounded(points, { radius: 6 }).motion()', '--curve rounded --radius 6'],
    ['fitSmooth(points, { rms: 2 }).motion()', '--curve smooth --rms 2'],
  ];
  for (const [call, flags] of cases) {
    const table = run(join(checkout, 'build/bin/epaths'), [
      'sample',
      'circuit.csv',
      '--fps',
      '3',
      ...flags.split(' '),
    ]);
    const rows = table
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(',').map(Number));
    const states = JSON.parse(
      script(`import { load } from 'engine-paths';
      const points = ${JSON.stringify(CIRCUIT)};
      const motion = (await load()).${call};
      console.log(JSON.stringify([${rows.map(([time]) => time)}].map((time) => motion.atTime(time))));`),
    );
    assert.ok(rows.length > 20);
    states.forEach((at, i) => {
      near(
        [at.time, at.distance, at.position, at.tangent, at.curvature, at.speed],
        rows[i].slice(0, 12),
      );
      const sign = Math.sign(
        at.orientation.reduce((sum, part, k) => sum + part * rows[i][12 + k], 0),
      );
      near(
        at.orientation.map((part) => sign * part),
        rows[i].slice(12),
      );
    });
  }
});

test("the manual's examples run, and the types hold", () => {
  for (const name of ['three', '@types'])
    symlinkSync(join(packageFolder, 'node_modules', name), join(folder, 'node_modules', name));
  const blocks = [
    ...readFileSync(join(checkout, 'docs/web.md'), 'utf8').matchAll(/^```js\n([^]*?)^```/gm),
  ];
  assert.ok(blocks.length >= 3);
  const manual = blocks.map(([, code]) => code).join('\n');
  script(manual);
  writeFileSync(join(folder, 'manual.ts'), manual);
  copyFileSync(join(packageFolder, 'test/types.ts'), join(folder, 'types.ts'));
  const tsc = join(packageFolder, 'node_modules/typescript/bin/tsc');
  run(process.execPath, [
    tsc,
    '--noEmit',
    '--strict',
    '--target',
    'es2022',
    '--module',
    'nodenext',
    '--types',
    'three',
    'manual.ts',
    'types.ts',
  ]);
});
