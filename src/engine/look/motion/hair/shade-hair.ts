// The colour of each point of a hair. Diffuse light follows Kajiya and Kay (1989). The two highlights follow Marschner
// and others (2003): a white one off the cuticle, shifted to the root, and a wider one, dyed, that has been inside.
import type { FilmCamera } from '../../../image/film.ts';
import { lengthOf } from '../../../math/packed-vectors.ts';
import { add } from '../../../math/vector.ts';
import type { Groom } from './groom.ts';
import { type HairLamp, type HairLighting, passing, seeping, shinesOn } from './hair-lighting.ts';

/** Of the cuticle's scales, as a sine. */
const TILT = 0.07;
const SHARPNESS = 14;
const GAIN = { diffuse: 0.85, white: 0.55, dyed: 1.1, through: 1.3 };
const STEPS = 256;

function lobeOf(shift: number, power: number, gain: number): Float32Array {
  return Float32Array.from(
    { length: 2 * STEPS + 2 },
    (_, step) => gain * Math.max(0, 1 - (step / STEPS - 1 + shift) ** 2) ** (power / 2),
  );
}

/** Shades the hairs of one groom, one at a time. */
export class HairShader {
  /** Three to a point of the hair last shaded. */
  readonly colors: Float64Array;
  readonly #tangents: Float64Array;
  /** How much light from all around reaches each point. */
  readonly #reached: Float64Array;
  readonly #toEye = new Float64Array(3);
  readonly #lamps: HairLamp[];
  readonly #ambient: Float64Array;
  readonly #white: Float32Array;
  readonly #dyed: Float32Array;

  constructor(
    private readonly groom: Groom,
    private readonly lighting: HairLighting,
    private readonly camera: FilmCamera,
  ) {
    const { starts } = groom.strands;
    let longest = 0;
    for (let strand = 1; strand < starts.length; strand++)
      longest = Math.max(longest, starts[strand] - starts[strand - 1]);
    this.colors = new Float64Array(3 * longest);
    this.#tangents = new Float64Array(3 * longest);
    this.#reached = new Float64Array(longest);
    const own = lighting.lamps.filter(({ probe }) => shinesOn(probe.light, groom));
    const ambient = own.filter(({ probe }) => probe.light.type === 'ambient');
    this.#lamps = own.filter((lamp) => !ambient.includes(lamp));
    this.#ambient = Float64Array.from(ambient.map(({ color }) => color).reduce(add, [0, 0, 0]));
    this.#white = lobeOf(TILT, groom.shading.specularPower * SHARPNESS, GAIN.white);
    this.#dyed = lobeOf(-2 * TILT, (groom.shading.specularPower * SHARPNESS) / 3, GAIN.dyed);
  }

  /** Only the points from `first` up to `end` of the hair are wanted. */
  shade(strand: number, first: number, end: number): void {
    const { starts, positions, colors: own } = this.groom.strands;
    const { depths } = this.lighting;
    const ambient = this.#ambient;
    const lamps = this.#lamps;
    const { colors } = this;
    const tangents = this.#tangents;
    for (let point = first, at = 3 * first, to = 0; point < end; point++, at += 3, to += 3) {
      const behind = point > starts[strand] ? at - 3 : at;
      const ahead = point < starts[strand + 1] - 1 ? at + 3 : at;
      const x = positions[ahead] - positions[behind];
      const y = positions[ahead + 1] - positions[behind + 1];
      const z = positions[ahead + 2] - positions[behind + 2];
      const shrink = 1 / (lengthOf(x, y, z) || 1);
      tangents[to] = x * shrink;
      tangents[to + 1] = y * shrink;
      tangents[to + 2] = z * shrink;
      const reached = depths.locate(positions[at], positions[at + 1], positions[at + 2]) ? seeping(depths.depth()) : 1;
      this.#reached[point - first] = reached;
      colors[to] = own[at] * ambient[0] * reached;
      colors[to + 1] = own[at + 1] * ambient[1] * reached;
      colors[to + 2] = own[at + 2] * ambient[2] * reached;
    }
    // The directions to the eye and to each light hardly change along a hair.
    const middle = 3 * ((starts[strand] + starts[strand + 1]) >> 1);
    const { worldFromCamera, perspective } = this.camera;
    const toEye = this.#toEye;
    for (let lane = 0; lane < 3; lane++)
      toEye[lane] = perspective ? worldFromCamera[12 + lane] - positions[middle + lane] : worldFromCamera[8 + lane];
    const distance = lengthOf(toEye[0], toEye[1], toEye[2]) || 1;
    for (let lane = 0; lane < 3; lane++) toEye[lane] /= distance;
    for (let index = 0; index < lamps.length; index++) {
      const lamp = lamps[index];
      const strength = lamp.probe.measure(positions[middle], positions[middle + 1], positions[middle + 2]);
      if (strength !== 0) this.#addLamp(lamp, strength, strand, first, end);
    }
  }

  #addLamp(
    { probe, color, volume, leak }: HairLamp,
    strength: number,
    strand: number,
    first: number,
    end: number,
  ): void {
    const { positions, colors: own, shines } = this.groom.strands;
    const { specularColor, translucence } = this.groom.shading;
    const { colors } = this;
    const { direction } = probe;
    const tangents = this.#tangents;
    const toEye = this.#toEye;
    const x = toEye[0] - direction[0];
    const y = toEye[1] - direction[1];
    const z = toEye[2] - direction[2];
    const halfway = lengthOf(x, y, z) || 1;
    const behind = Math.max(0, toEye[0] * direction[0] + toEye[1] * direction[1] + toEye[2] * direction[2]);
    const through = GAIN.through * translucence * behind * behind;
    const shine = (shines ? shines[strand] : 1) * (0.4 + 0.3 * halfway);
    for (let point = first, at = 3 * first, to = 0; point < end; point++, at += 3, to += 3) {
      let direct = this.#reached[point - first];
      let scattered = 0;
      if (volume?.locate(positions[at], positions[at + 1], positions[at + 2])) {
        const depth = volume.depth();
        const open = volume.openness();
        direct = leak + (1 - leak) * open * passing(depth);
        scattered = translucence * Math.max(0, (0.1 + 0.9 * open) * seeping(depth) - direct);
      }
      const along = tangents[to] * direction[0] + tangents[to + 1] * direction[1] + tangents[to + 2] * direction[2];
      const diffuse = direct * Math.sqrt(Math.max(0, 1 - along * along)) * (GAIN.diffuse + through);
      const step = (((tangents[to] * x + tangents[to + 1] * y + tangents[to + 2] * z) / halfway + 1) * STEPS + 0.5) | 0;
      const white = direct * shine * this.#white[step];
      const dyed = direct * shine * this.#dyed[step];
      for (let lane = 0; lane < 3; lane++) {
        const tint = own[at + lane];
        // Light that has passed other hairs is dyed twice.
        const body = tint * (diffuse + scattered * Math.min(tint, 1));
        colors[to + lane] += strength * color[lane] * (body + specularColor[lane] * (white + dyed * tint));
      }
    }
  }
}
