// The linter's rules about imports must fire: a pattern that matches nothing passes every file.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from './support/folders.ts';

const ROOT = join(import.meta.dirname, '..');
const ENGINE = 'math base image scene formats backend post render look jobs'.split(' ').map((name) => `engine/${name}`);
const TOP = ['fileio', 'messages', 'repo', 'checkin', 'server', 'cli'];

const importing = (from, target, form = (path) => `import '${path}';`) => [from, form(posix.relative(from, target))];
const pairsOf = (order) => order.flatMap((low, index) => order.slice(index + 1).map((high) => [low, high]));
const PAIRS = [...pairsOf(ENGINE), ...pairsOf(TOP)];

const REFUSED = [
  ...PAIRS.map(([low, high]) => importing(low, `${high}/a.ts`)),
  ...TOP.slice(2).map((folder) => importing('engine/jobs', `${folder}/a.ts`)),
  ...TOP.slice(0, 3).map((folder) => importing(folder, 'engine/types.ts')),
  importing('cli', 'web/a.ts'),
  importing('engine/scene/deep/down', 'engine/post/a.ts', (path) => `export type { A } from '${path}';`),
  importing('engine/scene', 'engine/post/a.ts', (path) => `export const a = () => import('${path}');`),
  importing('engine/scene', 'engine/post/a.ts', (path) => `export type A = typeof import('${path}');`),
  importing('engine/math', 'engine/client.ts'),
  ...['api', 'checkin', 'server', 'cli'].map((folder) => importing(folder, 'engine/math/vector.ts')),
  ['repo', "import { rmSync } from 'node:fs';\nrmSync('a');"],
  ['engine/jobs', "import { writeFile } from 'node:fs/promises';\nawait writeFile('a', '');"],
];
const ALLOWED = [
  ...PAIRS.map(([low, high]) => importing(high, `${low}/a.ts`)),
  ...['types', 'client', 'heavy'].map((entry) => importing('checkin', `engine/${entry}.ts`)),
  ['fileio', "import { rmSync } from 'node:fs';\nrmSync('a');"],
  ['repo', "import { readlinkSync } from 'node:fs';\nreadlinkSync('a');"],
];

test('the linter refuses imports against the order, and writes outside fileio', () => {
  // Where the project lies must not matter.
  const root = join(scratchFolder(), 'src/repo/sq');
  const write = ([folder, code], name) => {
    const path = `src/${folder}/${name}.ts`;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), code);
    return path;
  };
  const refused = REFUSED.map((each, index) => write(each, `refused-${index}`));
  for (const [index, each] of ALLOWED.entries()) write(each, `allowed-${index}`);
  for (const name of ['biome.json', 'scripts/import-order.grit']) cpSync(join(ROOT, name), join(root, name));

  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const words = [biome, 'lint', '--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none', 'src'];
  const { stdout } = spawnSync(process.execPath, words, { cwd: root, encoding: 'utf8' });
  const reported = stdout.replaceAll('\\', '/').matchAll(/^::error .*?file=[^,]*?(src\/(?!repo\/sq)[^,]+)/gm);
  expect(new Set([...reported].map(([, path]) => path))).toEqual(new Set(refused));
});
