// Mip maps and filtered lookups, all in linear light.
import { MipLevel, Sampler, Texture, Wrap } from './records';
import { atLeast, atMost, clamp, roughLog2 } from './scalar';
import {
  add,
  allX,
  allY,
  lower,
  mix,
  mixLanes,
  mul,
  scale,
  splat,
  sub,
  toIntegers,
  upper,
  xOf,
  yOf,
  zOf,
} from './simd';
import { at, setVector, vectorAt, workspace } from './workspace';

const FULL: f32 = 65535;
/** A slanted footprint is blurred across by at most this share of its length. */
const SLANT_BLUR: f32 = 0.5;
/** Bilinear filtering blurs by itself, so levels are chosen a little sharp. */
const LEVEL_BIAS: f32 = -0.25;
const MAX_COORDINATE: f32 = 4e6;

/** Fractions come as 0 to `FULL`. */
function texel(texels: usize, index: i32, isFloat: bool): v128 {
  if (isFloat) return vectorAt(texels, index);
  return f32x4.convert_i32x4_s(v128.load16x4_u(texels + ((<usize>index) << 3)));
}

/** The 8-bit pixels wait in the second half of the top level, and are widened in place. */
function decodeTopLevel(texture: Texture): void {
  const top = at<MipLevel>(texture.levels, 0);
  const count = <usize>(top.width * top.height);
  const table = workspace.tables.linearFromSrgb;
  const isSrgb = texture.isSrgb;
  const end = top.texels + count * 8;
  for (let from = top.texels + count * 4, to = top.texels; to < end; from += 4, to += 8) {
    const bytes = v128.load32_zero(from);
    let words = v128.shuffle<u8>(bytes, bytes, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7);
    if (isSrgb) {
      words = v128.load16_lane(table + <usize>load<u8>(from, 0) * 2, words, 0);
      words = v128.load16_lane(table + <usize>load<u8>(from, 1) * 2, words, 1);
      words = v128.load16_lane(table + <usize>load<u8>(from, 2) * 2, words, 2);
    }
    v128.store64_lane(to, words, 0);
  }
}

function halve(from: MipLevel, to: MipLevel, isFloat: bool): void {
  const source = from.texels;
  const lastX = from.width - 1;
  for (let y = 0, index = 0; y < to.height; y++) {
    const above = y * 2 * from.width;
    const below = min(y * 2 + 1, from.height - 1) * from.width;
    for (let left = 0; left <= lastX; left += 2, index++) {
      const right = min(left + 1, lastX);
      const top = add(texel(source, above + left, isFloat), texel(source, above + right, isFloat));
      const bottom = add(texel(source, below + left, isFloat), texel(source, below + right, isFloat));
      const mean = scale(add(top, bottom), 0.25);
      if (isFloat) setVector(to.texels, index, mean);
      else v128.store64_lane(to.texels + ((<usize>index) << 3), i16x8.narrow_i32x4_u(toIntegers(mean), mean), 0);
    }
  }
}

export function buildMipMaps(texture: Texture, _index: i32): void {
  if (!texture.isFloat) decodeTopLevel(texture);
  for (let level = 1; level < texture.levelCount; level++) {
    halve(at<MipLevel>(texture.levels, level - 1), at<MipLevel>(texture.levels, level), texture.isFloat !== 0);
  }
}

function wrapIndex(index: i32, size: i32, wrap: i32): i32 {
  if (<u32>index < <u32>size) return index;
  if (wrap === Wrap.repeat) return index < 0 ? size - 1 : 0;
  return index < 0 ? 0 : size - 1;
}

/** Brings a coordinate into 0..1. */
function wrapCoordinate(value: f32, wrap: i32): f32 {
  if (wrap === Wrap.repeat) return value - floor(value);
  if (wrap === Wrap.clamp) return clamp(value, 0, 1);
  return abs(value - nearest(value * 0.5) * 2);
}

/** `place` is within 0..1, from the top left. Unscaled, as `texel` is. */
export function bilinear(sampler: Sampler, levelIndex: i32, place: v128): v128 {
  const level = at<MipLevel>(sampler.texture.levels, levelIndex);
  const size = f32x4.convert_i32x4_s(v128.load64_zero(changetype<usize>(level) + offsetof<MipLevel>('width')));
  const position = sub(mul(place, size), splat(0.5));
  const corner = f32x4.floor(position);
  let share = sub(position, corner);
  if (sampler.nearest && levelIndex === 0) share = f32x4.nearest(share);
  const whole = toIntegers(corner);
  const x = i32x4.extract_lane(whole, 0);
  const y = i32x4.extract_lane(whole, 1);
  const width = level.width;
  const left = wrapIndex(x, width, sampler.wrapU);
  const right = wrapIndex(x + 1, width, sampler.wrapU);
  const above = wrapIndex(y, level.height, sampler.wrapV) * width;
  const below = wrapIndex(y + 1, level.height, sampler.wrapV) * width;
  const texels = level.texels;
  const isFloat = sampler.texture.isFloat !== 0;
  const top = mixLanes(texel(texels, above + left, isFloat), texel(texels, above + right, isFloat), allX(share));
  const bottom = mixLanes(texel(texels, below + left, isFloat), texel(texels, below + right, isFloat), allX(share));
  return mixLanes(top, bottom, allY(share));
}

/** `footprint` is (du/dx, dv/dx, du/dy, dv/dy). */
function levelOfDetail(sampler: Sampler, footprint: v128): f32 {
  const top = at<MipLevel>(sampler.texture.levels, 0);
  const size = f32x4.convert_i32x4_s(v128.load64_splat(changetype<usize>(top) + offsetof<MipLevel>('width')));
  const alongU = mul(sampler.uAxis, v128.shuffle<f32>(footprint, footprint, 0, 0, 2, 2));
  const alongV = mul(sampler.vAxis, v128.shuffle<f32>(footprint, footprint, 1, 1, 3, 3));
  const texels = mul(add(alongU, alongV), size);
  const squares = mul(texels, texels);
  const lengths = add(squares, v128.shuffle<f32>(squares, squares, 1, 0, 3, 2));
  const longer = atLeast(xOf(lengths), zOf(lengths));
  const squaredWidth = atLeast(atMost(xOf(lengths), zOf(lengths)), longer * SLANT_BLUR * SLANT_BLUR);
  return clamp(roughLog2(squaredWidth) * 0.5 + LEVEL_BIAS, 0, <f32>(sampler.texture.levelCount - 1));
}

export function sampleTexture(sampler: Sampler, uv: v128, footprint: v128): v128 {
  const moved = add(add(mul(sampler.uAxis, allX(uv)), mul(sampler.vAxis, allY(uv))), sampler.origin);
  const finite = lower(splat(MAX_COORDINATE), upper(splat(-MAX_COORDINATE), moved));
  const u = wrapCoordinate(xOf(finite), sampler.wrapU);
  const place = f32x4.replace_lane(splat(u), 1, <f32>1 - wrapCoordinate(yOf(finite), sampler.wrapV));
  const detail = levelOfDetail(sampler, footprint);
  const level = <i32>detail;
  // Only the middle half of the way between two levels needs both.
  const share: f32 = (detail - <f32>level) * 2 - 0.5;
  let value = bilinear(sampler, share >= 1 ? level + 1 : level, place);
  if (share > 0 && share < 1) value = mix(value, bilinear(sampler, level + 1, place), share);
  return sampler.texture.isFloat ? value : scale(value, <f32>1 / FULL);
}
