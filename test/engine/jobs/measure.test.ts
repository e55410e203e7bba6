import { expect, test } from 'vitest';
import { measure } from '../../../src/engine/jobs/measure.ts';
import { scratchFolder } from '../../support/folders.ts';
import { listFiles } from '../../support/images.ts';

test('a sound model with nothing in it is within any budget, and a damaged one is reported', async () => {
  const tree = { 'empty.usda': '#usda 1.0\ndef Scope "Looks" {}\n', 'damaged.glb': 'glTF' };
  const models = Object.keys(tree).map((path) => ({ path, needed: ['triangles'] }));
  const found = await measure({ files: listFiles(scratchFolder(tree)), links: [], models, images: [], language: 'en' });
  expect(found.unreadable).toEqual([{ needed: 'triangles', reason: expect.stringContaining('damaged.glb') }]);
});
