// `npm start`: publishes examples/ into a scratch library, pins, searches, and says where the pictures are.
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const project = join(import.meta.dirname, '..');
const home = join(project, 'scratch', 'tour');
const sheet = join('scratch', 'tour', 'examples.png');

// A Squirrel user's variables would lead the tour into their own repositories.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUIRREL_')));

function sq(...args) {
  console.log(`\n$ sq ${args.map((word) => (word.includes(' ') ? `"${word}"` : word)).join(' ')}`);
  execFileSync(process.execPath, ['dist/sq.cjs', ...args], {
    cwd: project,
    env: { ...env, SQ_HOME: home },
    stdio: 'inherit',
  });
}

rmSync(home, { recursive: true, force: true });
const examples = readdirSync(join(project, 'examples'), { withFileTypes: true }).filter((entry) => entry.isDirectory());
for (const { name } of examples) sq('publish', `examples/${name}`, '-k', 'example', '-n', 'first pass');
sq('pin', 'previs');
sq('show');
sq('search', 'example', '--sheet', sheet);

console.log(`
All the posters are in one picture: ${join(project, sheet)}
Each turntable.webp above plays in a browser. To go on exploring:
  SQ_HOME="${home}" node dist/sq.cjs --help`);
