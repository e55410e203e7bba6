// Builds the command so that it starts quickly: CommonJS bundles, their bytecode, and dist/sq.cjs to run them.
import { chmodSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { condensedIn } from './build-packages.mjs';
import { rehearse, writeBundle } from './bundles.mjs';

const BUNDLES = 'src/cli/bundles';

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
  // This one has only a related match.
  ['search', 'licence', 'text'],
];

/** Returns esbuild's account of each bundle. */
export async function buildCommand(common, version) {
  const options = {
    ...common,
    format: 'cjs',
    plugins: [condensedIn('./packages')],
    define: { 'import.meta.dirname': '__dirname', SQ_VERSION: JSON.stringify(version) },
  };
  const metafiles = await Promise.all(
    readdirSync(BUNDLES).map((file) =>
      // The condition chooses among the `imports` of package.json.
      writeBundle(basename(file, '.ts'), { ...options, entryPoints: [join(BUNDLES, file)], conditions: ['command'] }),
    ),
  );
  const entryPoints = { german: 'src/messages/de/index.ts', 'digest-worker': 'src/repo/store/digest-worker.ts' };
  const supported = { 'dynamic-import': false };
  await build({ ...options, entryPoints, supported, outdir: 'dist', outExtension: { '.js': '.cjs' } });
  const banner = { js: '#!/usr/bin/env node' };
  await build({ ...options, entryPoints: ['src/cli/launch.ts'], outfile: 'dist/sq.cjs', banner });
  chmodSync('dist/sq.cjs', 0o755);
  saveCommandBytecode();
  return metafiles;
}

/** `target` may name another `dist` folder, and the `node` that will run it. */
export function saveCommandBytecode(target = {}) {
  const home = mkdtempSync(join(tmpdir(), 'sq-build-'));
  try {
    for (const words of REHEARSALS) {
      try {
        rehearse('sq.cjs', words, { ...target, env: { SQ_HOME: home } });
      } catch (error) {
        // An older Node may lack its addon. The build is good all the same.
        if (!String(error.stderr).includes('This needs SQLite')) throw error;
      }
    }
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
