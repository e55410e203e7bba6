// Builds the browser UI into dist/web: one page, and a script, a style sheet, fonts and an icon named by their hashes.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { build } from 'esbuild';

export const { metafile } = await build({
  entryPoints: ['src/web/main.tsx', 'src/web/styles/main.css', 'src/web/icon.svg'],
  tsconfig: 'src/web/tsconfig.json',
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['chrome123', 'firefox120', 'safari17.5'],
  loader: { '.woff2': 'file', '.svg': 'copy' },
  outdir: 'dist/web',
  entryNames: '[name]-[hash]',
  publicPath: '/ui',
  metafile: true,
  logLevel: 'warning',
});

const built = new Map(Object.keys(metafile.outputs).map((path) => [extname(path), `/ui/${basename(path)}`]));
const page = readFileSync('src/web/index.html', 'utf8').replace(/\.\/[\w/]+(\.\w+)/g, (_, extension) =>
  built.get(extension === '.tsx' ? '.js' : extension),
);
writeFileSync('dist/web/index.html', page);
