// What looks like a file or a folder to an SMB client may be a link on the server.
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { on, scenario } from '../scenario.ts';
import { CRATE, expectIntact, expectPins, expectVersions } from '../studio.ts';

const whereLinksAreHidden = on('links-then-samba');

scenario("gc keeps a user's own thumbnails", whereLinksAreHidden, ({ ann, bob, crate }) => {
  ann.publishCrate(1);
  ann.write({ 'sketch.png': 'my sketch' });
  ann.ok('add-thumbnails', '-u', CRATE, '-t', 'sketch.png');
  bob.ok('gc');
  expect(readFileSync(join(crate, '.v0001/thumbnails/poster.png'), 'utf8')).toBe('my sketch');
});

scenario('nothing is removed through links that a person or a kill left', whereLinksAreHidden, (studio) => {
  const { ann, bob, crate, root } = studio;
  ann.publishCrate(1, '--pin', 'final');
  ann.publishCrate(2);
  ann.publishCrate(3);
  for (const entry of ['FINAL', '.FINAL']) {
    rmSync(join(crate, entry));
    symlinkSync(join(crate, entry.replace('FINAL', 'v0001')), join(crate, entry));
  }
  symlinkSync('./v0003', join(crate, '.sq-tmp-killed'));
  const photos = join(root, '../photos');
  mkdirSync(photos, { mode: 0o777 });
  writeFileSync(join(photos, 'oak.txt'), 'oak');
  symlinkSync(photos, join(crate, 'v0002/photos'));

  bob.ok('pin', 'final', `${CRATE}@3`);
  bob.ok('delete-version', `${CRATE}@2`);
  bob.ok('gc');
  expectVersions(crate, [1, 3]);
  expect(readFileSync(join(photos, 'oak.txt'), 'utf8')).toBe('oak');
  expectPins(ann, { FINAL: 3, LATEST: 3 });
  expectIntact(ann);
});

scenario("a version's folder is no pin, where letter case is ignored", on('exfat'), ({ bob, crate }) => {
  bob.publishCrate(1);
  expect(bob.fails('delete-pin', 'v0001', CRATE)).toContain('has no pin');
  expect(existsSync(join(crate, '.v0001'))).toBe(true);
  expectVersions(crate, [1]);
});
