// In the studio, light changes slowly across a large face of one colour. A tile is cut into blocks that share their
// corner pixels. If a block shows only what its corners show, and they are shaded nearly alike, the rest is interpolated.

import { NO_PRIMITIVE, paddedWidth } from '../raster/target';
import { Frame, Material, View } from '../records';
import { lower, mix, sub, upper } from '../simd';
import { instanceOf, owns } from '../surface/point';
import { at, intAt, isSet, reserve, scratch, setInt, setVector, vectorAt, workspace } from '../workspace';
import { TILE_SIZE } from './fragments';

/** From one corner to the next, in pixels. It divides `TILE_SIZE - 1`. */
const STEP = 3;
const PER_STEP: f32 = <f32>1 / <f32>STEP;
const BLOCKS_ACROSS = (TILE_SIZE - 1) / STEP;
/** In square roots of light, which are roughly even steps from black to white: about three of 255. */
const CONTRAST: f32 = 0.012;
/** The narrowest shadow is three texels wide, and so twice as wide as a block. */
const LEAST_PIXELS_PER_TEXEL = 2;

/** A set of the pixels of a tile has a bit for each column, in a number for each row. */
const SET_BYTES = TILE_SIZE * 4;
const CORNERS = reserve(SET_BYTES);
const SETTLED = reserve(SET_BYTES);
/** The top left pixels of the blocks that may be even, as `row * TILE_SIZE + column`. */
const BLOCKS = reserve(BLOCKS_ACROSS * BLOCKS_ACROSS * 4);
let blockCount = 0;

function include(set: usize, member: i32, columns: i32): void {
  const row = <u32>member / TILE_SIZE;
  setInt(scratch(set), row, intAt(scratch(set), row) | (columns << (member & (TILE_SIZE - 1))));
}

function includes(set: usize, member: i32, columns: i32): bool {
  return ((intAt(scratch(set), <u32>member / TILE_SIZE) >> (member & (TILE_SIZE - 1))) & columns) === columns;
}

/** Whether a pixel of the tile has its final colour. */
export function isSettled(member: i32): bool {
  return includes(SETTLED, member, 1);
}

export function settle(member: i32): void {
  include(SETTLED, member, 1);
}

/** Lamps and panoramas may draw something finer than a block, and a film is kept exact. */
function isSoftlyLit(frame: Frame): bool {
  if (frame.film || frame.lightCount || frame.scene.hasLayers || !isSet(frame.keyShadow)) return false;
  return frame.view.width >= at<View>(frame.keyShadow.views, 0).width * LEAST_PIXELS_PER_TEXEL;
}

function isOfOneColor(material: Material): bool {
  return material.program.length === 0 && !(material.transmits | material.mirrors) && !isSet(material.classic);
}

/** Whether all the samples of a block lie on the triangles at its corners, and those on one object of one colour. */
function isPlain(frame: Frame, cells: usize, pitch: i32): bool {
  const a = intAt(cells, 0);
  const b = intAt(cells, STEP * 4);
  const c = intAt(cells, STEP * pitch * 4);
  const d = intAt(cells, STEP * (pitch + 1) * 4);
  if (a === NO_PRIMITIVE) return false;
  const instance = instanceOf(frame.scene, a);
  if (!instance.mesh.indices || !isOfOneColor(instance.material)) return false;
  if (!owns(instance, b) || !owns(instance, c) || !owns(instance, d)) return false;
  for (let row = 0; row <= STEP; row++) {
    let known = i32x4.splat(-1);
    for (let column = 0; column <= STEP; column++) {
      const shown = vectorAt(cells, row * pitch + column);
      const above = v128.or(i32x4.eq(shown, i32x4.splat(a)), i32x4.eq(shown, i32x4.splat(b)));
      const below = v128.or(i32x4.eq(shown, i32x4.splat(c)), i32x4.eq(shown, i32x4.splat(d)));
      known = v128.and(known, v128.or(above, below));
    }
    if (!i32x4.all_true(known)) return false;
  }
  return true;
}

/** Starts a tile. Lists the corners of its plain blocks in `members`, and returns how many they are. */
export function listCorners(frame: Frame, left: i32, top: i32, columns: i32, rows: i32, members: usize): i32 {
  for (let row = 0; row < TILE_SIZE; row++) {
    setInt(scratch(CORNERS), row, 0);
    setInt(scratch(SETTLED), row, 0);
  }
  blockCount = 0;
  if (!isSoftlyLit(frame)) return 0;
  const pitch = paddedWidth(frame.view.width);
  for (let row = 0; row + STEP < rows; row += STEP) {
    for (let column = 0; column + STEP < columns; column += STEP) {
      const cells = workspace.primitives + ((<usize>((top + row) * pitch + left + column)) << 4);
      if (!isPlain(frame, cells, pitch)) continue;
      const first = row * TILE_SIZE + column;
      setInt(scratch(BLOCKS), blockCount++, first);
      include(CORNERS, first, 1 | (1 << STEP));
      include(CORNERS, first + STEP * TILE_SIZE, 1 | (1 << STEP));
    }
  }
  let count = 0;
  for (let row = 0; row < rows; row += STEP) {
    for (let bits = intAt(scratch(CORNERS), row); bits; bits &= bits - 1)
      setInt(members, count++, row * TILE_SIZE + ctz(bits));
  }
  return count;
}

function fillIfEven(colors: usize, first: i32): void {
  const last = first + STEP * TILE_SIZE;
  if (!includes(SETTLED, first, 1 | (1 << STEP)) || !includes(SETTLED, last, 1 | (1 << STEP))) return;
  const a = vectorAt(colors, first);
  const b = vectorAt(colors, first + STEP);
  const c = vectorAt(colors, last);
  const d = vectorAt(colors, last + STEP);
  const range = sub(f32x4.sqrt(upper(upper(a, b), upper(c, d))), f32x4.sqrt(lower(lower(a, b), lower(c, d))));
  if (!i32x4.all_true(f32x4.le(range, f32x4.splat(CONTRAST)))) return;
  for (let row = 0; row <= STEP; row++) {
    const start = mix(a, c, <f32>row * PER_STEP);
    const end = mix(b, d, <f32>row * PER_STEP);
    for (let column = 0; column <= STEP; column++)
      setVector(colors, first + row * TILE_SIZE + column, mix(start, end, <f32>column * PER_STEP));
    include(SETTLED, first + row * TILE_SIZE, (2 << STEP) - 1);
  }
}

/** Call once the corners are shaded, and those that stand for their surroundings are settled. */
export function fillEvenBlocks(colors: usize): void {
  for (let index = 0; index < blockCount; index++) fillIfEven(colors, intAt(scratch(BLOCKS), index));
}
