// Shows that a change leaves every picture as it was, byte for byte, by running the same jobs with two builds.
//
//   node bench/same-pictures.mjs OTHER/dist/sq.cjs [WORD...] [--size=64]
//
// Only jobs whose names hold one of the words are run. Names begin with golden/, examples/, turntable/, render/, image/ or
// corpus/. The other build's pictures are kept in scratch/same-pictures, and drawn again only when that build changes.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CORPUS, measure, SQ, scratch } from './measure.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { size: { type: 'string', default: '64' } },
});
const [other, ...words] = positionals;
if (!other) throw new Error('Name the sq.cjs of the build to compare with.');
const OTHER = resolve(other);
process.chdir(resolve(import.meta.dirname, '..'));

const KEPT = scratch('same-pictures', { keep: true });
const BADGE = 'test/golden/inputs/badge/badge.png';
const SKY = 'test/golden/inputs/sky/sky.hdr';
const FOCUS = 'test/golden/inputs/focus/focus.scene.json';
const ROCKET = 'examples/rocket/rocket.obj';

const inside = (folder) =>
  existsSync(folder)
    ? readdirSync(folder)
        .sort()
        .map((name) => join(folder, name))
    : [];
const publish = (...args) => [
  'publish',
  '--size',
  values.size,
  ...(args.includes('--frames') ? [] : ['--frames', '1']),
  ...args,
];
const render = (source, file, flags = '') => [
  'render',
  source,
  '-o',
  `OUT/${file}`,
  '--size',
  values.size,
  ...split(flags),
];
const image = (action, source, file, flags = '') => ['image', action, source, '-o', `OUT/${file}`, ...split(flags)];
const split = (flags) => flags.split(' ').filter(Boolean);

function* jobs() {
  const golden = JSON.parse(readFileSync('test/golden/cases.json', 'utf8'));
  for (const [name, args] of Object.entries(golden)) yield [`golden/${name}`, publish(...args)];
  for (const name of ['model', 'shader', 'light', 'environment', 'scene-outlines', 'panorama', 'flipbook', 'groom']) {
    yield [`turntable/${name}`, publish(...golden[name], '--frames', '3')];
  }
  for (const folder of ['shaders', 'textures', 'lights', 'environments', 'scenes']) {
    // The still life uses other assets.
    const paths = inside(`examples/${folder}`).filter((path) => !path.includes('still-life'));
    for (const path of paths) yield [`examples/${folder}/${basename(path)}`, publish(path, '--gather')];
  }
  for (const mode of ['quick', 'raycast', 'raytrace', 'wire', 'hidden-line']) {
    yield [`render/${mode}`, render(FOCUS, 'a.png', `--mode ${mode}`)];
  }
  yield ['render/path-traced', render(FOCUS, 'a.exr', '--samples 8')];
  yield ['render/own-lights', publish(...golden['model-own-lights'], '--quality', 'final')];
  yield ['render/passes', render(ROCKET, 'a.exr', '--aov normal,objectId --matte --depth')];
  yield ['render/turntable', render(ROCKET, 'a.jpg', '--turntable --frames 3 --background studio')];
  yield ['render/stereo', render(FOCUS, 'a.tif', '--stereo --bits 16')];
  yield ['render/region', render(ROCKET, 'a.webp', '--region 8,8,32,24')];
  yield ['render/animation', render('examples/scenes/jelly.scene.json', 'a.png', '--frames 1-5x2')];
  yield ['render/texture', render('examples/textures/terrazzo.texture.json', 'a.png')];
  yield ['render/swatch', render(BADGE, 'a.png')];
  yield ['image/shrink', image('resize', BADGE, 'a.png', '--size 70x --part both')];
  yield ['image/enlarge', image('resize', BADGE, 'a.tif', '--size 400x150 --bits 16')];
  yield ['image/float', image('resize', SKY, 'a.exr', '--size 40x')];
  yield ['image/quantize', image('quantize', BADGE, 'a.png', '--bit-depth 1 --dither fs')];
  yield ['image/convert', image('convert', BADGE, 'a.jpg', '--mode luminance')];
  yield ['image/gamma', image('gamma', SKY, 'a.png', '--power 1.4 --red 0.8')];
  const folders = ['models', 'materials', 'textures', 'lights', 'hard', 'more', 'packs', 'blend', 'pngsuite'];
  for (const folder of folders) {
    for (const path of inside(join(CORPUS, folder))) yield [`corpus/${folder}/${basename(path)}`, publish(path)];
  }
}

/** Leaves the job's pictures in `folder`, with its warnings or its error. */
async function run(sq, args, folder) {
  const home = join(KEPT, `home-${process.pid}`);
  const output = join(home, 'output');
  mkdirSync(output, { recursive: true });
  const command = [process.execPath, sq, ...args.map((word) => word.replace(/^OUT/, output)), '--json'];
  try {
    // With no PATH, a Blender on this machine takes no part.
    const { preview, warnings } = JSON.parse((await measure(command, { env: { SQ_HOME: home, PATH: '' } })).stdout);
    const pictures = [preview?.poster, preview?.turntable, ...(preview?.frames ?? [])].filter(Boolean);
    for (const path of pictures) writeFileSync(join(output, basename(path)), readFileSync(path));
    writeFileSync(join(output, 'warnings.txt'), (warnings ?? []).join('\n').replaceAll(home, ''));
  } catch (error) {
    writeFileSync(join(output, 'error.txt'), error.message);
  }
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, '..'), { recursive: true });
  renameSync(output, folder);
  rmSync(home, { recursive: true, force: true });
}

const read = (path) => (existsSync(path) ? readFileSync(path) : undefined);
const build = createHash('sha256')
  .update(`${OTHER} ${statSync(OTHER).mtimeMs}`)
  .digest('hex')
  .slice(0, 8);
const totals = { jobs: 0, pictures: 0, different: 0 };
for (const [name, args] of jobs()) {
  if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
  const [before, after] = [`before-${build}`, 'after'].map((side) => join(KEPT, `${side}-${values.size}`, name));
  if (!existsSync(before) || existsSync(join(before, 'error.txt'))) await run(OTHER, args, before);
  await run(SQ, args, after);
  const files = [...new Set([...readdirSync(before), ...readdirSync(after)])];
  const isSame = (file) =>
    file !== 'error.txt' && read(join(before, file))?.equals(read(join(after, file)) ?? Buffer.of(0));
  const different = files.filter((file) => !isSame(file));
  totals.jobs++;
  totals.pictures += files.filter((file) => !file.endsWith('.txt')).length;
  if (different.length === 0) continue;
  totals.different++;
  console.log(`DIFFERENT ${name}: ${different.join(', ')}\n    ${before}\n    ${after}`);
}
console.log(`${totals.jobs} jobs, ${totals.pictures} pictures; ${totals.different} jobs differ or failed`);
if (totals.different > 0 || totals.jobs === 0) process.exitCode = 1;
