// Mip maps and filtered lookups, all in linear light.
import { MipLevel, Sampler, Texture, Wrap } from '../records';
import { add, allX, allY, lower, mixLanes, mul, saturate, scale, splat, sub, toIntegers, upper } from '../simd';
import { at, reserve, scratch, setVector, strideOf, vectorAt, workspace } from '../workspace';

const FULL: f32 = 65535;
/** A slanted footprint is blurred across by at most this fraction of its length. */
const SLANT_BLUR: f32 = 0.5;
/** Bilinear filtering blurs by itself, so levels are chosen a little sharp. */
const LEVEL_BIAS: f32 = -0.25;
/** Four bilinear lookups, a lane each. */
@unmanaged
class Taps {
  level: v128;
  upperLeft: v128;
  upperRight: v128;
  lowerLeft: v128;
  lowerRight: v128;
  rightWeight: v128;
  lowerWeight: v128;
  weight: v128;
}

const TAPS = reserve(strideOf<Taps>());
/** The three arrays of `sampleFour`. */
const SINGLE = reserve(3 * 64);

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

// From here on, the four lanes are four separate lookups.

/** Brings coordinates into 0..1. */
function wrapCoordinates(values: v128, wrap: i32): v128 {
  if (wrap === Wrap.repeat) return saturate(sub(values, f32x4.floor(values)));
  if (wrap === Wrap.clamp) return saturate(values);
  return saturate(f32x4.abs(sub(values, scale(f32x4.nearest(scale(values, 0.5)), 2))));
}

/** For whole numbers at most one step outside 0..size - 1. */
function wrapIndices(indices: v128, size: v128, wrap: i32): v128 {
  if (wrap !== Wrap.repeat) return lower(sub(size, splat(1)), upper(splat(0), indices));
  return sub(add(indices, v128.and(size, f32x4.lt(indices, splat(0)))), v128.and(size, f32x4.ge(indices, size)));
}

/** Adds each lane's bilinear lookup, times its weight, to four results. `x` and `y` are 0..1 from the top left. */
export function addBilinear(sampler: Sampler, levels: v128, x: v128, y: v128, weights: v128, results: usize): void {
  const texture = sampler.texture;
  const top = at<MipLevel>(texture.levels, 0);
  const shrink = i32x4.sub(splat(1), i32x4.shl(levels, 23));
  const width = f32x4.ceil(scale(shrink, <f32>top.width));
  const height = f32x4.ceil(scale(shrink, <f32>top.height));
  const column = sub(mul(x, width), splat(0.5));
  const row = sub(mul(y, height), splat(0.5));
  let rightWeight = sub(column, f32x4.floor(column));
  let lowerWeight = sub(row, f32x4.floor(row));
  if (sampler.nearest) {
    const isTop = i32x4.eq(levels, i32x4.splat(0));
    rightWeight = v128.bitselect(f32x4.nearest(rightWeight), rightWeight, isTop);
    lowerWeight = v128.bitselect(f32x4.nearest(lowerWeight), lowerWeight, isTop);
  }
  const left = toIntegers(wrapIndices(f32x4.floor(column), width, sampler.wrapU));
  const right = toIntegers(wrapIndices(add(f32x4.floor(column), splat(1)), width, sampler.wrapU));
  const above = i32x4.mul(toIntegers(wrapIndices(f32x4.floor(row), height, sampler.wrapV)), toIntegers(width));
  const below = i32x4.mul(
    toIntegers(wrapIndices(add(f32x4.floor(row), splat(1)), height, sampler.wrapV)),
    toIntegers(width),
  );
  const isFloat = texture.isFloat !== 0;
  const taps = changetype<Taps>(scratch(TAPS));
  taps.level = levels;
  taps.upperLeft = i32x4.add(above, left);
  taps.upperRight = i32x4.add(above, right);
  taps.lowerLeft = i32x4.add(below, left);
  taps.lowerRight = i32x4.add(below, right);
  taps.rightWeight = rightWeight;
  taps.lowerWeight = lowerWeight;
  taps.weight = isFloat ? weights : scale(weights, <f32>1 / FULL);
  for (let lane = 0, tap = changetype<usize>(taps); lane < 4; lane++, tap += 4) {
    if (load<i32>(tap, offsetof<Taps>('weight')) === 0) continue;
    const texels = at<MipLevel>(texture.levels, load<i32>(tap, offsetof<Taps>('level'))).texels;
    const across = v128.load32_splat(tap, offsetof<Taps>('rightWeight'));
    const upperLeft = texel(texels, load<i32>(tap, offsetof<Taps>('upperLeft')), isFloat);
    const upperRight = texel(texels, load<i32>(tap, offsetof<Taps>('upperRight')), isFloat);
    const lowerLeft = texel(texels, load<i32>(tap, offsetof<Taps>('lowerLeft')), isFloat);
    const lowerRight = texel(texels, load<i32>(tap, offsetof<Taps>('lowerRight')), isFloat);
    const down = v128.load32_splat(tap, offsetof<Taps>('lowerWeight'));
    const value = mixLanes(mixLanes(upperLeft, upperRight, across), mixLanes(lowerLeft, lowerRight, across), down);
    setVector(
      results,
      lane,
      add(vectorAt(results, lane), mul(value, v128.load32_splat(tap, offsetof<Taps>('weight')))),
    );
  }
}

