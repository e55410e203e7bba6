// Mip maps and filtered lookups, all in linear light.
import { MipLevel, Sampler, Texture, Wrap } from '../records';
import { add, allX, allY, lower, mixLanes, mul, saturate, scale, splat, sub, toIntegers, upper } from '../simd';
import { at, BATCH_SIZE, reserve, scratch, setVector, strideOf, vectorAt, workspace } from '../workspace';

const FULL: f32 = 65535;
/** A slanted footprint is blurred across by at most this fraction of its length. */
const SLANT_BLUR: f32 = 0.5;
/** Bilinear filtering blurs by itself, so levels are chosen a little sharp. */
const LEVEL_BIAS: f32 = -0.25;
/** The height of a strip and the width of its columns, in texels: see `rowOffset`. */
const STRIP = 16;
const COLUMN = 4;

/** Four bilinear lookups, a lane each: the addresses of their texels, and their weights. */
@unmanaged
class Taps {
  upperLeft: v128;
  upperRight: v128;
  lowerLeft: v128;
  lowerRight: v128;
  rightWeight: v128;
  lowerWeight: v128;
  weight: v128;
  results: usize;
}

/** Room for a batch, on two levels. */
const TAPS = reserve((BATCH_SIZE / 4) * 2 * strideOf<Taps>());
let queued = 0;
const FETCHED = reserve(4);
/** The three arrays of `queueFour`. */
const SINGLE = reserve(3 * 64);

/** Fractions come as 0 to `FULL`. */
function texel(texels: usize, index: i32, isFloat: bool): v128 {
  if (isFloat) return vectorAt(texels, index);
  return f32x4.convert_i32x4_s(v128.load16x4_u(texels + ((<usize>index) << 3)));
}

/**
 * A level lies in strips, each a run of narrow columns, so that texels that are near in the picture share a cache line
 * and a page. A texel's index is the sum of these two.
 */
function rowOffset(y: i32, width: i32): i32 {
  return (y & -STRIP) * ((width + COLUMN - 1) & -COLUMN) + (y & (STRIP - 1)) * COLUMN;
}

function columnOffset(x: i32): i32 {
  return (x & -COLUMN) * STRIP + (x & (COLUMN - 1));
}

export function stripRows(): i32 {
  return STRIP;
}

/** The room that a level needs, in texels. */
export function levelTexels(width: i32, height: i32): i32 {
  return rowOffset((height + STRIP - 1) & -STRIP, width);
}

function widened(pixel: usize, isSrgb: i32): v128 {
  const table = workspace.tables.linearFromSrgb;
  const bytes = v128.load32_zero(pixel);
  let words = v128.shuffle<u8>(bytes, bytes, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7);
  if (!isSrgb) return words;
  words = v128.load16_lane(table + <usize>load<u8>(pixel, 0) * 2, words, 0);
  words = v128.load16_lane(table + <usize>load<u8>(pixel, 1) * 2, words, 1);
  return v128.load16_lane(table + <usize>load<u8>(pixel, 2) * 2, words, 2);
}

/** Moves a row of `texture.pixels` to its place in the top level. */
function takeRow(texture: Texture, y: i32): void {
  const top = at<MipLevel>(texture.levels, 0);
  const width = top.width;
  const texels = top.texels;
  const row = rowOffset(y, width);
  for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
    const index = row + columnOffset(x);
    if (texture.isFloat) setVector(texels, index, vectorAt(texture.pixels, pixel));
    else v128.store64_lane(texels + <usize>index * 8, widened(texture.pixels + <usize>pixel * 4, texture.isSrgb), 0);
  }
}

function halveRow(from: MipLevel, to: MipLevel, y: i32, isFloat: bool): void {
  const source = from.texels;
  const lastX = from.width - 1;
  const above = rowOffset(y * 2, from.width);
  const below = rowOffset(min(y * 2 + 1, from.height - 1), from.width);
  const row = rowOffset(y, to.width);
  for (let x = 0; x * 2 <= lastX; x++) {
    const left = columnOffset(x * 2);
    const right = left + <i32>(x * 2 < lastX);
    const top = add(texel(source, above + left, isFloat), texel(source, above + right, isFloat));
    const bottom = add(texel(source, below + left, isFloat), texel(source, below + right, isFloat));
    const mean = scale(add(top, bottom), 0.25);
    const index = row + columnOffset(x);
    if (isFloat) setVector(to.texels, index, mean);
    else v128.store64_lane(to.texels + ((<usize>index) << 3), i16x8.narrow_i32x4_u(toIntegers(mean), mean), 0);
  }
}

