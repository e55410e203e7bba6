import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { contents, snapshot } from '../support/snapshot.ts';
import { user } from '../support/sq.ts';

function unpacked() {
  const sq = user();
  execFileSync('tar', ['xzf', corpus('squirrel-repo.tar.gz'), '-C', sq.root]);
  const root = join(sq.root, 'studio');
  const before = snapshot(root);
  sq.ok('add-repo', '-d', root);
  return { sq, root, before, crate: join(root, 'asset/prop/crate') };
}

describe.skipIf(!hasCorpus)('a repository that Squirrel wrote', () => {
  test('shows in full, and reading changes nothing', () => {
    const { sq, root, before, crate } = unpacked();
    expect(sq.json('show', 'studio://asset/prop/crate')).toMatchObject({
      uri: 'studio:/asset/prop#crate',
      versions: [1, 2],
      pins: { LATEST: 2, PREVIS: 1 },
      lockedPins: expect.arrayContaining(['LATEST', 'PREVIS']),
      keywords: ['LOW_POLY', 'WOOD'],
      metadata: { POLYCOUNT: '1200', SHOW: 'a=b' },
    });
    const shown = {
      'la -k wood': 'crate',
      lk: 'LOW_POLY',
      lm: 'POLYCOUNT',
      'lan crate': 'A crate.',
      'lvn crate -v 2': 'Darker wood.',
      'lt crate': '.v0002/thumbnails/crate.2.jpg',
      'search darker': 'crate',
      'dl crate': '20/01/2022 10:00:00 artist: Set PREVIS pin to point to version 1\n',
      'lr -i': root,
      ldr: 'studio',
    };
    for (const [line, part] of Object.entries(shown)) expect(sq.ok(...line.split(' ')), line).toContain(part);
    for (const line of ['lmr', 'lcp', 'urc', 'verify', 'stats', 'freeze previs', 'gc --dry-run']) {
      sq.ok(...line.split(' '));
    }
    sq.ok('get', 'crate@previs', '-o', 'out');
    expect(contents(join(sq.folder, 'out'))).toEqual(contents(join(crate, 'v0001')));
    expect(snapshot(root)).toEqual(before);
  });

  test('shares its old files with new versions', () => {
    const { sq, crate } = unpacked();
    sq.ok('get', 'crate@1', '-o', 'out');
    expect(sq.publish('out', '-u', 'crate')).toMatchObject({ version: 3, bytesStored: 0 });
    expect(basename(realpathSync(join(crate, 'v0003/tex/wood.txt')))).toBe('wood.sqv0001.txt');
    expect(readdirSync(join(crate, '.data'))).toHaveLength(3);
  });

  test("gets previews where it has none, and keeps the user's thumbnails", () => {
    const { sq, crate } = unpacked();
    const own = snapshot(join(crate, '.v0002'));
    const rendered = sq.json('preview', '--missing', '--size', 32, '--frames', 2);
    expect(rendered).toMatchObject([{ version: 1, preview: { status: 'rendered' } }]);
    sq.ok('gc');
    expect(snapshot(join(crate, '.v0002'))).toEqual(own);
    expect(readFileSync(sq.json('lt', 'crate').poster)).toHaveLength(291);
  });

  test('has versions deleted, restored and collected', () => {
    const { sq, crate } = unpacked();
    const [first, second] = ['v0001', 'v0002'].map((name) => contents(join(crate, name)));
    expect(sq.fails('dv', 'crate@1')).toContain('PREVIS');
    sq.ok('dv', 'crate@2');
    sq.ok('restore', 'crate');
    expect(contents(join(crate, 'LATEST'))).toEqual(second);
    sq.ok('dv', 'crate@2');
    sq.ok('gc');
    expect(readdirSync(join(crate, '.data')).sort()).toEqual(['crate.sqv0001.obj', 'wood.sqv0001.txt']);
    expect(contents(join(crate, 'LATEST'))).toEqual(first);
    sq.write({ 'new.txt': 'new' });
    expect(sq.publish('new.txt', '-u', 'crate')).toMatchObject({ version: 3, carried: 2 });
  });

  test('is copied and moved, and a lock file from before still reproduces', () => {
    const { sq, crate } = unpacked();
    const [first, picture] = [
      contents(join(crate, 'v0001')),
      readFileSync(join(crate, '.v0002/thumbnails/crate.2.jpg')),
    ];
    sq.ok('freeze', 'previs');
    sq.ok('make-repo', 'show');
    for (const [command, to] of [
      ['copy', 'show:/set#chest'],
      ['move', '/asset/veh#box'],
    ]) {
      const { uri, path } = sq.json(command, 'crate', to);
      expect(contents(join(path, 'PREVIS'))).toEqual(first);
      expect(readFileSync(join(path, `.v0002/thumbnails/${basename(path)}.2.jpg`))).toEqual(picture);
      expect(sq.json('show', uri)).toMatchObject({ keywords: ['LOW_POLY', 'WOOD'], preview: { status: 'own' } });
    }
    sq.ok('verify');
    sq.ok('get', '--from', 'previs.lock', '-o', 'out');
    expect(contents(join(sq.folder, 'out/studio/asset/prop/crate'))).toEqual(first);
  });
});
