// Puts into dist/ the little that sq needs of some large packages, so that users need not install those.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { loadSource } from './load-source.mjs';

const { FONT_FILES } = await loadSource("export * from './engine/image/font-files.ts';");
const fonts = Object.values(FONT_FILES).flat();

/** Files and folders in node_modules, and where in dist/ they go. One whose new name ends in .gz is compressed. */
export const COPIED = {
  'better-sqlite3/prebuilds': 'sqlite',
  'occt-import-js/dist/occt-import-js.js': 'occt/occt-import-js.js',
  'occt-import-js/dist/occt-import-js.wasm': 'occt/occt-import-js.wasm.gz',
  'occt-import-js/dist/license.occt.txt': 'occt/license.occt.txt',
  'opentype.js/dist/opentype.min.js': 'packages/opentype.cjs',
  'three/examples/jsm/libs/basis/basis_transcoder.js': 'basis/basis_transcoder.js',
  'three/examples/jsm/libs/basis/basis_transcoder.wasm': 'basis/basis_transcoder.wasm',
  ...Object.fromEntries(fonts.map((path) => [path, `fonts/${basename(path)}`])),
};

/** Few runs of a command need these, so each is one file beside the command's bundles, which stay small. */
const CONDENSED = ['@gltf-transform/core', '@gltf-transform/extensions', 'bullmq', 'htmlparser2', 'ioredis', 'zod'];

const nameOf = (name) => name.replace('@', '').replace('/', '-');

/** An esbuild plugin for a CommonJS file that finds the condensed packages in `folder`. */
export const condensedIn = (folder) => ({
  name: 'condensed-packages',
  setup({ onResolve }) {
    onResolve({ filter: /^[@\w]/ }, ({ path, kind }) =>
      CONDENSED.includes(path) && kind !== 'entry-point'
        ? { path: `${folder}/${nameOf(path)}.cjs`, external: true }
        : undefined,
    );
  },
});

/** Returns esbuild's account of the condensed packages. */
export async function buildPackages(common) {
  for (const [from, to] of Object.entries(COPIED)) {
    cpSync(join('node_modules', from), join('dist', to), { recursive: true });
    if (to.endsWith('.gz')) writeFileSync(join('dist', to), gzipSync(readFileSync(join('dist', to))));
  }
  const { metafile } = await build({
    ...common,
    entryPoints: CONDENSED.map((name) => ({ in: name, out: nameOf(name) })),
    format: 'cjs',
    minifyWhitespace: true,
    outdir: 'dist/packages',
    outExtension: { '.js': '.cjs' },
    plugins: [condensedIn('.')],
  });
  return metafile;
}
