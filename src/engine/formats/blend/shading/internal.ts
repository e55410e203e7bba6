// Materials of Blender Internal, the renderer of the releases up to 2.79.
import { add, apply, lanes, mix, multiply, oneMinus, subtract } from '../../../scene/graph-algebra.ts';
import { createMaterial, type Material } from '../../../scene/material.ts';
import { attribute, cells, type Input } from '../../../scene/texture-graph.ts';
import { colorIn, hasBits, vectorIn } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';
import { blendColors } from './color-nodes.ts';
import { simplified } from './math-nodes.ts';
import type { MaterialContext } from './node-reader.ts';
import { bumped, fromNormalMap } from './normal-nodes.ts';
import { alongRamp } from './ramps.ts';
import { LUMINANCE, weighted } from './shader.ts';
import { projected, signedNoise } from './texture-nodes.ts';

const MODES = {
  shadeless: 4,
  transparent: 0x10000 | 0x20000 | 64,
  painted: 128,
  mirror: 0x40000,
  ramp: 0x100000,
  faceTextures: 2048,
};
const TARGETS = { color: 1, normal: 2, alpha: 128 };
const COORDINATES = { global: 8, uv: 16, object: 32 };
const TEXTURES = { clouds: 1, blend: 5, stucci: 6, noise: 7, image: 8, musgrave: 11, voronoi: 12, distorted: 13 };
const SLOT_FLAGS = { toIntensity: 1, negative: 4 };
const [HAS_RAMP, IS_NORMAL_MAP, USES_ALPHA] = [1, 2048, 2];
const REPEATS = 3;
/** A slot's mix, multiply, add, subtract, divide, darken, difference, lighten, screen and overlay, as Mix numbers them. */
const BLEND_TYPES = [0, 2, 1, 3, 5, 7, 6, 8, 4, 9, 12, 13, 14, 15, 16, 17];
/** How high white stands above black at a strength of 1. */
const RELIEF = 0.02;

/** A texture gives an intensity, or a colour with its alpha. */
interface Sample {
  color?: Input;
  amount: Input;
}

export function internalMaterial(stored: BlendStruct, libraries: Libraries, context: MaterialContext): Material {
  const uses = (mode: number): boolean => hasBits(stored, 'mode', mode);
  if (uses(MODES.ramp)) context.omit('Diffuse Ramp');
  if (uses(MODES.faceTextures)) context.omit('Face Textures');
  let color: Input = uses(MODES.painted) ? context.vertexColor() : colorIn(stored);
  let alpha: Input = stored.number('alpha', 1);
  let normal: Input | undefined;
  for (const [index, slot] of stored.pointers('mtex').entries()) {
    const texture = slot && !hasBits(stored, 'septex', 1 << index) ? libraries.at(slot, 'tex') : undefined;
    const affects = (target: number): boolean => slot !== undefined && hasBits(slot, 'mapto', target);
    const sample =
      slot && texture && Object.values(TARGETS).some(affects) ? sampleOf(slot, texture, libraries, context) : undefined;
    if (!slot || !texture || !sample) continue;
    const [type, intensity] = [
      BLEND_TYPES[slot.number('blendtype')] ?? 0,
      sample.color === undefined ? sample.amount : weighted(sample.color, LUMINANCE),
    ];
    if (affects(TARGETS.color))
      color = blendColors(
        type,
        color,
        sample.color ?? colorIn(slot),
        multiply(sample.amount, slot.number('colfac', 1)),
      );
    if (affects(TARGETS.alpha))
      alpha = mix(alpha, sample.amount === 1 ? intensity : sample.amount, Math.abs(slot.number('alphafac', 1)));
    if (!affects(TARGETS.normal)) continue;
    const isMap = sample.color !== undefined && hasBits(texture, 'imaflag', IS_NORMAL_MAP);
    normal = isMap
      ? fromNormalMap(sample.color ?? 0, slot.number('norfac'))
      : bumped(normal, multiply(intensity, RELIEF * slot.number('norfac')));
  }
  const mirror = uses(MODES.mirror) ? stored.number('ray_mirror') : 0;
  return createMaterial({
    baseColor: mix(
      uses(MODES.shadeless) ? color : multiply(color, stored.number('ref', 1)),
      colorIn(stored, 'mir'),
      mirror,
    ),
    metallic: mirror,
    // From the exponent of Phong's highlight.
    roughness: mirror > 0.5 ? 1 - stored.number('gloss_mir', 1) : (2 / (stored.number('har', 50) + 2)) ** 0.25,
    specular: Math.min(1, 2 * stored.number('spec')),
    specularColor: colorIn(stored, 'spec'),
    emission: multiply(color, stored.number('emit')),
    normal,
    unlit: uses(MODES.shadeless),
    ...(uses(MODES.transparent) && alpha !== 1 && { opacity: alpha, alphaMode: 'blend' }),
  });
}

