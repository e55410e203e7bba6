// `sq render --quality final` beside Blender Cycles, as whole processes, at equal size, samples and bounces and with
// adaptive sampling off. Needs `blender` on PATH. `node bench/final.mjs ROUNDS SIZE SAMPLES` changes the job.
import { join } from 'node:path';
import sharp from 'sharp';
import { alternate, CORPUS, measure, measureSq, report, scratch } from './measure.mjs';

const MODEL = join(CORPUS, 'models/shaderball/shaderball.glb');
const BOUNCES = 6;
const [rounds = 3, size = 384, samples = 32] = process.argv.slice(2).map(Number);
const folder = scratch('final');
const pictures = { sq: join(folder, 'sq.png'), cycles: join(folder, 'cycles.png') };

function renderWithSq() {
  const job = ['--size', `${size}x${size}`, '--samples', samples, '--bounces', BOUNCES, '--noise', 0];
  return measureSq(scratch('final/home'), ['render', MODEL, '-o', pictures.sq, '--quality', 'final', ...job]);
}

function renderWithCycles() {
  const script = join(import.meta.dirname, 'peers/cycles-poster.py');
  const blender = ['blender', '-b', '--factory-startup', '--python-exit-code', '1', '-P', script];
  return measure([...blender, '--', MODEL, pictures.cycles, size, samples, BOUNCES]);
}

/** Paths that miss the model cost little, so the race is fair only if it fills both pictures alike. */
async function coveredPercent(picture) {
  const alphas = await sharp(picture).extractChannel('alpha').raw().toBuffer();
  return Math.round((100 * alphas.filter((alpha) => alpha === 255).length) / alphas.length);
}

const { sq, cycles } = await alternate({ sq: renderWithSq, cycles: renderWithCycles }, rounds);
const covered = await Promise.all(Object.values(pictures).map(coveredPercent));
report(`final shaderball / Cycles, ${size} pixels, ${samples} samples`, sq.seconds / cycles.seconds, {
  atMost: 3,
  detail: `${sq.seconds.toFixed(2)} s against ${cycles.seconds.toFixed(2)} s; the model covers ${covered.join('% and ')}%`,
});

const sheet = join(folder, 'both.png');
await sharp({ create: { width: 2 * size, height: size, channels: 3, background: '#d0d2d6' } })
  .composite(Object.values(pictures).map((input, column) => ({ input, left: column * size, top: 0 })))
  .toFile(sheet);
console.log(`sq on the left, Cycles on the right: ${sheet}`);
