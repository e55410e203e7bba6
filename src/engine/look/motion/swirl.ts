// Smooth random flow without sources or sinks, so that what it carries swirls and does not clump.
import { randomAt } from '../../math/random.ts';
import { cross, normalize, type Vec3 } from '../../math/vector.ts';

const SIDE = 16;
const WRAP = SIDE - 1;
const WAVES = 24;
/** The table's waves are about eight cells long, and a swirl is half a wave. */
const CELLS_IN_A_SWIRL = 4;

let table: Float32Array | undefined;

/** Waves that move at right angles to the way they run have no divergence. Each lane varies by about 0.6. */
function buildTable(): Float32Array {
  const lanes = new Float32Array(SIDE ** 3 * 3);
  for (let wave = 0; wave < WAVES; wave++) {
    const signed = (lane: number): number => 2 * randomAt(wave, lane, 0) - 1;
    const heading = normalize([signed(0), signed(1), signed(2)]);
    const [kx, ky, kz] = heading.map((lane) => Math.round(lane * (2 + signed(3) * 0.7)));
    const sway: Vec3 = normalize(cross([kx, ky, kz], [signed(4), signed(5), signed(6)]));
    const heights = Array.from(
      { length: SIDE },
      (_, step) => Math.sin(2 * Math.PI * (step / SIDE + signed(7))) * Math.sqrt(2 / WAVES),
    );
    for (let cell = 0; cell < SIDE ** 3; cell++) {
      const height = heights[(kx * (cell & WRAP) + ky * ((cell >> 4) & WRAP) + kz * (cell >> 8)) & WRAP];
      for (let lane = 0; lane < 3; lane++) lanes[3 * cell + lane] += sway[lane] * height;
    }
  }
  return lanes;
}

/** Adds `gain` times the flow at a place to `out[at..at + 2]`. A swirl is about one unit across. */
export function addSwirl(px: number, py: number, pz: number, gain: number, out: Float64Array, at: number): void {
  table ??= buildTable();
  const lanes = table;
  const x = Math.floor(px * CELLS_IN_A_SWIRL);
  const y = Math.floor(py * CELLS_IN_A_SWIRL);
  const z = Math.floor(pz * CELLS_IN_A_SWIRL);
  const u = px * CELLS_IN_A_SWIRL - x;
  const v = py * CELLS_IN_A_SWIRL - y;
  const w = pz * CELLS_IN_A_SWIRL - z;
  const left = 3 * (x & WRAP);
  const right = 3 * ((x + 1) & WRAP);
  let sumX = 0;
  let sumY = 0;
  let sumZ = 0;
  for (let edge = 0; edge < 4; edge++) {
    const row = 3 * SIDE * (((y + (edge & 1)) & WRAP) + SIDE * ((z + (edge >> 1)) & WRAP));
    const weight = (edge & 1 ? v : 1 - v) * (edge & 2 ? w : 1 - w);
    const far = weight * u;
    const near = weight - far;
    sumX += near * lanes[row + left] + far * lanes[row + right];
    sumY += near * lanes[row + left + 1] + far * lanes[row + right + 1];
    sumZ += near * lanes[row + left + 2] + far * lanes[row + right + 2];
  }
  out[at] += gain * sumX;
  out[at + 1] += gain * sumY;
  out[at + 2] += gain * sumZ;
}

export interface Eddies {
  /** Swirls to a unit. */
  frequency: number;
  /** Adding 1 gives wholly other swirls. */
  phase: number;
  /** How many finer layers there are, and the strength of each against the one before. */
  levels: number;
  ratio: number;
}

/** Layers of swirls, which drift through one another as the phase grows. */
export function addEddies(eddies: Eddies, positions: Float64Array, at: number, gain: number, out: Float64Array): void {
  let { frequency, phase } = eddies;
  let strength = gain;
  for (let level = 0; level <= eddies.levels; level++) {
    const x = positions[at] * frequency + 0.48 * phase + 1.7 * level;
    const y = positions[at + 1] * frequency - 0.6 * phase;
    addSwirl(x, y, positions[at + 2] * frequency + 0.64 * phase, strength, out, at);
    frequency *= 2.13;
    phase *= -1.4;
    strength *= eddies.ratio;
  }
}
