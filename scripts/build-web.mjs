// Builds the browser UI into dist/web: one page, and a script, a style sheet, fonts and an icon named by their hashes.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { build } from 'esbuild';

/** What index.html names, and the kind of file that each becomes. */
const SOURCES = { 'main.tsx': '.js', 'styles/main.css': '.css', 'icon.svg': '.svg' };

export const { metafile } = await build({
  entryPoints: Object.keys(SOURCES).map((source) => `src/web/${source}`),
  tsconfig: 'src/web/tsconfig.json',
  bundle: true,
  minify: true,
  format: 'esm',
  // The 3D viewer's library is fetched only by those who use it.
  splitting: true,
  target: ['chrome123', 'firefox120', 'safari17.5'],
  loader: { '.woff2': 'file', '.svg': 'copy' },
  outdir: 'dist/web',
  entryNames: '[name]-[hash]',
  publicPath: '/ui',
  metafile: true,
  logLevel: 'warning',
});

const built = new Map(
  Object.keys(metafile.outputs)
    .filter((path) => /^(main|icon)-/.test(basename(path)))
    .map((path) => [extname(path), `/ui/${basename(path)}`]),
);
let page = readFileSync('src/web/index.html', 'utf8');
for (const [source, extension] of Object.entries(SOURCES)) page = page.replaceAll(`./${source}`, built.get(extension));
writeFileSync('dist/web/index.html', page);
