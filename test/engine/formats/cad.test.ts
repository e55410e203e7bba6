import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { expectCutsRefused } from '../../support/damage.ts';
import { PROJECT } from '../../support/installed.ts';
import { load, loadFile, refusal, worldCorners } from '../../support/models.ts';

const cube = (extension) =>
  readFileSync(join(PROJECT, 'node_modules/occt-import-js/test/testfiles/cube-10x10mm', `Cube 10x10.${extension}`));

test.each(['stp', 'igs'])('a cube in %s is 10 mm a side, and not black', async (extension) => {
  const scene = await load({ [`a.${extension}`]: Buffer.concat([Buffer.from('\ufeff'), cube(extension)]) });
  const xs = worldCorners(scene).map(([x]) => x);
  expect([xs.length / 3, Math.max(...xs) - Math.min(...xs), scene.up]).toEqual([12, 10, 'z']);
  expect(Math.max(...[scene.instances[0].material.baseColor].flat())).toBeGreaterThan(0.1);
});

test.each(['stp', 'igs'])('a cut %s gives a clear error', async (extension) => {
  const read = (bytes) => load({ [`a.${extension}`]: bytes });
  await expectCutsRefused(cube(extension), `a.${extension}`, read, 4);
  await expect(read('v 0 0 0')).rejects.toMatchObject(refusal('bad-file', /not in the (STEP|IGES) format/));
});

test.skipIf(!hasCorpus)('an assembly has its parts in their colours', async () => {
  const { instances } = await loadFile(corpus('more/as1-oc-214.stp'));
  expect([instances.length, new Set(instances.map(({ material }) => material)).size]).toEqual([18, 5]);
});
