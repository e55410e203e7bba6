// `dist/sq.cjs`. It runs the bundled command from the bytecode that the build saved, because parsing the bundle takes
// as long as starting Node. Another release of Node finds no bytecode of its own, and parses as usual.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { OWN_BUNDLES } from './bundles.ts';

const folder = import.meta.dirname;
const bundle = OWN_BUNDLES.get(process.argv[2]) ?? 'command';
const filename = join(folder, `${bundle}.cjs`);
export const bytecode = join(folder, `${bundle}-${process.version}-${process.platform}-${process.arch}.bytecode`);

/** Exported for the build, which saves its bytecode. The bundle is all ASCII. */
export const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});
script.runInThisContext()(require, folder, filename);