/** The squared length, in texels, of a step in UV space. */
function squaredTexels(sampler: Sampler, du: v128, dv: v128): v128 {
  const top = at<MipLevel>(sampler.texture.levels, 0);
  const x = scale(add(mul(du, allX(sampler.uAxis)), mul(dv, allX(sampler.vAxis))), <f32>top.width);
  const y = scale(add(mul(du, allY(sampler.uAxis)), mul(dv, allY(sampler.vAxis))), <f32>top.height);
  return add(mul(x, x), mul(y, y));
}

function levelsOfDetail(sampler: Sampler, footprints: usize): v128 {
  const alongX = squaredTexels(sampler, laneOfFour(footprints, 0), laneOfFour(footprints, 1));
  const alongY = squaredTexels(sampler, laneOfFour(footprints, 2), laneOfFour(footprints, 3));
  const squaredWidth = upper(lower(alongX, alongY), scale(upper(alongX, alongY), SLANT_BLUR * SLANT_BLUR));
  // A float's bits are nearly its logarithm.
  const detail = add(scale(f32x4.convert_i32x4_s(squaredWidth), 0.5 / 8388608), splat(LEVEL_BIAS - 63.5));
  return lower(splat(<f32>(sampler.texture.levelCount - 1)), upper(splat(0), detail));
}

function laneOfFour(vectors: usize, lane: i32): v128 {
  const first = vectors + ((<usize>lane) << 2);
  return v128.load32_lane(
    first + 48,
    v128.load32_lane(first + 32, v128.load32_lane(first + 16, v128.load32_zero(first), 1), 2),
    3,
  );
}

/** Each array has four vectors. A footprint is (du/dx, dv/dx, du/dy, dv/dy). */
export function sampleFour(sampler: Sampler, uvs: usize, footprints: usize, results: usize): void {
  const u = laneOfFour(uvs, 0);
  const v = laneOfFour(uvs, 1);
  const x = wrapCoordinates(
    add(add(mul(u, allX(sampler.uAxis)), mul(v, allX(sampler.vAxis))), allX(sampler.origin)),
    sampler.wrapU,
  );
  const y = wrapCoordinates(
    add(add(mul(u, allY(sampler.uAxis)), mul(v, allY(sampler.vAxis))), allY(sampler.origin)),
    sampler.wrapV,
  );
  const detail = levelsOfDetail(sampler, footprints);
  // Only the middle half of the way between two levels needs both.
  const level = f32x4.floor(add(detail, splat(0.25)));
  const fraction = saturate(sub(scale(sub(detail, level), 2), splat(0.5)));
  const blends = f32x4.gt(fraction, splat(0));
  for (let lane = 0; lane < 4; lane++) setVector(results, lane, splat(0));
  addBilinear(sampler, toIntegers(level), x, sub(splat(1), y), sub(splat(1), fraction), results);
  if (v128.any_true(blends))
    addBilinear(sampler, i32x4.sub(toIntegers(level), blends), x, sub(splat(1), y), fraction, results);
}

export function sampleTexture(sampler: Sampler, uv: v128, footprint: v128): v128 {
  const uvs = scratch(SINGLE);
  for (let lane = 0; lane < 4; lane++) {
    setVector(uvs, lane, uv);
    setVector(uvs + 64, lane, footprint);
  }
  sampleFour(sampler, uvs, uvs + 64, uvs + 128);
  return v128.load(uvs + 128);
}
