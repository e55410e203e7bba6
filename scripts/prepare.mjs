// Installs and builds whatever is missing or older than its source, so that a fresh clone needs one command.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesUnder = (folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path));
const isStale = (product, sources) => sources.some((source) => changedAt(source) > changedAt(product));

if (isStale('node_modules/.package-lock.json', ['package-lock.json'])) {
  console.error('Installing packages. SQLite may have to be compiled, which takes a minute or two.');
  execSync('npm ci --include=dev', { stdio: 'inherit' });
}
// The declarations are written last, so they mark a finished build.
if (isStale('dist/types/index.d.ts', ['package-lock.json', ...filesUnder('src'), ...filesUnder('scripts')])) {
  execSync('npm run build', { stdio: 'inherit' });
}
