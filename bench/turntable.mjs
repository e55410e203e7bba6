// The whole of `sq publish`, previews included, beside VTK on llvmpipe drawing the same 24 frames.
// Needs Debian's python3-vtk9 and xvfb. `node bench/turntable.mjs ROUNDS` sets the number of rounds.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, CORPUS, measure, measureSq, report, scratch } from './measure.mjs';

const MODELS = { shaderball: 'shaderball.glb', helmet: 'DamagedHelmet.glb' };
const [FRAMES, SIZE] = [24, 512];
const rounds = Number(process.argv[2] ?? 5);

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

// The X server starts once, and is not counted against the peer.
const server = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], { stdio: ['ignore', 'pipe', 'ignore'] });
try {
  const display = `:${String(await once(server.stdout, 'data')).trim()}`;
  for (const [name, file] of Object.entries(MODELS)) {
    const folder = join(CORPUS, 'models', name);
    const { sq, vtk } = await alternate(
      { sq: () => publish(folder), vtk: () => drawWithVtk(join(folder, file), display) },
      rounds,
    );
    const detail = `${sq.seconds.toFixed(2)} s against ${vtk.seconds.toFixed(2)} s`;
    report(`publish ${name} / VTK`, sq.seconds / vtk.seconds, { atMost: 1, detail });
    report(`publish ${name}, peak memory`, sq.megabytes, {
      atMost: 600,
      unit: ' MB',
      detail: `VTK ${vtk.megabytes.toFixed(0)} MB`,
    });
  }
} finally {
  server.kill();
}
