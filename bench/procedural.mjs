// The whole of `sq publish` for procedural shaders, beside the same for the corpus's shaderball model.
// `node bench/procedural.mjs ROUNDS` sets the number of rounds.
import { join } from 'node:path';
import { alternate, CORPUS, measureSq, report, scratch } from './measure.mjs';

/** Nested solid textures, a solid texture under a coat, and a bump map. */
const SHADERS = ['marble', 'walnut', 'leather'];
const FRAMES = 24;
const rounds = Number(process.argv[2] ?? 5);

async function publish(source) {
  const run = await measureSq(scratch('procedural/home'), ['publish', source, '--json']);
  const { status, frames } = JSON.parse(run.stdout).preview;
  if (status !== 'rendered' || frames.length !== FRAMES) throw new Error(`sq did not render ${source}`);
  return run;
}

const shaderFile = (name) => join(import.meta.dirname, `../examples/shaders/${name}.shader.json`);
const { model, ...shaders } = await alternate(
  {
    model: () => publish(join(CORPUS, 'models/shaderball')),
    ...Object.fromEntries(SHADERS.map((name) => [name, () => publish(shaderFile(name))])),
  },
  rounds,
);
for (const [name, { seconds }] of Object.entries(shaders)) {
  const detail = `${seconds.toFixed(2)} s against ${model.seconds.toFixed(2)} s`;
  report(`publish ${name}.shader.json / shaderball`, seconds / model.seconds, { atMost: 1.5, detail });
}
