// sq ingest: planning 100,000 files against 10,000, and 200 small models against separate publishes.
//   node bench/ingest.mjs [plan] [models] [memory] [--scale 0.1]
// With no word, plan and models. `memory` ingests 200 and 2,000 models, which takes a quarter of an hour.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import sharp from 'sharp';
import { alternate, measureSq, median, report, scratch } from './measure.mjs';

const { values, positionals } = parseArgs({ options: { scale: { type: 'string' } }, allowPositionals: true });
const scaled = (count) => Math.max(2, Math.round(count * Number(values.scale ?? 1)));
const folder = scratch('ingest');
/** Separate publishes are all alike, so a few of them stand for all. */
const PUBLISHES_TIMED = 9;

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Packs of 100 files: 20 models in two formats, a shared texture, a licence, PBR sets, a sequence and litter. */
function downloads(files) {
  const root = join(folder, String(files), 'Downloads');
  for (let pack = 0; pack < files / 100; pack++) {
    const put = (path, content = '') => write(join(root, `Pack ${pack}`, path), `${content}\n# ${pack} ${path}\n`);
    for (let model = 0; model < 20; model++) {
      put(`OBJ/prop${model}.obj`, `mtllib prop${model}.mtl\nv 0 0 0`);
      put(`OBJ/prop${model}.mtl`, 'newmtl m\nmap_Kd C:\\art\\atlas.png');
      put(`STL/prop${model}.stl`);
    }
    for (const name of ['brick', 'moss', 'sand', 'tile'])
      for (const map of ['albedo', 'normal', 'roughness']) put(`Materials/${name}_${map}.png`);
    for (let frame = 1001; frame <= 1024; frame++) put(`render/shot.${frame}.png`);
    for (const path of ['Textures/atlas.png', 'Thumbs.db', 'old.blend1']) put(path);
    put('License.txt', 'CC0');
  }
  return root;
}

/** A vase of 512 triangles, different for each number. */
function vase(number) {
  const [around, rings] = [16, 17];
  const lines = ['mtllib kit.mtl', 'usemtl atlas'];
  for (let ring = 0; ring < rings; ring++) {
    const radius = 0.5 + 0.25 * Math.sin(number + ring * (0.2 + (number % 7) * 0.08));
    for (let step = 0; step < around; step++) {
      const angle = (2 * Math.PI * step) / around;
      lines.push(
        `v ${radius * Math.cos(angle)} ${ring / 10} ${radius * Math.sin(angle)}`,
        `vt ${step / around} ${ring / rings}`,
      );
      const [here, next] = [step, (step + 1) % around].map((column) => ring * around + column + 1);
      if (ring > 0) lines.push(`f ${[here - around, here, next, next - around].map((at) => `${at}/${at}`).join(' ')}`);
    }
  }
  return `${lines.sort((a, b) => Number(a[0] === 'f') - Number(b[0] === 'f')).join('\n')}\n`;
}

async function kit(count) {
  const root = join(folder, `kit-${count}`, 'kit');
  const atlas = sharp({ create: { width: 256, height: 256, channels: 3, background: '#b5562c' } });
  write(join(root, 'atlas.png'), await atlas.png().toBuffer());
  write(join(root, 'kit.mtl'), 'newmtl atlas\nmap_Kd atlas.png\n');
  for (let number = 0; number < count; number++) write(join(root, `vase-${number}a.obj`), vase(number));
  return root;
}

async function plan() {
  const [few, many] = [scaled(10_000), scaled(100_000)];
  const [small, large] = [few, many].map(downloads);
  const dryRun = (root) => () => measureSq(join(folder, 'no-home'), ['ingest', root, '--dry-run']);
  const runs = await alternate({ small: dryRun(small), large: dryRun(large) }, 1);
  const detail = `${runs.large.seconds.toFixed(1)} s against ${runs.small.seconds.toFixed(1)} s`;
  report(`planning ${many} files against ${few}`, runs.large.seconds / runs.small.seconds, { atMost: 11, detail });
  report('its memory', runs.large.megabytes, { atMost: 500, unit: ' MB' });
}

/** As `measureSq`, and the seconds until every asset had a poster. */
async function ingestKit(root, count) {
  const home = join(dirname(root), 'home');
  const category = join(home, 'library/model/kit');
  const began = performance.now();
  let [waiting, postersSeconds] = [];
  const watch = setInterval(() => {
    if (!waiting && existsSync(category) && readdirSync(category).length > count)
      waiting = readdirSync(category).filter((name) => !name.startsWith('.'));
    while (waiting?.length > 0 && existsSync(join(category, waiting.at(-1), '.v0001/thumbnails/poster.png')))
      waiting.pop();
    if (waiting?.length === 0) postersSeconds ??= (performance.now() - began) / 1000;
  }, 100);
  const run = await measureSq(home, ['ingest', root]).finally(() => clearInterval(watch));
  return { ...run, postersSeconds: postersSeconds ?? run.seconds };
}

async function models() {
  const count = scaled(200);
  const root = await kit(count);
  const times = [];
  for (let number = 0; number < Math.min(count, PUBLISHES_TIMED); number++) {
    const paths = [`vase-${number}a.obj`, 'kit.mtl', 'atlas.png'].map((name) => join(root, name));
    times.push((await measureSq(join(folder, 'publish-home'), ['publish', ...paths, '-u', `vase-${number}`])).seconds);
  }
  const separately = count * median(times);
  const { seconds, postersSeconds, megabytes } = await ingestKit(root, count);
  const against = (time) => `${time.toFixed(1)} s against ${separately.toFixed(1)} s`;
  report(`${count} models, all previews`, seconds / separately, {
    atMost: 0.4,
    detail: `${against(seconds)}, ${megabytes.toFixed(0)} MB`,
  });
  report('until all have a poster', postersSeconds / separately, { atMost: 0.1, detail: against(postersSeconds) });
}

async function memory() {
  const peaks = [];
  for (const count of [scaled(200), scaled(2000)]) peaks.push((await ingestKit(await kit(count), count)).megabytes);
  const detail = `${peaks[1].toFixed(0)} MB against ${peaks[0].toFixed(0)} MB`;
  report(`memory for ${scaled(2000)} models against ${scaled(200)}`, peaks[1] / peaks[0], { atMost: 1.2, detail });
}

for (const name of positionals.length > 0 ? positionals : ['plan', 'models']) await { plan, models, memory }[name]();
rmSync(folder, { recursive: true, force: true });
