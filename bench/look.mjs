// Our posters above Blender Cycles renders of the same files, as one picture to look at. Needs `blender` on PATH.
// The Cycles renders are kept in scratch/look-cycles; delete that folder to make them again.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import sharp from 'sharp';
import { CORPUS, measure, measureSq, scratch } from './measure.mjs';

const MODELS = {
  helmet: 'DamagedHelmet.glb',
  shaderball: 'shaderball.glb',
  spider: 'spider.obj',
  'engine-draco': '2CylinderEngine.gltf',
};
const [SIZE, SAMPLES] = [400, 24];
const cache = scratch('look-cycles', { keep: true });

/** Debian's Blender has no Draco. */
async function withoutDraco(model, copy) {
  const decoder = await draco.createDecoderModule();
  const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies({ 'draco3d.decoder': decoder });
  const document = await io.read(model);
  for (const extension of document.getRoot().listExtensionsUsed()) {
    if (extension.extensionName === 'KHR_draco_mesh_compression') extension.dispose();
  }
  await io.write(copy, document);
  return copy;
}

async function cyclesPoster(name) {
  const poster = join(cache, `${name}.png`);
  if (existsSync(poster)) return poster;
  const given = join(CORPUS, 'models', name, MODELS[name]);
  const model = name.includes('draco') ? await withoutDraco(given, join(cache, `${name}.glb`)) : given;
  const script = join(import.meta.dirname, 'peers/cycles-poster.py');
  await measure([
    'blender',
    '-b',
    '--factory-startup',
    '--python-exit-code',
    '1',
    '-P',
    script,
    '--',
    model,
    poster,
    SIZE,
    SAMPLES,
  ]);
  return poster;
}

async function ourPoster(name) {
  const { stdout } = await measureSq(scratch(`look/${name}`), ['publish', join(CORPUS, 'models', name), '--json']);
  return JSON.parse(stdout).preview.poster;
}

const names = Object.keys(MODELS);
const tiles = [];
for (const [row, posterOf] of [ourPoster, cyclesPoster].entries()) {
  for (const [column, name] of names.entries()) {
    const input = await sharp(await posterOf(name))
      .resize(SIZE)
      .toBuffer();
    tiles.push({ input, left: column * SIZE, top: row * SIZE });
  }
}
const sheet = join(scratch('look', { keep: true }), 'look.png');
await sharp({ create: { width: names.length * SIZE, height: 2 * SIZE, channels: 3, background: '#d0d2d6' } })
  .composite(tiles)
  .toFile(sheet);
console.log(`sq above, Cycles below: ${sheet}`);
