// Does what docs/tutorial.md tells its reader to do, for its test and for its pictures.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './example-library.mjs';

/**
 * Works in `folder`/work, a copy of examples/, with the library in `folder`/home. Of the page's blocks, `sh` is run,
 * `jsonc` is saved under the name in its first line, `diff` is applied, and `text` is what the block before it prints.
 * Returns each `sh` block with what it `printed`, and what the page `promised`. Throws if a command fails.
 */
export async function followTutorial(folder) {
  const work = join(folder, 'work');
  cpSync(join(PROJECT, 'examples'), work, { recursive: true });
  const page = readFileSync(join(PROJECT, 'docs/tutorial.md'), 'utf8');
  const steps = [];
  let here = work;
  for (const [, language, block] of page.matchAll(/^```(\w*)\n(.*?)^```/gms)) {
    const lines = block.trimEnd().split('\n');
    if (language === 'jsonc') writeFileSync(join(here, lines[0].replace('// ', '')), block);
    else if (language === 'diff') applyEdit(here, lines);
    else if (language === 'text') steps.at(-1).promised = lines;
    else if (language !== 'sh') throw new Error(`The tutorial has a block that nothing checks:\n${block}`);
    else {
      let printed = '';
      for (const line of lines) {
        if (line.startsWith('cd ')) here = join(here, line.slice(3));
        else printed += await run(line, here, join(folder, 'home'));
      }
      steps.push({ commands: block, printed, promised: [] });
    }
  }
  return steps;
}

/** The first line names the file. The others begin with a space, or with `-` or `+` for what goes or comes. */
function applyEdit(work, [heading, ...lines]) {
  const file = join(work, heading.replace('# ', ''));
  const [before, after] = ['+', '-'].map((other) =>
    lines.flatMap((line) => (line[0] === other ? [] : line.slice(1))).join('\n'),
  );
  const content = readFileSync(file, 'utf8');
  if (!content.includes(before)) throw new Error(`${file} does not hold:\n${before}`);
  writeFileSync(file, content.replace(before, after));
}

/** Only double quotes group words, since they alone do so in every shell. */
async function run(line, cwd, home) {
  const [program, ...args] = [...line.matchAll(/"([^"]*)"|(\S+)/g)].map(([, quoted, word]) => quoted ?? word);
  if (program !== 'sq') throw new Error(`Not an sq command: ${line}`);
  const env = { PATH: process.env.PATH, SQ_HOME: home, BROWSER: 'true' };
  const child = spawn(process.execPath, [join(PROJECT, 'dist/sq.cjs'), ...args], { cwd, env });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (printed += chunk));
  // The reader presses Ctrl-C.
  if (args[0] === 'serve') child.stdout.once('data', () => child.kill('SIGINT'));
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`${line} ended with ${status}:\n${printed}`);
  return printed;
}
