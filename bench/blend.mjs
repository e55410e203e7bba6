// The previews of .blend files, against Blender. Needs blender and zstd; Blender's answers are kept in scratch/blender.
//
//   node bench/blend.mjs shapes         triangles and silhouettes of every file in the corpus
//   node bench/blend.mjs posters        publishes each with only Node on the PATH, and lays them out beside Cycles
//   node bench/blend.mjs time OLD_SQ    a publish, against that of a release which went through Blender (its dist/sq.cjs)
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { alternate, CORPUS, measure, measureSq, report, scratch } from './measure.mjs';

const [chosen, oldSq] = process.argv.slice(2);
const output = scratch('blend');
const SMALL = [
  'blend/made/mob.blend',
  'blend/links/basic_file.blend',
  'packs/Spaceship Pack - Jan 2018/Blends/Spaceship.blend',
  'packs/Furniture Pack Vol.2 - Jul 2016/Blends/Stool.blend',
];

/** The judge of the tests and the product's contact sheet, neither of which the library exports. */
async function loadTools() {
  const outfile = join(output, 'tools.mjs');
  const contents = ['test/support/blender-answers.ts', 'src/engine/image/contact-sheet.ts']
    .map((path) => `export * from '../${path}';`)
    .join('');
  await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
  });
  return import(pathToFileURL(outfile).href);
}

const tools = await loadTools();
const paths = tools.filesUnder(CORPUS).filter((path) => path.endsWith('.blend'));
const isDrawnByBlender = (answer) => answer?.corners.length > 0;

const wasDrawn = ({ preview, warnings }) =>
  preview.status === 'rendered' && !warnings.some((warning) => warning.includes('the thumbnail saved in it'));

async function shapes() {
  process.env.SQ_BLENDER = 'none';
  const compared = [...tools.answersFor(paths)].filter(([, answer]) => isDrawnByBlender(answer) && !answer.hasNodes);
  let missed = 0;
  for (const [path, { corners }] of compared) {
    const { document, warnings } = tools.openBlend(path, dirname(dirname(path)));
    const ours = tools.cornersOf(await document.loadScene());
    const [count, wanted, overlap] = [
      tools.triangleCount(ours),
      tools.triangleCount(corners),
      tools.silhouetteOverlap(ours, corners),
    ];
    const isMet = Math.abs(count / wanted - 1) <= 0.02 && overlap >= 0.95;
    console.log(`${basename(path).padEnd(42)}${count} of ${wanted} triangles, overlap ${(100 * overlap).toFixed(1)}%`);
    if (!isMet) console.log(`    MISSED ${warnings.join(' ')}`);
    missed += Number(!isMet);
  }
  report('files off by more than 2% of triangles or 5% of the silhouette', missed, {
    atMost: 0,
    unit: '',
    detail: `of ${compared.length}`,
  });
}

async function posters() {
  const answers = tools.answersFor(paths);
  const opened = paths.filter((path) => isDrawnByBlender(answers.get(path)));
  const cycles = tools.madeByBlender(join(import.meta.dirname, 'peers/cycles-blends.py'), opened);
  const PATH = scratch('blend/only-node');
  symlinkSync(process.execPath, join(PATH, 'node'));
  const [tiles, undrawn] = [[], []];
  for (const path of paths.filter((path) => answers.get(path)?.corners.length !== 0)) {
    const flags = ['--gather', '--size', '128', '--frames', '1', '--json'];
    const { preview, warnings } = JSON.parse(
      (await measureSq(scratch('blend/home'), ['publish', path, ...flags], { env: { PATH } })).stdout,
    );
    const label = basename(path, '.blend');
    console.log([`${label.padEnd(42)}${preview.status}`, ...warnings].join('\n    '));
    if (!wasDrawn({ preview, warnings })) undrawn.push(label);
    tiles.push({ poster: readFileSync(preview.poster), label, caption: 'sq' });
    if (opened.includes(path))
      tiles.push({ poster: readFileSync(join(cycles, `${opened.indexOf(path)}.png`)), label, caption: 'Cycles' });
  }
  writeFileSync(join(output, 'sheet.png'), await tools.contactSheet(tiles));
  report('files with something to draw that were not drawn', undrawn.length, {
    atMost: 0,
    unit: '',
    detail: undrawn.join(', '),
  });
  console.log(`Look at every pair: ${join(output, 'sheet.png')}`);
}

async function time() {
  for (const name of SMALL) {
    const args = ['publish', join(CORPUS, name), '--json'];
    const { now, before } = await alternate(
      {
        now: () => measureSq(scratch('blend/home'), args),
        async before() {
          const run = await measure([process.execPath, oldSq, ...args], {
            env: { SQ_HOME: scratch('blend/home'), PATH: '/usr/bin:/bin' },
          });
          if (!wasDrawn(JSON.parse(run.stdout))) throw new Error(`${oldSq} did not draw ${name}: ${run.stdout}`);
          return run;
        },
      },
      3,
    );
    const detail = `${now.seconds.toFixed(2)} s against ${before.seconds.toFixed(2)} s`;
    report(`publishing ${basename(name)}, against through Blender`, now.seconds / before.seconds, {
      atMost: 0.5,
      detail,
    });
  }
}

if (chosen === 'time' && !oldSq) throw new Error('Name the dist/sq.cjs of the release to compare with.');
for (const part of chosen ? [{ shapes, posters, time }[chosen]] : [shapes, posters]) await part();
