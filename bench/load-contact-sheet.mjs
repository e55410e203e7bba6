import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

/** Sheets are drawn by the product's own code, which is not among the library's exports. It is built into `folder`. */
export async function loadContactSheet(folder) {
  const outfile = join(folder, 'contact-sheet.mjs');
  const entryPoints = [join(import.meta.dirname, '../src/engine/image/contact-sheet.ts')];
  await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external' });
  return (await import(pathToFileURL(outfile).href)).contactSheet;
}
