// Check-ins of simulations beside that of the shader ball. `node bench/motion.mjs [PART...] [ROUNDS]` runs some parts:
//   particles  100,000 particles, and how the cost grows with the count
//   hairs      20,000 hairs on a still ball, and the same
//   moving     examples/furry-ball, whose ball hops over a floor that fills the picture
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, CORPUS, measureSq, report, scratch } from './measure.mjs';

const [FRAMES, FPS, PARTICLES, HAIRS, HAIRS_IN_A_CLUMP, GROWTH] = [24, 24, 100_000, 20_000, 25, 4];
const words = process.argv.slice(2);
const rounds = Number(words.find(Number) ?? 5);
const CAMERAS = [{ position: [0, 3, 10], lookAt: [0, 1.5, 0], angleOfView: 36 }];

/** A spray that lives for a second and has been running for one, so that `count` are alive in every frame. */
const spray = (count) => ({
  objects: [{ type: 'sphere', name: 'head', radius: 0.3, translate: [0, 2, 0] }],
  fields: [{ type: 'turbulence', magnitude: 0.5 }],
  particles: [
    {
      ...{ object: 'head', motionType: 'solid', rate: count, startFrame: 1 - FPS, lifespanMin: FPS, lifespanMax: FPS },
      ...{ speed: 2.5, speedRange: 1, collisions: true, size: 0.02, density: 0.5, color: { type: 'ramp' } },
    },
  ],
});

/** A ball that stands still, under fur that the wind stirs. */
const fur = (count) => ({
  objects: [{ type: 'sphere', name: 'ball', translate: [0, 1.5, 0] }],
  hair: [
    {
      on: 'ball',
      follicles: count / HAIRS_IN_A_CLUMP,
      hairsPerClump: HAIRS_IN_A_CLUMP,
      length: 0.5,
      turbulenceStrength: 0.5,
    },
  ],
});

async function publish(path) {
  const run = await measureSq(scratch('motion/home'), ['publish', path, '--json']);
  const { status, frames } = JSON.parse(run.stdout).preview;
  if (status !== 'rendered' || frames.length !== FRAMES) throw new Error(`sq did not render ${path}`);
  return run;
}

function publisherOf(name, scene) {
  const path = join(scratch(`motion/${name}`), `${name}.scene.json`);
  writeFileSync(path, JSON.stringify({ ...scene, cameras: CAMERAS, render: { frames: `1-${FRAMES}`, fps: FPS } }));
  return () => publish(path);
}

const shaderball = () => publish(join(CORPUS, 'models/shaderball'));

const compare = (what, run, peer, atMost) =>
  report(what, run.seconds / peer.seconds, {
    atMost,
    detail: `${run.seconds.toFixed(2)} s against ${peer.seconds.toFixed(2)} s, ${run.megabytes.toFixed(0)} MB`,
  });

async function byCount(name, sceneOf, count) {
  const some = publisherOf(name, sceneOf(count));
  const more = publisherOf(`more-${name}`, sceneOf(GROWTH * count));
  const runs = await alternate({ shaderball, some, more }, rounds);
  compare(`publish ${count} ${name} / shaderball`, runs.some, runs.shaderball, 4);
  compare(`${GROWTH} times the ${name}`, runs.more, runs.some, GROWTH);
}

async function moving() {
  const furry = () => publish(join(import.meta.dirname, '../examples/furry-ball'));
  const runs = await alternate({ shaderball, furry }, rounds);
  compare('publish furry-ball / shaderball', runs.furry, runs.shaderball, 4);
}

const PARTS = {
  particles: () => byCount('particles', spray, PARTICLES),
  hairs: () => byCount('hairs', fur, HAIRS),
  moving,
};
const chosen = words.filter((word) => !Number(word));
for (const part of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, part)) throw new Error(`There is no part "${part}": choose from ${Object.keys(PARTS)}`);
  await PARTS[part]();
}
