// Installs and builds whatever is missing or older than its source, so that a fresh clone needs one command.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

// Standard output belongs to the caller, such as `npm pack --json`.
const run = (command) => execSync(command, { stdio: ['inherit', process.stderr, 'inherit'] });
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesUnder = (folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path));
const isStale = (product, sources) => sources.some((source) => changedAt(source) > changedAt(product));

// As the `prepare` script this runs at the end of an installation, which must not start another, unless that one left
// the build's tools out: `npm pack` in a fresh clone, or `npm install --global` from Git.
const needsPackages =
  process.env.npm_lifecycle_event === 'prepare'
    ? !existsSync('node_modules/esbuild')
    : isStale('node_modules/.package-lock.json', ['package-lock.json']);
if (needsPackages) {
  console.error('Installing packages.');
  // No package needs its scripts, and an npm that knows no `allowScripts` would start node-gyp for better-sqlite3.
  run('npm ci --include=dev --no-global --no-dry-run --ignore-scripts');
  run('node scripts/install-sqlite.mjs');
}
// The declarations are written last, so they mark a finished build.
if (isStale('dist/types/index.d.ts', ['package-lock.json', ...filesUnder('src'), ...filesUnder('scripts')])) {
  run('node scripts/build.mjs');
}
