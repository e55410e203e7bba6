// The default preview's speed. `node bench/turntable.mjs [PART...] [MODEL...] [ROUNDS]` runs some of the parts, for
// shaderball, helmet or both:
//   vtk      the whole of `sq publish` beside VTK on llvmpipe drawing the same 24 frames; needs python3-vtk9 and xvfb
//   threads  the render phase on two threads beside one
//   cycles   the whole of `sq publish` beside Blender Cycles at 16 samples; needs `blender`, and takes minutes a model
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, CORPUS, measure, measureSq, report, scratch } from './measure.mjs';

const MODELS = { shaderball: 'shaderball.glb', helmet: 'DamagedHelmet.glb' };
const [FRAMES, SIZE] = [24, 512];
const CYCLES_SAMPLES = 16;
const words = process.argv.slice(2);
const rounds = Number(words.find(Number) ?? 5);
const isModel = (word) => Object.hasOwn(MODELS, word);
const models = (words.some(isModel) ? words.filter(isModel) : Object.keys(MODELS)).map((name) => {
  const folder = join(CORPUS, 'models', name);
  return { name, folder, model: join(folder, MODELS[name]) };
});

const against = (first, second) => `${first.seconds.toFixed(2)} s against ${second.seconds.toFixed(2)} s`;

async function publish(folder) {
  const run = await measureSq(scratch('turntable/home'), ['publish', folder, '--json']);
  const { status, frames } = JSON.parse(run.stdout).preview;
  if (status !== 'rendered' || frames.length !== FRAMES) throw new Error(`sq did not render ${folder}`);
  return run;
}

async function drawWithVtk(model, display) {
  const folder = scratch('turntable/vtk');
  const script = join(import.meta.dirname, 'peers/vtk-turntable.py');
  const run = await measure(['/usr/bin/python3', script, model, folder, FRAMES, SIZE], { env: { DISPLAY: display } });
  if (readdirSync(folder).length !== FRAMES) throw new Error(`VTK did not render ${model}`);
  return run;
}

async function drawWithCycles(model) {
  const folder = scratch('turntable/cycles');
  const script = join(import.meta.dirname, 'peers/cycles-poster.py');
  const blender = ['blender', '-b', '--factory-startup', '--python-exit-code', '1', '-P', script];
  const run = await measure([...blender, '--', model, join(folder, 'frame'), SIZE, CYCLES_SAMPLES, '--turn', FRAMES]);
  if (readdirSync(folder).length !== FRAMES) throw new Error(`Cycles did not render ${model}`);
  return run;
}

async function renderPhase(model, threads) {
  const script = join(import.meta.dirname, 'turntable/render-phase.mjs');
  const { stdout } = await measure([process.execPath, script, model], { env: { SQ_THREADS: threads } });
  return { seconds: Number(stdout) };
}

async function besideVtk() {
  // The X server starts once, and is not counted against the peer.
  const server = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const display = `:${String(await once(server.stdout, 'data')).trim()}`;
    for (const { name, folder, model } of models) {
      const { sq, vtk } = await alternate(
        { sq: () => publish(folder), vtk: () => drawWithVtk(model, display) },
        rounds,
      );
      report(`publish ${name} / VTK`, sq.seconds / vtk.seconds, { atMost: 0.6, detail: against(sq, vtk) });
      const detail = `VTK ${vtk.megabytes.toFixed(0)} MB`;
      report(`publish ${name}, peak memory`, sq.megabytes, { atMost: 600, unit: ' MB', detail });
    }
  } finally {
    server.kill();
  }
}

async function besideOneThread() {
  for (const { name, model } of models) {
    const { one, two } = await alternate(
      { one: () => renderPhase(model, 1), two: () => renderPhase(model, 2) },
      rounds,
    );
    report(`render ${name}, 1 thread / 2`, one.seconds / two.seconds, { atLeast: 1.6, detail: against(one, two) });
  }
}

async function besideCycles() {
  for (const { name, folder, model } of models) {
    const { sq } = await alternate({ sq: () => publish(folder) }, rounds);
    // It runs long enough for once to do.
    const cycles = await drawWithCycles(model);
    report(`Cycles / publish ${name}`, cycles.seconds / sq.seconds, { atLeast: 20, detail: against(cycles, sq) });
  }
}

const PARTS = { vtk: besideVtk, threads: besideOneThread, cycles: besideCycles };
const chosen = words.filter((word) => !Number(word) && !isModel(word));
for (const part of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, part))
    throw new Error(`There is no "${part}": choose from ${Object.keys({ ...PARTS, ...MODELS })}`);
  await PARTS[part]();
}
