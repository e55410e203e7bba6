// Builds dist/: the command, the library, and every `*.entry.ts` (a program that runs in its own process or thread).
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

process.chdir(join(import.meta.dirname, '..'));
const { dependencies, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  external: Object.keys(dependencies),
  logLevel: 'warning',
};

const programs = readdirSync('src', { recursive: true })
  .filter((path) => path.endsWith('.entry.ts'))
  .map((path) => ({ in: join('src', path), out: basename(path, '.entry.ts') }));
const libraries = [
  { in: 'src/index.ts', out: 'index' },
  { in: 'src/fileio/index.ts', out: 'fileio' },
].filter((entry) => existsSync(entry.in));

rmSync('dist', { recursive: true, force: true });
await build({
  ...common,
  entryPoints: [...libraries, ...programs],
  format: 'esm',
  splitting: true,
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
});

// One CommonJS file starts about 10 ms sooner than the same code as modules.
if (existsSync('src/cli/main.ts')) {
  await build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    format: 'cjs',
    outfile: 'dist/sq.cjs',
    minifyWhitespace: true,
    minifySyntax: true,
    banner: { js: '#!/usr/bin/env node' },
    define: { 'import.meta.dirname': '__dirname', SQ_VERSION: JSON.stringify(version) },
  });
  chmodSync('dist/sq.cjs', 0o755);
}

if (existsSync('scripts/build-kernels.mjs')) await import('./build-kernels.mjs');
if (!process.argv.includes('--no-types')) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
}
