// The commands that scripts call in a loop, beside a Node that does nothing.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, measure, measureSq, report, scratch } from './measure.mjs';

const ROUNDS = 21;
const NAMINGS = { 'by URI': ['library:/prop#crate'], 'by name': ['crate'], 'with no URI': [] };

const [home, cwd] = [scratch('commands/home'), scratch('commands/crate')];
const sq = (...args) => measureSq(home, args, { cwd });
for (const name of ['a.txt', 'b.txt', 'c.txt']) {
  writeFileSync(join(cwd, name), name);
  await sq('publish', '.', '-u', 'library:/prop#crate', '-k', 'wood', '--preview', 'none');
}

// Every pin is really moved, so each is flushed, and the next look-up by name has that change to take in.
let pins = 0;
const contenders = { node: () => measure([process.execPath, '-e', '0']) };
for (const [naming, uri] of Object.entries(NAMINGS)) {
  contenders[`sq pin ${naming}`] = () => sq('pin', 'previs', ...uri, '-v', String(1 + (pins++ % 2)));
  contenders[`sq path ${naming}`] = () => sq('path', ...uri);
  contenders[`sq show ${naming}`] = () => sq('show', ...uri);
}
spawnSync('sync');
const { node, ...commands } = await alternate(contenders, ROUNDS);
const milliseconds = (seconds) => `${(seconds * 1000).toFixed(0)} ms`;
for (const [name, { seconds }] of Object.entries(commands)) {
  const detail = `${milliseconds(seconds)} against ${milliseconds(node.seconds)}`;
  report(`${name}, to node -e 0`, seconds / node.seconds, { atMost: 2, detail });
}
rmSync(scratch('commands'), { recursive: true });
