// What the command and the rendering process share to start quickly: CommonJS bundles, and their saved bytecode.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

/** Writes `dist/NAME.cjs` for src/fileio/run-bundle.ts, and returns esbuild's account of it. */
export async function writeBundle(name, options) {
  const { outputFiles, metafile } = await build({
    ...options,
    // `import()` becomes `require()`, which spares starting Node's loader for ES modules.
    supported: { 'dynamic-import': false },
    // The launcher runs the file as it is, and calls the function.
    banner: { js: '(function (require, __dirname, __filename) {' },
    footer: { js: '})' },
    minifyWhitespace: true,
    minifySyntax: true,
    write: false,
  });
  // esbuild escapes strings, but not regular expressions.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(`dist/${name}.cjs`, outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
  return metafile;
}

/** Runs a launcher, then the code in `andThen`, and saves the bytecode of every function that was called. */
export function rehearse(launcher, words, { node = process.execPath, dist = 'dist', env = {}, andThen = '' }) {
  const program = `const { script, bytecode } = require(process.argv[1]);
    process.on('exit', () => fs.writeFileSync(bytecode, script.createCachedData()));
    ${andThen}`;
  // Nothing of the user's environment is passed on: it could name their own repositories.
  execFileSync(node, ['-e', program, '--', resolve(dist, launcher), ...words], { env, stdio: 'pipe' });
}