function sampleOf(
  slot: BlendStruct,
  texture: BlendStruct,
  libraries: Libraries,
  context: MaterialContext,
): Sample | undefined {
  const source = slot.number('texco');
  const fromUnit = (unit: Input): Input => subtract(multiply(unit, 2), 1);
  // Every kind of coordinate runs from -1 to 1 here.
  const given =
    source === COORDINATES.uv
      ? fromUnit(context.uv(slot.string('uvname')))
      : source === COORDINATES.global || source === COORDINATES.object
        ? attribute(source === COORDINATES.global ? 'worldPosition' : 'objectPosition')
        : fromUnit(context.generated());
  const point = add(
    multiply(given, simplified(vectorIn(slot, 'size'))),
    multiply(simplified(vectorIn(slot, 'ofs')), 2),
  );
  const isImage = texture.number('type') === TEXTURES.image;
  const raw = isImage ? imageSample(point, slot, texture, libraries, context) : patternSample(point, texture, context);
  if (!raw) return undefined;
  const band = !isImage && hasBits(texture, 'flag', HAS_RAMP) ? texture.struct('coba') : undefined;
  const ramped = band && alongRamp(band, raw.amount);
  const { color, amount }: Sample = ramped ? { color: ramped, amount: lanes(ramped, 'a') } : raw;
  const signed = (value: Input): Input => (hasBits(slot, 'texflag', SLOT_FLAGS.negative) ? oneMinus(value) : value);
  if (color === undefined) return { amount: signed(amount) };
  return hasBits(slot, 'texflag', SLOT_FLAGS.toIntensity)
    ? { amount: signed(weighted(color, LUMINANCE)) }
    : { color: signed(color), amount };
}

/** A slot's flat, cube, tube and sphere, as the Image Texture node numbers them. */
const PROJECTIONS = [0, 1, 3, 2];

function imageSample(
  point: Input,
  slot: BlendStruct,
  texture: BlendStruct,
  libraries: Libraries,
  context: MaterialContext,
): Sample | undefined {
  const picture = context.picture(
    libraries.at(texture, 'ima'),
    hasBits(texture, 'imaflag', IS_NORMAL_MAP) || undefined,
  );
  if (!picture) return undefined;
  const repeats = texture.number('extend') === REPEATS;
  const tiling: Input = repeats ? [texture.number('xrepeat') || 1, texture.number('yrepeat') || 1, 1] : 1;
  const wrap = repeats ? 'repeat' : 'clamp';
  const color = projected(
    picture,
    multiply(add(multiply(point, 0.5), 0.5), tiling),
    PROJECTIONS[slot.number('mapping')] ?? 0,
    { wrap: [wrap, wrap] },
  );
  return { color, amount: picture.hasAlpha && hasBits(texture, 'imaflag', USES_ALPHA) ? lanes(color, 'a') : 1 };
}

function patternSample(point: Input, texture: BlendStruct, context: MaterialContext): Sample | undefined {
  const [type, scaled] = [texture.number('type'), multiply(point, 1 / (texture.number('noisesize') || 1))];
  if (type === 0) return undefined;
  if (type === TEXTURES.blend) return { amount: apply('clamp', add(multiply(lanes(point, 'r'), 0.5), 0.5), 0, 1) };
  if (type === TEXTURES.voronoi) return { amount: lanes(cells(scaled, 1), 'r') };
  if (!Object.values(TEXTURES).includes(type)) return context.omit(`Texture ${texture.idName}`);
  return { amount: add(multiply(signedNoise(scaled, texture.number('noisedepth'), 0.5), 0.5), 0.5) };
}