export function buildMipMaps(texture: Texture, _index: i32): void {
  for (let level = 0; level < texture.levelCount; level++) {
    const to = at<MipLevel>(texture.levels, level);
    for (let y = 0; y < to.height; y++) {
      if (level === 0) takeRow(texture, y);
      else halveRow(at<MipLevel>(texture.levels, level - 1), to, y, texture.isFloat !== 0);
    }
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

function rowOffsets(rows: v128, widths: v128): v128 {
  const padded = v128.and(i32x4.add(widths, i32x4.splat(COLUMN - 1)), i32x4.splat(-COLUMN));
  const within = v128.and(rows, i32x4.splat(STRIP - 1));
  return i32x4.add(i32x4.mul(i32x4.sub(rows, within), padded), i32x4.shl(within, ctz(COLUMN)));
}

function columnOffsets(columns: v128): v128 {
  const within = v128.and(columns, i32x4.splat(COLUMN - 1));
  return i32x4.add(i32x4.shl(i32x4.sub(columns, within), ctz(STRIP)), within);
}

/** The first half of `addBilinear`. */
function queueBilinear(sampler: Sampler, levels: v128, x: v128, y: v128, weights: v128, results: usize): void {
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
  const left = columnOffsets(toIntegers(wrapIndices(f32x4.floor(column), width, sampler.wrapU)));
  const right = columnOffsets(toIntegers(wrapIndices(add(f32x4.floor(column), splat(1)), width, sampler.wrapU)));
  const above = rowOffsets(toIntegers(wrapIndices(f32x4.floor(row), height, sampler.wrapV)), toIntegers(width));
  const below = rowOffsets(
    toIntegers(wrapIndices(add(f32x4.floor(row), splat(1)), height, sampler.wrapV)),
    toIntegers(width),
  );
  const isFloat = texture.isFloat !== 0;
  const shift = isFloat ? 4 : 3;
  const texels = i32x4(
    texelsOf(texture, i32x4.extract_lane(levels, 0)),
    texelsOf(texture, i32x4.extract_lane(levels, 1)),
    texelsOf(texture, i32x4.extract_lane(levels, 2)),
    texelsOf(texture, i32x4.extract_lane(levels, 3)),
  );
  const taps = at<Taps>(scratch(TAPS), queued++);
  taps.upperLeft = i32x4.add(texels, i32x4.shl(i32x4.add(above, left), shift));
  taps.upperRight = i32x4.add(texels, i32x4.shl(i32x4.add(above, right), shift));
  taps.lowerLeft = i32x4.add(texels, i32x4.shl(i32x4.add(below, left), shift));
  taps.lowerRight = i32x4.add(texels, i32x4.shl(i32x4.add(below, right), shift));
  taps.rightWeight = rightWeight;
  taps.lowerWeight = lowerWeight;
  taps.weight = isFloat ? weights : scale(weights, <f32>1 / FULL);
  taps.results = results;
}

function texelsOf(texture: Texture, level: i32): i32 {
  return <i32>at<MipLevel>(texture.levels, level).texels;
}

function touchFour(addresses: usize): i32 {
  const first = load<i32>(load<usize>(addresses)) ^ load<i32>(load<usize>(addresses, 4));
  return first ^ load<i32>(load<usize>(addresses, 8)) ^ load<i32>(load<usize>(addresses, 12));
}

/** WebAssembly cannot prefetch. In a loop that does nothing but read, the processor waits for many texels at once. */
function fetchQueued(): void {
  let sum = 0;
  for (let index = 0; index < queued; index++) {
    const taps = changetype<usize>(at<Taps>(scratch(TAPS), index));
    sum ^= touchFour(taps + offsetof<Taps>('upperLeft')) ^ touchFour(taps + offsetof<Taps>('lowerRight'));
  }
  store<i32>(scratch(FETCHED), sum);
}

function addTaps(taps: Taps, isFloat: bool): void {
  const results = taps.results;
  for (let lane = 0, tap = changetype<usize>(taps); lane < 4; lane++, tap += 4) {
    const weight = v128.load32_splat(tap, offsetof<Taps>('weight'));
    if (load<i32>(tap, offsetof<Taps>('weight')) === 0) continue;
    const across = v128.load32_splat(tap, offsetof<Taps>('rightWeight'));
    const upperLeft = texel(load<usize>(tap, offsetof<Taps>('upperLeft')), 0, isFloat);
    const upperRight = texel(load<usize>(tap, offsetof<Taps>('upperRight')), 0, isFloat);
    const lowerLeft = texel(load<usize>(tap, offsetof<Taps>('lowerLeft')), 0, isFloat);
    const lowerRight = texel(load<usize>(tap, offsetof<Taps>('lowerRight')), 0, isFloat);
    const down = v128.load32_splat(tap, offsetof<Taps>('lowerWeight'));
    const value = mixLanes(mixLanes(upperLeft, upperRight, across), mixLanes(lowerLeft, lowerRight, across), down);
    setVector(results, lane, add(vectorAt(results, lane), mul(value, weight)));
  }
}

function addQueued(texture: Texture): void {
  for (let index = 0, count = queued; index < count; index++) {
    if (texture.isFloat) inline.always(addTaps(at<Taps>(scratch(TAPS), index), true));
    else inline.always(addTaps(at<Taps>(scratch(TAPS), index), false));
  }
  queued = 0;
}

/** Adds each lane's bilinear lookup, times its weight, to four results. `x` and `y` are 0..1 from the top left. */
export function addBilinear(sampler: Sampler, levels: v128, x: v128, y: v128, weights: v128, results: usize): void {
  queueBilinear(sampler, levels, x, y, weights, results);
  addQueued(sampler.texture);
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
function queueFour(sampler: Sampler, uvs: usize, footprints: usize, results: usize): void {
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
  queueBilinear(sampler, toIntegers(level), x, sub(splat(1), y), sub(splat(1), fraction), results);
  if (v128.any_true(blends))
    queueBilinear(sampler, i32x4.sub(toIntegers(level), blends), x, sub(splat(1), y), fraction, results);
}

/** Lookups past `count`, up to a multiple of four, read whatever the arrays hold, which is harmless. */
export function sampleBatch(sampler: Sampler, uvs: usize, footprints: usize, results: usize, count: i32): void {
  for (let offset: usize = 0; offset < <usize>count * 16; offset += 64)
    queueFour(sampler, uvs + offset, footprints + offset, results + offset);
  if (count > 4) fetchQueued();
  addQueued(sampler.texture);
}

export function sampleTexture(sampler: Sampler, uv: v128, footprint: v128): v128 {
  const uvs = scratch(SINGLE);
  for (let lane = 0; lane < 4; lane++) {
    setVector(uvs, lane, uv);
    setVector(uvs + 64, lane, footprint);
  }
  sampleBatch(sampler, uvs, uvs + 64, uvs + 128, 1);
  return v128.load(uvs + 128);
}
