// Builds dist/: the command, the library, the browser UI, and every `*.entry.ts` (a program that runs in its own process or thread).
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { buildCommand } from './build-command.mjs';
import { writeNotices } from './build-notices.mjs';
import { buildRenderer } from './build-renderer.mjs';
import { copyPackageFiles } from './package-files.mjs';

process.chdir(join(import.meta.dirname, '..'));
const { dependencies, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  external: Object.keys(dependencies),
  metafile: true,
  logLevel: 'warning',
};

const programs = readdirSync('src', { recursive: true })
  .filter((path) => path.endsWith('.entry.ts'))
  .map((path) => ({ in: join('src', path), out: basename(path, '.entry.ts') }));
const libraries = [
  { in: 'src/index.ts', out: 'index' },
  { in: 'src/fileio/index.ts', out: 'fileio' },
];

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  ...common,
  entryPoints: [...libraries, ...programs],
  // As a hundred separate modules, zod takes 50 ms of every check-in of a look file.
  external: common.external.filter((name) => name !== 'zod'),
  format: 'esm',
  splitting: true,
  // For the CommonJS packages that are bundled.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
});

copyPackageFiles();
const commandMetafiles = await buildCommand(common, version);

await import('./build-kernels.mjs');
const rendererMetafile = await buildRenderer(common);
const web = await import('./build-web.mjs');
await import('./build-schemas.mjs');
writeNotices([metafile, ...commandMetafiles, rendererMetafile, web.metafile]);
if (!process.argv.includes('--no-types')) {
  for (const project of ['.', 'src/web']) {
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', project], { stdio: 'inherit' });
  }
}
