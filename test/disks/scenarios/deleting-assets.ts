import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { everywhere, exceptTheSlowest, on, scenario } from '../scenario.ts';
import { CRATE, expectIntact, expectPins, expectVersions } from '../studio.ts';

scenario('a deleted asset comes back whole, packed versions and all', everywhere, ({ ann, bob, crate }) => {
  ann.publishCrate(1, '--pin', 'previs');
  ann.publishCrate(2);
  ann.publishCrate(3);
  ann.ok('pack', `${CRATE}@2`);

  bob.ok('delete-asset', CRATE);
  expect(existsSync(crate)).toBe(false);
  expect(ann.json('search', 'crate')).toEqual([]);
  ann.ok('gc');
  ann.ok('restore', CRATE);
  bob.ok('unpack', CRATE);
  expectVersions(crate, [1, 2, 3]);
  expectPins(bob, { LATEST: 3, PREVIS: 1 });
  expectIntact(bob);
});

scenario('emptying the trash spares the content that another asset shares', exceptTheSlowest, ({ ann, bob, root }) => {
  ann.publishCrate(1, '--pin', 'previs');
  ann.publishCrate(2);
  ann.ok('copy', CRATE, 'box');

  bob.ok('delete-asset', CRATE);
  expect(bob.json('trash', '--empty', '--yes')).toMatchObject({ removed: [CRATE], warnings: [] });
  expect(ann.json('trash')).toEqual([]);
  expectVersions(join(root, 'prop/box'), [1, 2]);
  expectIntact(ann);
});

scenario(
  'emptying the trash never empties a folder that somebody has linked to',
  on('ext4', 'links-then-samba'),
  ({ ann, bob, crate, root }) => {
    ann.publishCrate(1);
    const sketches = join(root, '../sketches');
    mkdirSync(sketches);
    writeFileSync(join(sketches, 'idea.txt'), 'the only copy');
    symlinkSync(sketches, join(crate, 'v0001/sketches'));

    bob.ok('delete-asset', CRATE);
    // A client that sees the link removes it, and one that sees a folder keeps the asset.
    bob.run('trash', '--empty', '--yes');
    expect(ann.json('search', 'crate')).toEqual([]);
    expect(readFileSync(join(sketches, 'idea.txt'), 'utf8')).toBe('the only copy');
  },
);
