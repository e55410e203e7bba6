import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/folders.ts';
import { PROJECT } from '../support/installed.ts';
import { user } from '../support/sq.ts';

const WHAT_TO_INSTALL = /This needs SQLite.*Install (Node 22|sq again)/s;

/** A user whose installation has no addon, as after `npm install --ignore-scripts` on Node 20. */
function userWithoutSqlite(files) {
  const app = scratchFolder();
  const filter = (path) => !/[/\\](sqlite|types)$/.test(path);
  for (const path of ['dist', 'package.json'])
    cpSync(join(PROJECT, path), join(app, path), { recursive: true, filter });
  symlinkSync(join(PROJECT, 'node_modules'), join(app, 'node_modules'));
  return user(files, { command: [process.execPath, join(app, 'dist/sq.cjs')] });
}

test('storing and fetching need no SQLite', () => {
  const sq = userWithoutSqlite({ 'crate/a.txt': 'one' });
  sq.publish('crate', '-u', 'props/box');
  sq.write({ 'crate/a.txt': 'two' });
  // The asset is found by where it was published from, and then by its name in any case.
  expect(sq.publish('crate')).toMatchObject({ uri: 'library:/props#box', version: 2 });
  sq.ok('pin', 'previs', 'BOX@1');
  expect(readFileSync(join(sq.ok('path', 'box@previs').trim(), 'a.txt'), 'utf8')).toBe('one');
  sq.ok('get', 'box', '-o', 'got');
  expect(readFileSync(join(sq.folder, 'got/a.txt'), 'utf8')).toBe('two');
  expect(sq.fails('show', 'bxo')).toContain('library:/props#box');
  for (const command of ['show box', 'verify', 'repair']) sq.ok(...command.split(' '));
  expect(existsSync(join(sq.home, 'cache')) ? readdirSync(join(sq.home, 'cache')) : []).toEqual([]);
});

test('what needs the cache says what to install, and nothing is deleted on a guess', () => {
  const sq = userWithoutSqlite({ 'a.txt': 'one' });
  const withSqlite = user({}, { cwd: sq.folder, env: { SQ_HOME: sq.home } });
  for (const content of ['one', 'two', 'three']) {
    sq.write({ 'a.txt': content });
    sq.publish('a.txt');
  }
  withSqlite.ok('delete-version', 'a@1');

  const refused = ['search a', 'list-assets', 'used-by a', 'update-repo-caches', 'delete-version a@2', 'collapse a'];
  for (const command of refused) expect(sq.fails(...command.split(' ')), command).toMatch(WHAT_TO_INSTALL);
  expect(sq.json('gc')).toMatchObject({ versions: 0, files: 0, warnings: [expect.stringMatching(WHAT_TO_INSTALL)] });
  expect(JSON.parse(sq.run('doctor', '--json').stdout).setup.search.detail).toMatch(WHAT_TO_INSTALL);

  withSqlite.ok('restore', 'a@1');
  expect(withSqlite.json('list-assets')).toMatchObject([{ versions: [1, 2, 3] }]);
});
