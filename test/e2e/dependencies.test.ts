import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COPIED } from '../../scripts/build-packages.mjs';
import { PROJECT } from '../support/installed.ts';

const read = (path) => readFileSync(join(PROJECT, path), 'utf8');
const { allowScripts, dependencies, devDependencies, scripts } = JSON.parse(read('package.json'));
const IMPORT = /(?:\bfrom |\bimport |\b(?:import|require|resolve|load)\()["']((?:@[\w.-]+\/)?\w[\w.:-]*)[\w./-]*["']/g;
/** Only as esbuild writes one, since the comments and messages of bundled libraries look much the same. */
const BUILT_IMPORT = /(?:^(?:import .*|\}) from |(?:import|require)\()"((?:@[\w.-]+\/)?\w[\w.:-]*)[\w./-]*"/gm;

function codeIn(...folders) {
  const paths = folders.flatMap((folder) =>
    readdirSync(join(PROJECT, folder), { recursive: true }).map((path) => join(folder, path)),
  );
  return paths.filter((path) => /\.([cm]?js|tsx?)$/.test(path) && !/^dist\/(web|types)/.test(path)).map(read);
}

function packagesIn(code, pattern = IMPORT) {
  const names = code.flatMap((text) => [...text.matchAll(pattern)].map(([, name]) => name));
  return new Set(names.filter((name) => !isBuiltin(name)));
}

test('the runtime dependencies are exactly the packages that the built code loads', () => {
  const loaded = packagesIn(codeIn('dist'), BUILT_IMPORT);
  // The queue's libraries can use these, for features that we do not.
  for (const name of ['@valkey/valkey-glide', 'pg', 'supports-color']) loaded.delete(name);
  // Only text, in code that the server's validator could write to a file.
  for (const name of ['ajv', 'ajv-formats']) loaded.delete(name);
  expect([...loaded].sort()).toEqual(Object.keys(dependencies).sort());
});

test('every development dependency is used', () => {
  const imported = packagesIn(codeIn('src', 'scripts', 'test', 'bench'));
  const isUsed = (name) =>
    Object.keys(COPIED).some((path) => path.startsWith(`${name}/`)) ||
    imported.has(name.replace('@types/', '')) ||
    name === '@types/node' ||
    Object.keys(JSON.parse(read(`node_modules/${name}/package.json`)).bin ?? {}).some((program) =>
      Object.values(scripts).some((script) => script.startsWith(`${program} `)),
    );
  expect(Object.keys(devDependencies).filter((name) => !isUsed(name))).toEqual([]);
});

test('an installation brings no development tool, even by way of another package', () => {
  const installed = Object.entries(JSON.parse(read('package-lock.json')).packages)
    .filter(([, { dev }]) => !dev)
    .map(([folder]) => folder.split('node_modules/').at(-1));
  expect(installed).toContain('sharp');
  const tools =
    /^(@biomejs\/|@esbuild\/|@vitest\/|(assemblyscript|binaryen|esbuild|typescript|vite|vitest)$|playwright)/;
  expect(installed.filter((name) => tools.test(name))).toEqual([]);
});

test('installing a clone starts no compiler', () => {
  // npm takes any package in the lock file that has a binding.gyp for one that must be built.
  const folders = Object.keys(JSON.parse(read('package-lock.json')).packages);
  const native = folders.filter((folder) => existsSync(join(PROJECT, folder, 'binding.gyp')));
  expect(native).toContain('node_modules/better-sqlite3');
  for (const folder of native) expect(allowScripts[folder.split('node_modules/').at(-1)], folder).toBe(false);
});

test('what is bundled comes with its licence', () => {
  const notices = read('dist/THIRD-PARTY-NOTICES.txt').split(/^==== /m);
  const copied = ['@fontsource/inter', '@fontsource/unifont', 'Basis Universal', 'better-sqlite3', 'opentype.js'];
  for (const name of [...copied, 'assemblyscript', 'bullmq', 'preact', 'yargs-parser', 'zod']) {
    expect(notices.find((notice) => notice.startsWith(`${name} `))).toMatch(/copyright/i);
  }
});
