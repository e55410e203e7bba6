// How like converged Blender Cycles our pictures are: the same model, camera and panorama, 192 pixels, a box filter, 768
// samples, linear EXRs through the sRGB curve, and SSIM over the model's pixels. Needs `blender` on PATH.
//
//   node bench/light.mjs [MODEL...] [--quality final] [--sq OTHER/dist/sq.cjs] [--threads N]
//
// The Cycles renders take some minutes and are kept in scratch/light-cycles; delete that folder to make them again.
// `--threads` is for them.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { parseArgs } from 'node:util';
import sharp from 'sharp';
import { engine, MODELS, THREE_QUARTER, writeModel } from './light/models.mjs';
import { ssimMap } from './light/ssim.mjs';
import { CORPUS, measure, report, SQ, scratch } from './measure.mjs';

const [SIZE, SAMPLES] = [192, 768];
const BLENDER = ['blender', '-b', '--factory-startup', '--python-exit-code', '1'];
const text = (fallback) => ({ type: 'string', default: fallback });
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { quality: text('standard'), sq: text(SQ), threads: text('0') },
});
const output = scratch('light', { keep: true });

/** All but one come with Blender. */
async function panoramaNamed(name) {
  if (name === 'venice') return join(CORPUS, 'lights/venice-sunset/venice_sunset_1k.hdr');
  const ask = "import bpy; print('FOLDER', bpy.utils.system_resource('DATAFILES', path='studiolights/world'))";
  const { stdout } = await measure([...BLENDER, '--python-expr', ask]);
  return join(/^FOLDER (.*)$/m.exec(stdout)[1], `${name}.exr`);
}

/** Returns the scene file for sq, and what Cycles makes of the same. */
async function prepare(name) {
  const folder = scratch(`light-cycles/${name}`, { keep: true });
  const [scene, job, reference] = ['shot.scene.json', 'job.json', 'cycles.exr'].map((file) => join(folder, file));
  if (!existsSync(job)) {
    const { camera = THREE_QUARTER, samples = SAMPLES } = MODELS[name];
    const [model, panorama] = [join(folder, 'model.glb'), await panoramaNamed(MODELS[name].panorama)];
    const environment = `panorama${extname(panorama)}`;
    await writeModel(MODELS[name], model);
    copyFileSync(panorama, join(folder, environment));
    const cameras = [{ ...camera, filmBack: [1, 1] }];
    writeFileSync(scene, JSON.stringify({ objects: [{ type: 'model', file: 'model.glb' }], environment, cameras }));
    writeFileSync(job, JSON.stringify({ ...camera, model, panorama, output: reference, size: SIZE, samples }));
  }
  const script = join(import.meta.dirname, 'peers/cycles-reference.py');
  if (!existsSync(reference)) await measure([...BLENDER, '-t', options.threads, '-P', script, '--', job]);
  return { scene, reference };
}

async function readLinear(path) {
  const { pixels } = await engine.decodeImage(readFileSync(path), path, { role: 'color', maxSide: SIZE });
  // The decoder divides by the alpha, which here is the model's coverage in front of the panorama.
  return pixels.map((lane, at) => (at % 4 === 3 ? lane : lane * (pixels[at | 3] || 1)));
}

const shown = (light) =>
  light <= 0.0031308 ? Math.max(0, light) * 12.92 : 1.055 * Math.min(1, light) ** (1 / 2.4) - 0.055;

async function compare(name) {
  const { scene, reference } = await prepare(name);
  const picture = join(output, `${name}.exr`);
  const job = ['-o', picture, '--size', `${SIZE}x${SIZE}`, '--quality', options.quality];
  await measure([process.execPath, options.sq, 'render', scene, ...job], { env: { SQ_HOME: scratch('light/home') } });
  const [ours, theirs] = await Promise.all([picture, reference].map(readLinear));
  const pair = [ours.map(shown), theirs.map(shown)];
  const map = ssimMap(...pair, SIZE);
  const covered = map.filter((_, pixel) => ours[pixel * 4 + 3] >= 0.5);
  const unlike = ours.map((_, at) => (ours[at | 3] >= 0.5 ? (1 - map[at >> 2]) * 3 : 0));
  return { ssim: covered.reduce((sum, value) => sum + value) / covered.length, tiles: [...pair, unlike] };
}

const names = positionals.length > 0 ? positionals : Object.keys(MODELS);
const [scores, tiles] = [[], []];
for (const [column, name] of names.entries()) {
  const result = await compare(name);
  console.log(`${result.ssim.toFixed(4)}  ${name}`);
  scores.push(result.ssim);
  for (const [row, tile] of result.tiles.entries()) {
    const input = Buffer.from(Uint8ClampedArray.from(tile, (value, at) => (at % 4 === 3 ? 255 : value * 255)));
    tiles.push({ input, raw: { width: SIZE, height: SIZE, channels: 4 }, left: column * SIZE, top: row * SIZE });
  }
}
const percent = { unit: '%' };
report('mean SSIM', (100 * scores.reduce((sum, score) => sum + score)) / scores.length, { ...percent, atLeast: 95 });
report('least SSIM', 100 * Math.min(...scores), { ...percent, atLeast: 93 });

const sheet = join(output, 'light.png');
await sharp({ create: { width: names.length * SIZE, height: 3 * SIZE, channels: 3, background: 'black' } })
  .composite(tiles)
  .toFile(sheet);
console.log(`sq, Cycles, and in white where they differ: ${sheet}`);
