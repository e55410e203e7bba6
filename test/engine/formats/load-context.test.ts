import { expect, test } from 'vitest';
import { AssetFiles } from '../../../src/engine/base/asset-files.ts';
import { createLoadContext } from '../../../src/engine/formats/load-context.ts';
import { scratchFolder } from '../../support/folders.ts';
import { listFiles, pixelAt, plainPng } from '../../support/images.ts';

function open(tree, options = {}) {
  const warnings = [];
  const files = new AssetFiles(listFiles(scratchFolder(tree)));
  return { ...createLoadContext(files, { onWarning: (warning) => warnings.push(warning), ...options }), warnings };
}

test('finds a texture however its path was written, and decodes it once for each role', async () => {
  const { texture, warnings } = open({ 'maps/wood 1é.png': await plainPng([1, 2, 3]) });
  const ask = (written, role = 'color') => texture({ written, from: 'crate.mtl' }, role);
  const image = await ask('maps/wood 1é.png');
  expect(pixelAt(image, 0, 0)).toEqual([1, 2, 3, 255]);
  for (const written of ['C:\\My Maps\\wood 1é.png', '.\\MAPS\\Wood 1É.PNG', 'wood 1e\u0301.png'])
    expect(await ask(written)).toBe(image);
  expect((await ask('wood 1é.png', 'data')).colorSpace).toBe('linear');
  expect(warnings).toEqual([]);
});

test('a missing or broken texture gives one warning, and nothing outside the asset is read', async () => {
  const outside = `${scratchFolder({ 'other.png': await plainPng([1, 2, 3]) })}/other.png`;
  const { texture, warnings } = open({ 'broken.png': 'not a picture' });
  for (const written of [outside, outside, 'broken.png'])
    expect(await texture({ written, from: 'a.mtl' }, 'color')).toBeUndefined();
  expect(warnings).toEqual([
    expect.stringContaining(outside),
    expect.stringMatching(/broken\.png.*not in any image format/),
  ]);
});

test('textures are reduced to what the preview can show', async () => {
  const bytes = await plainPng([9, 9, 9], 2048, 64);
  const load = (options) => open({}, options).texture({ name: 'a', bytes }, 'color');
  expect(await load({ size: 64 })).toMatchObject({ width: 1024, height: 32 });
  expect(await load({ size: 64, quality: 'draft' })).toMatchObject({ width: 64, height: 2 });
  expect(await load({ size: 2048 })).toMatchObject({ width: 2048, height: 64 });
});

test('past the budget, later textures get less', async () => {
  const bytes = await plainPng([9, 9, 9], 2048, 2);
  const { texture } = open({});
  const images = await Promise.all(
    Array.from({ length: 40 }, () => texture({ name: 'a', bytes: Buffer.from(bytes) }, 'data')),
  );
  expect(images.map(({ width }) => width)).toEqual([...Array(32).fill(1024), ...Array(8).fill(512)]);
});

test('UDIM tiles keep their numbers, up to 1999', async () => {
  const { udimTiles, warnings } = open({
    't/a.1001.png': await plainPng([1, 0, 0]),
    't/a.1999.png': await plainPng([2, 0, 0]),
    't/a.2000.png': '',
  });
  const tiles = await udimTiles({ written: 't/a.<UDIM>.png', from: 'a.usda' }, 'color');
  expect([...tiles].map(([number, image]) => [number, image.pixels[0]])).toEqual([
    [1001, 1],
    [1999, 2],
  ]);
  expect((await udimTiles({ written: 'b.<UDIM>.png', from: 'a.usda' }, 'color')).size).toBe(0);
  expect(warnings).toEqual([expect.stringContaining('b.<UDIM>.png')]);
});
