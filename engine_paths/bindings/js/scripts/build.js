// Builds dist/: the WebAssembly module, the JavaScript with its types, and the shader.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { parseHeader } from './header.js';

const here = fileURLToPath(new URL('..', import.meta.url));
const checkout = join(here, '../../..');
const work = join(checkout, 'build/wasm');

/** @param {string} program @param {string[]} args */
const run = (program, ...args) => execFileSync(program, args, { cwd: here, stdio: 'inherit' });
/** @param {string} file */
const read = (file) => readFileSync(file, 'utf8');

/** Leaves an unchanged file alone, so that nothing is rebuilt. @param {string} file @param {string[]} lines */
function generate(file, lines) {
  const text = lines.join('\n') + '\n';
  if (!existsSync(file) || read(file) !== text) writeFileSync(file, text);
}

const { structs, enums, functions } = parseHeader(
  read(join(checkout, 'engine_paths/include/engine_paths/engine_paths.h')),
);
const shader = join(checkout, 'shaders/track.glsl');

mkdirSync(work, { recursive: true });
generate(
  join(work, 'exports.txt'),
  Object.keys(functions).map((name) => `-Wl,--export=${name}`),
);
generate(join(work, 'layout.cpp'), [
  '#include "engine_paths/engine_paths.h"',
  ...Object.entries(structs).flatMap(([struct, { size, fields }]) => [
    `static_assert(sizeof(${struct}) == ${size});`,
    ...fields.map(
      ({ name, offset }) => `static_assert(offsetof(${struct}, ${name}) == ${offset});`,
    ),
  ]),
  ...enums.flatMap((names) => names.map((name, value) => `static_assert(${name} == ${value});`)),
]);
generate(join(here, 'src/generated.ts'), [
  '// Written by scripts/build.js from engine_paths.h and track.glsl.',
  'export interface Field { name: string; type: string; count: number; offset: number }',
  'export interface Struct { size: number; align: number; fields: Field[] }',
  'export interface Signature { returns: string; takes: { type: string; name: string }[] }',
  `export type FunctionName = ${Object.keys(functions)
    .map((name) => `'${name}'`)
    .join(' | ')};`,
  `export const structs: Record<string, Struct> = ${JSON.stringify(structs)};`,
  `export const enums: string[][] = ${JSON.stringify(enums)};`,
  `export const functions: Record<FunctionName, Signature> = ${JSON.stringify(functions)};`,
  `export const shader: string = ${JSON.stringify(read(shader))};`,
]);

run(
  'cmake',
  '-S',
  'wasm',
  '-B',
  work,
  '-G',
  'Ninja',
  '-DCMAKE_BUILD_TYPE=Release',
  '--toolchain',
  join(here, 'wasm/toolchain.cmake'),
);
run('cmake', '--build', work, '--parallel', String(availableParallelism()));

rmSync(join(here, 'dist'), { recursive: true, force: true });
run(process.execPath, 'node_modules/typescript/bin/tsc');
copyFileSync(join(work, 'engine_paths.wasm'), join(here, 'dist/engine_paths.wasm'));
copyFileSync(shader, join(here, 'dist/track.glsl'));
copyFileSync(join(checkout, 'LICENSE'), join(here, 'dist/LICENSE'));
// The notices of what is compiled into the module, where the system has them.
for (const name of ['libglm-dev', 'wasi-libc', 'libc++-19-dev-wasm32']) {
  const notice = `/usr/share/doc/${name}/copyright`;
  if (existsSync(notice)) copyFileSync(notice, join(here, `dist/LICENSE.${name}`));
}
