import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');

/** Runs a module whose imports are TypeScript files under src/, and gives its exports. */
export async function loadSource(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: join(root, 'src') },
    bundle: true,
    write: false,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    packages: 'external',
    // It is an ES module, whose default export a `require` would miss.
    alias: { earcut: createRequire(import.meta.url).resolve('earcut') },
    define: { 'import.meta.dirname': JSON.stringify(join(root, 'dist')) },
  });
  const module = {};
  new Function('module', 'require', outputFiles[0].text)(module, createRequire(import.meta.url));
  return module.exports;
}
