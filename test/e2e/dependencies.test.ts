import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/installed.ts';

const read = (path) => readFileSync(join(PROJECT, path), 'utf8');
const { dependencies, devDependencies, scripts } = JSON.parse(read('package.json'));
const IMPORT = /(?:\bfrom |\bimport |\b(?:import|require|resolve|load)\()["']((?:@[\w.-]+\/)?\w[\w.:-]*)[\w./-]*["']/g;

function codeIn(...folders) {
  const paths = folders.flatMap((folder) =>
    readdirSync(join(PROJECT, folder), { recursive: true }).map((path) => join(folder, path)),
  );
  return paths.filter((path) => /\.([cm]?js|tsx?)$/.test(path) && !/^dist\/(web|types)/.test(path)).map(read);
}

function packagesIn(code) {
  const names = code.flatMap((text) => [...text.matchAll(IMPORT)].map(([, name]) => name));
  return new Set(names.filter((name) => !isBuiltin(name)));
}

test('the runtime dependencies are exactly the packages that the built code loads', () => {
  // The paths of fonts are put together at run time.
  const families = read('src/engine/image/fonts.ts').matchAll(/(?:subsets\('|'@fontsource\/)([\w-]+)/g);
  const loaded = new Set([...packagesIn(codeIn('dist')), ...[...families].map(([, name]) => `@fontsource/${name}`)]);
  // A bundled library only names this one, in an error message.
  loaded.delete('@gltf-transform/functions');
  expect([...loaded].sort()).toEqual(Object.keys(dependencies).sort());
});

test('every development dependency is used', () => {
  const imported = packagesIn(codeIn('src', 'scripts', 'test', 'bench'));
  const isUsed = (name) =>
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

test('what is bundled comes with its licence', () => {
  const notices = read('dist/THIRD-PARTY-NOTICES.txt').split(/^==== /m);
  for (const name of ['@fontsource/inter', 'assemblyscript', 'better-sqlite3', 'preact', 'yargs-parser']) {
    expect(notices.find((notice) => notice.startsWith(`${name} `))).toMatch(/copyright/i);
  }
});
