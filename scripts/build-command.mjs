// Builds the command so that it starts quickly: CommonJS bundles, their bytecode, and dist/sq.cjs to run them.
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { rehearse, writeBundle } from './bundles.mjs';
import { loadSource } from './load-source.mjs';

/** The English catalogue, with each area's import turned into a getter. */
function lazyEnglish() {
  const index = readFileSync(join(import.meta.dirname, '../src/messages/en/index.ts'), 'utf8');
  const imports = index.matchAll(/^import \{ (\w+) \} from '\.\/(.+)';/gm);
  const getter = ([, area, file]) => `get ${area}() { return require('./src/messages/en/${file}').${area}; }`;
  return `export const english = { ${[...imports].map(getter)} };`;
}

/** Small modules that stand in for those that every command would otherwise spend milliseconds on. */
const STAND_INS = {
  // The real one also loads yargs's layout and translation code.
  'yargs/helpers': "export { default as Parser } from 'yargs-parser';",
  // The real one tries a dozen places for better-sqlite3's addon.
  bindings: "module.exports = () => require('better-sqlite3/build/Release/better_sqlite3.node');",
  // The real one makes every message, and a command needs a few.
  './en/index.ts': lazyEnglish(),
  // The real one is loaded when somebody asks for German.
  './de/index.ts': "export const german = new Proxy({}, { get: (_, area) => require('./german.cjs').german[area] });",
};

const standIns = {
  name: 'stand-ins',
  setup(bundler) {
    const namespace = 'stand-in';
    bundler.onResolve({ filter: /^(yargs\/helpers|bindings|\.\/(en|de)\/index\.ts)$/ }, ({ path }) => ({
      path,
      namespace,
    }));
    bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: STAND_INS[path], resolveDir: '.' }));
  },
};

/** Leaves the other commands, and all that only they use, out of a bundle. */
const onlyCommand = (name) => ({
  name: 'only-command',
  setup(bundler) {
    bundler.onLoad({ filter: /[/\\]cli[/\\]commands[/\\]/ }, ({ path }) =>
      basename(path, '.ts') === name ? undefined : { contents: '' },
    );
  },
});

/** V8 compiles a function when it is first called, so the bytecode is saved after the commands that are run most. */
const REHEARSALS = [
  ['publish', 'LICENSE', '-k', 'text', '--preview', 'none'],
  ['publish', 'LICENSE', '--preview', 'none'],
  // This one runs from the bundle of all commands.
  ['list-assets'],
  ['pin', 'first', 'LICENSE@1'],
  ['path', 'LICENSE@first'],
  ['pin', 'first'],
  ['show', 'LICENSE'],
  ['pin', 'second', 'library:/other#LICENSE'],
  // It follows a change, so that the code that catches the cache up is saved too.
  ['search', 'license', 'text', 'kind:other'],
];

/** Returns esbuild's account of each bundle. */
export async function buildCommand(common, version) {
  const options = {
    ...common,
    format: 'cjs',
    define: { 'import.meta.dirname': '__dirname', SQ_VERSION: JSON.stringify(version) },
  };
  const { OWN_BUNDLES } = await loadSource("export * from './cli/bundles.ts';");
  const metafiles = await Promise.all([
    bundle('command', options, []),
    ...[...new Set(OWN_BUNDLES.values())].map((name) => bundle(name, options, [onlyCommand(name)])),
  ]);
  const entryPoints = { german: 'src/messages/de/index.ts', 'digest-worker': 'src/repo/store/digest-worker.ts' };
  const supported = { 'dynamic-import': false };
  await build({ ...options, entryPoints, supported, outdir: 'dist', outExtension: { '.js': '.cjs' } });
  const banner = { js: '#!/usr/bin/env node' };
  await build({ ...options, entryPoints: ['src/cli/launch.ts'], outfile: 'dist/sq.cjs', banner });
  chmodSync('dist/sq.cjs', 0o755);
  saveBytecode();
  return metafiles;
}

function bundle(name, options, plugins) {
  return writeBundle(name, {
    ...options,
    entryPoints: ['src/cli/main.ts'],
    external: [...options.external.filter((dependency) => dependency !== 'better-sqlite3'), '*.node', './german.cjs'],
    plugins: [standIns, ...plugins],
  });
}

function saveBytecode() {
  const home = mkdtempSync(join(tmpdir(), 'sq-build-'));
  try {
    for (const words of REHEARSALS) rehearse('dist/sq.cjs', words, { env: { SQ_HOME: home } });
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
