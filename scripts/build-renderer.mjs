// Builds the rendering process and its threads. It runs them once, so dist/kernels.wasm must be there.
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'esbuild';
import { rehearse, writeBundle } from './bundles.mjs';

const PROGRAMS = {
  'preview-process': 'src/engine/jobs/process/launch.ts',
  'preview-watchdog': 'src/engine/jobs/process/watchdog.ts',
  'render-thread': 'src/engine/backend/runtime/render-thread.ts',
};
const REHEARSED = 'examples/shaders/marble.shader.json';
const MEGABYTES = 8192;

/** Returns esbuild's account of the bundle. */
export async function buildRenderer(common) {
  const options = { ...common, format: 'cjs', define: { 'import.meta.dirname': '__dirname' } };
  await build({ ...options, entryPoints: PROGRAMS, outdir: 'dist', outExtension: { '.js': '.cjs' } });
  const metafile = await writeBundle('renderer', {
    ...options,
    entryPoints: ['src/engine/jobs/process/main.ts'],
    // The `main` of jsonc-parser finds its parts at run time.
    mainFields: ['module', 'main'],
    plugins: [{ name: 'tuned-sharp', setup: useTunedSharp }],
  });
  saveRendererBytecode();
  return metafile;
}

/** Whichever module loads sharp first, it comes with the rendering process's settings. */
function useTunedSharp({ onResolve }) {
  const path = resolve('src/engine/jobs/process/tuned-sharp.ts');
  onResolve({ filter: /^sharp$/ }, ({ importer }) => (importer === path ? undefined : { path }));
}

/** Plays the parent's part, for one tiny preview. */
export function saveRendererBytecode(target = {}) {
  const path = basename(REHEARSED);
  const job = {
    name: path,
    files: [{ path, location: resolve(REHEARSED), size: statSync(REHEARSED).size }],
    links: [],
    plan: { kind: 'shader', previewer: 'look-shader', files: [path] },
    settings: { size: 16, frames: 1, quality: 'draft', background: 'studio', up: 'auto' },
  };
  const andThen = `process.send = ({ type, result }) => type === 'progress' || process.exit(result?.status === 'rendered' ? 0 : 1);
    process.emit('message', ${JSON.stringify({ job, language: 'en' })});`;
  rehearse('preview-process.cjs', [process.pid, MEGABYTES], { ...target, andThen });
}
