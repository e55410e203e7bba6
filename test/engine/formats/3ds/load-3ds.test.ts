import { expect, test } from 'vitest';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { expectCutsRefused, expectDamageSurvived } from '../../../support/damage.ts';
import { expectLanes, squarePng } from '../../../support/looks.ts';
import { corners, load, loadFile, worldCorners } from '../../../support/models.ts';
import { mentions, relinked } from '../../../support/scanners.ts';

const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const longs = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const floats = (...values) => Buffer.from(Float32Array.from(values).buffer);
const name = (words) => Buffer.from(`${words}\0`, 'latin1');
const chunk = (id, ...parts) => Buffer.concat([shorts(id), longs(6 + Buffer.concat(parts).length), ...parts]);

/** Two triangles at a right angle, the first painted and the second mapped. */
function roof({ smoothing = [1, 1], nodes = [] } = {}) {
  const faces = chunk(
    0x4120,
    shorts(2, 0, 1, 2, 0, 0, 3, 1, 0),
    chunk(0x4130, name('paint'), shorts(1, 0)),
    chunk(0x4130, name('wood'), shorts(1, 1)),
    chunk(0x4150, longs(...smoothing)),
  );
  const mesh = chunk(0x4100, chunk(0x4110, shorts(4), floats(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1)), faces);
  const paint = chunk(
    0xafff,
    chunk(0xa000, name('paint')),
    chunk(0xa020, chunk(0x11, Buffer.of(128, 0, 255))),
    chunk(0xa050, chunk(0x30, shorts(25))),
  );
  const wood = chunk(
    0xafff,
    chunk(0xa000, name('wood')),
    chunk(0xa200, chunk(0x30, shorts(100)), chunk(0xa300, name('HÖLZ.PNG'))),
  );
  return chunk(0x4d4d, chunk(0x3d3d, paint, wood, chunk(0x4000, name('roof'), mesh)), chunk(0xb000, ...nodes));
}
const open = (bytes, texture = 'maps/hölz.png') => load({ 'a.3ds': bytes, [texture]: squarePng([255, 0, 0]) });

test('faces wear their materials', async () => {
  const {
    instances: [painted, mapped],
    warnings,
  } = await open(roof());
  expectLanes(painted.material.baseColor, [0.216, 0, 1]);
  expectLanes(mapped.material.baseColor, [1, 0, 0]);
  expect([painted.name, painted.material.opacity, warnings]).toEqual(['roof', 0.75, []]);
});

test.each([
  [
    [1, 3],
    [0, Math.SQRT1_2, Math.SQRT1_2],
  ],
  [
    [1, 2],
    [0, 0, 1],
  ],
  [
    [0, 0],
    [0, 0, 1],
  ],
])('the smoothing groups %j give the normal %j', async (smoothing, normal) => {
  const { instances } = await open(roof({ smoothing }));
  expect(corners(instances[0].geometry, 'normals')[0]).toEqual(normal.map((lane) => expect.closeTo(lane)));
});

test('a second node makes a copy', async () => {
  const node = (x) =>
    chunk(
      0xb002,
      chunk(0xb010, name('roof'), shorts(0, 0, 0xffff)),
      chunk(0xb020, shorts(0, 0, 0, 0, 0), longs(1, 0), shorts(0), floats(x, 0, 0)),
    );
  const points = worldCorners(await open(roof({ nodes: [node(2), node(7)] })));
  expect([points[0], points[3]]).toEqual([
    [0, 0, 0],
    [5, 0, 0],
  ]);
});

test('a publish finds its textures, and can rename them', async () => {
  expect(await mentions('a.3ds', roof())).toEqual(['HÖLZ.PNG']);
  const renamed = await relinked('a.3ds', roof(), [['HÖLZ.PNG', 'deps/a much longer name.png']]);
  const { instances, warnings } = await open(renamed, 'deps/a much longer name.png');
  expect([instances.length, warnings]).toEqual([2, []]);
});

test('damage gives a clear error', async () => {
  await expectCutsRefused(roof(), 'a.3ds', open);
  await expectDamageSurvived(roof(), open);
});

test.skipIf(!hasCorpus)('a real file has all its faces', async () => {
  expect(worldCorners(await loadFile(corpus('more/fels.3ds')))).toHaveLength(3 * 768);
});
