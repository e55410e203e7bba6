import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { leftovers, readTree } from '../../support/disk.ts';
import { everywhere, on, scenario } from '../scenario.ts';
import { CRATE, expectIntact, expectPins, expectVersions } from '../studio.ts';

scenario('racing writers each get a version of their own', everywhere, async ({ ann, bob, crate, root, setUp }) => {
  const writers = Array.from({ length: setUp.bob.isWindows ? 6 : 12 }, (_, writer) => writer);
  const ends = await Promise.all(
    writers.map((writer) => {
      const sq = writer % 2 ? ann : bob;
      sq.write({ [`${writer}.txt`]: `from ${writer}` });
      return sq.start(['publish', `${writer}.txt`, '-u', CRATE, '-k', `k${writer}`, '--preview', 'none', '--json'])
        .ended;
    }),
  );
  for (const { status, stderr } of ends) expect(status, stderr).toBe(0);

  const versions = ends.map(({ stdout }) => JSON.parse(stdout).version);
  expect(versions.toSorted((a, b) => a - b)).toEqual(writers.map((writer) => writer + 1));
  const filesOf = (version) =>
    Object.fromEntries(
      writers.filter((writer) => versions[writer] <= version).map((writer) => [`${writer}.txt`, `from ${writer}`]),
    );
  expectVersions(crate, versions, filesOf);
  expect(readTree(join(crate, 'LATEST'))).toEqual(filesOf(writers.length));
  expect(ann.json('show', CRATE).keywords).toEqual(writers.map((writer) => `K${writer}`).sort());
  expect(readFileSync(join(crate, '.metadata/log'), 'utf8').match(/in version: /g)).toHaveLength(writers.length);
  expectIntact(bob);
  expect(leftovers(root)).toEqual([]);
});

for (const file of ['.metadata/asset.json', '.metadata/keywords', '.LATEST', 'LATEST/model.txt']) {
  scenario(
    `a publish waits for a program that is reading ${file}`,
    on('samba', 'windows'),
    async ({ ann, bob, crate }) => {
      ann.publishCrate(1, '-k', 'wood');
      const signal = join(ann.folder, 'is-open');
      const reader = ann.startNode(
        join(import.meta.dirname, '../hold-open.cjs'),
        join(ann.crate, file),
        join(crate, '.metadata/.lock'),
        signal,
      );
      await vi.waitFor(() => expect(existsSync(signal)).toBe(true), 60_000);

      bob.publishCrate(2, '-k', 'prop');
      expect(await reader.ended).toMatchObject({ status: 0 });
      expectVersions(crate, [1, 2]);
      expectPins(bob, { LATEST: 2 });
      expect(readFileSync(join(crate, '.metadata/keywords'), 'utf8')).toBe('PROP\nWOOD\n');
    },
  );
}
