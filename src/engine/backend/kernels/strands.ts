// Draws pieces of hair from front to back. Each covers exactly its own area of a pixel, however thin it is.
import { HairDot, HairSheet } from './records';
import { atLeast, atMost } from './scalar';
import { addScaled, sub, withW, wOf, xOf, yOf, zOf } from './simd';
import { at, floatAt, intAt, setFloat, setVector, vectorAt } from './workspace';

/** Once a pixel lets this little through, nothing more is drawn on it. */
const FULL: f32 = 0.015;

function transposed(place: v128): v128 {
  return v128.shuffle<f32>(place, place, 1, 0, 2, 3);
}

/** It steps along whichever axis the piece runs further on, which is called x here. */
function drawPiece(sheet: HairSheet, one: HairDot, other: HairDot): void {
  const span = f32x4.abs(sub(other.place, one.place));
  const isSteep = yOf(span) > xOf(span);
  const isForward = isSteep ? yOf(one.place) <= yOf(other.place) : xOf(one.place) <= xOf(other.place);
  const from = isForward ? one : other;
  const to = isForward ? other : one;
  const start = isSteep ? transposed(from.place) : from.place;
  const way = sub(isSteep ? transposed(to.place) : to.place, start);
  const stepEnd = <f32>(isSteep ? sheet.height : sheet.width);
  const first = ceil(atLeast(xOf(start) - 0.5, 0));
  const end = ceil(atMost(xOf(start) + xOf(way) - 0.5, stepEnd));
  if (!(first < end)) return;

  const perStep: f32 = <f32>1 / xOf(way);
  const slope = yOf(way) * perStep;
  const widening = sqrt<f32>(slope * slope + 1) * 0.5;
  const opacity = wOf(one.color);
  // The fourth lane takes what is covered away from what is still clear.
  const color = withW(from.color, -1);
  const shift = sub(withW(to.color, -1), color);
  const stride = isSteep ? sheet.pitch : 1;
  const sideStride = isSteep ? 1 : sheet.pitch;
  const sideEnd = <f32>(isSteep ? sheet.width : sheet.height);
  const pixels = sheet.pixels;
  const depths = sheet.depths;
  const fronts = sheet.fronts;
  let fraction = (first + 0.5 - xOf(start)) * perStep;
  for (let step = <i32>first, last = <i32>end; step < last; step++, fraction += perStep) {
    const place = addScaled(start, way, fraction);
    // A hair thinner than a pixel is drawn a pixel wide, and fainter.
    const half = wOf(place) * widening;
    const reach = atLeast(half, 0.5);
    const strength = atMost(half + half, 1) * opacity;
    const low = atLeast(yOf(place) - reach, 0);
    const high = atMost(yOf(place) + reach, sideEnd);
    if (!(low < high)) continue;
    const shade = addScaled(color, shift, fraction);
    let side = floor(low);
    for (let pixel = step * stride + <i32>side * sideStride; side < high; side += 1, pixel += sideStride) {
      const held = vectorAt(pixels, pixel);
      const clear = wOf(held);
      if (clear < FULL || zOf(place) > floatAt(depths, pixel)) continue;
      if (clear > 0.5) setFloat(fronts, pixel, zOf(place));
      setVector(
        pixels,
        pixel,
        addScaled(held, shade, clear * strength * (atMost(high, side + 1) - atLeast(low, side))),
      );
    }
  }
}

export function drawStrands(sheet: HairSheet): void {
  const pixelCount = sheet.pitch * sheet.height;
  for (let pixel = 0; pixel < pixelCount; pixel++) setVector(sheet.pixels, pixel, f32x4(0, 0, 0, 1));
  for (let piece = 0; piece < sheet.pieceCount; piece++) {
    const first = intAt(sheet.pieces, piece);
    drawPiece(sheet, at<HairDot>(sheet.dots, first), at<HairDot>(sheet.dots, first + 1));
  }
  for (let pixel = 0; pixel < pixelCount; pixel++) {
    const held = vectorAt(sheet.pixels, pixel);
    if (wOf(held) < FULL)
      setVector(sheet.pixels, pixel, withW(addScaled(held, held, wOf(held) / (<f32>1 - wOf(held))), 0));
  }
}
