// Builds dist/: the command, the library, the browser UI, and every `*.entry.ts` (a program that runs in its own process or thread).
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { buildCommand } from './build-command.mjs';
import { writeNotices } from './build-notices.mjs';
import { buildPackages, COPIED } from './build-packages.mjs';
import { buildRenderer } from './build-renderer.mjs';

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
  format: 'esm',
  splitting: true,
  // For the CommonJS packages that are bundled.
  define: { __dirname: 'import.meta.dirname', __filename: 'import.meta.filename' },
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
});

const packagesMetafile = await buildPackages(common);
const commandMetafiles = await buildCommand(common, version);

await import('./build-kernels.mjs');
const rendererMetafile = await buildRenderer(common);
const web = await import('./build-web.mjs');
await import('./build-schemas.mjs');
writeNotices([metafile, packagesMetafile, ...commandMetafiles, rendererMetafile, web.metafile], Object.keys(COPIED));
if (!process.argv.includes('--no-types')) {
  for (const project of ['.', 'src/web']) {
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', project], { stdio: 'inherit' });
  }
}
