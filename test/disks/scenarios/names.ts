import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readTree } from '../../support/disk.ts';
import { on, onEachKind, scenario } from '../scenario.ts';
import { CRATE, expectIntact, expectVersions, freelancer } from '../studio.ts';

const whereCaseIsIgnored = on('exfat', 'samba', 'windows');

scenario('a change of case is a rename', onEachKind, ({ bob, crate }) => {
  bob.write({ 'crate/Wood.txt': 'old', 'crate/Tex/bark.txt': 'old bark' });
  bob.publish('crate', '-u', CRATE);
  rmSync(join(bob.folder, 'crate'), { recursive: true });
  bob.write({ 'crate/wood.txt': 'new', 'crate/tex/bark.txt': 'new bark' });
  bob.publish('crate', '-u', CRATE);

  expectVersions(crate, [1], () => ({ 'Wood.txt': 'old', 'Tex/bark.txt': 'old bark' }));
  expectVersions(crate, [2], () => ({ 'wood.txt': 'new', 'tex/bark.txt': 'new bark' }));
  expect(readTree(join(crate, 'LATEST'))).toEqual({ 'wood.txt': 'new', 'tex/bark.txt': 'new bark' });
  expectIntact(bob);
});

scenario('two files that the disk takes for one are refused by name', whereCaseIsIgnored, ({ bob, crate }) => {
  const author = freelancer();
  author.write({ 'crate/Wood.txt': 'upper', 'crate/wood.txt': 'lower' });
  author.publish('crate', '-u', CRATE);
  bob.ok('add-repo', '-d', author.repository, '--name', 'linux');
  const bothNames = /Wood\.txt.*wood\.txt|wood\.txt.*Wood\.txt/s;

  expect(bob.fails('get', 'linux:/prop#crate', '-o', join(bob.disk, 'delivery'), '--force')).toMatch(bothNames);
  const { status, stdout, stderr } = bob.run('push', bob.repository, 'linux:');
  expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(bothNames)]);
  expect(existsSync(join(crate, 'v0001'))).toBe(false);
});

scenario('an asset that is spelled in two ways is one asset', whereCaseIsIgnored, ({ bob, crate }) => {
  bob.publishCrate(1);
  bob.write({ 'model.txt': 'model 2' });
  bob.publish('model.txt', '-u', 'studio:/Prop#CRATE');
  expectVersions(crate, [1, 2]);
  expect(bob.json('search', 'crate')).toMatchObject([{ uri: CRATE, latest: 2 }]);
});

scenario('a name that the disk refuses is an error', whereCaseIsIgnored, ({ bob, root }) => {
  bob.write({ 'model.txt': 'model' });
  const { status, stderr } = bob.run('publish', 'model.txt', '-u', 'studio:/prop#why?', '--preview', 'none', {
    timeout: 60_000,
  });
  expect([1, 2]).toContain(status);
  expect(stderr).toContain('why?');
  expect(stderr).not.toContain('fault in sq');
  expect(readdirSync(root, { recursive: true }).filter((path) => path.includes('why'))).toEqual([]);
});

scenario('names that Windows forbids cost it only those files', on('windows'), ({ bob }) => {
  const forbidden = ['shot 10:30.txt', 'what?.txt', 'aux.txt', 'dot.', 'back\\slash.txt'];
  const author = freelancer();
  author.write(Object.fromEntries(['fine.txt', ...forbidden].map((name) => [`crate/${name}`, name])));
  const warnings = author.publish('crate', '-u', CRATE).warnings.join('\n');
  expect(warnings).toContain('Windows');
  for (const name of forbidden) expect(warnings).toContain(JSON.stringify(name));

  bob.ok('add-repo', '-d', author.repository, '--name', 'linux');
  const { stdout, stderr } = bob.run('get', 'linux:/prop#crate', '-o', 'delivery');
  expect(readTree(join(bob.folder, 'delivery'))).toEqual({ 'fine.txt': 'fine.txt' });
  for (const name of forbidden) expect(stdout + stderr).toContain(JSON.stringify(name));
  expect(stdout + stderr).not.toContain('damaged');
  expect(bob.json('show', 'linux:/prop#crate').files).toHaveLength(forbidden.length + 1);
});
