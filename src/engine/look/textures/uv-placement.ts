import type * as z from 'zod';
import { text } from '../../../messages/text.ts';
import { radians, type Vec2 } from '../../math/vector.ts';
import { add, apply, lanes, multiply, subtract, transform, vector } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { refuse } from '../files/place.ts';
import { mappedNumber } from '../values/mapped.ts';
import { flag, number } from '../values/parameters.ts';
import type { Lookup } from './lookup.ts';
import { edge } from './shaping.ts';

export const UV_PLACEMENT = {
  uCoverage: number(1, 'The width of the patch of surface that the texture covers.', { above: 0, range: [0, 1] }),
  vCoverage: number(1, 'The height of the patch of surface that the texture covers.', { above: 0, range: [0, 1] }),
  uTranslate: number(0, 'Moves the patch along u.', { range: [0, 1] }),
  vTranslate: number(0, 'Moves the patch along v.', { range: [0, 1] }),
  uWrap: flag(true, 'The patch continues across the edges of u.'),
  vWrap: flag(true, 'The patch continues across the edges of v.'),
  uRepeat: number(1, 'How often the texture repeats across the patch.', { range: [1, 10] }),
  vRepeat: number(1, 'How often the texture repeats up the patch.', { range: [1, 10] }),
  uOffset: mappedNumber(0, 'Slides the pattern within each tile, by adding this to u.', { range: [0, 1] }),
  vOffset: mappedNumber(0, 'Slides the pattern within each tile, by adding this to v.', { range: [0, 1] }),
  rotate: number(0, 'Turns the pattern anticlockwise about the middle of the patch, in degrees.', { range: [0, 360] }),
  mirror: flag(false, 'Flips every other tile.'),
  stagger: flag(false, 'Shifts every other row by half a tile.'),
  chordLength: flag(false, 'Not supported, and must stay off: meshes are textured by their UVs alone.'),
};

type UvPlacement = z.output<z.ZodObject<typeof UV_PLACEMENT>>;

/** Leaves the far edge of a tile in that tile, so that a ramp ends in its last colour. */
const JUST_UNDER_ONE = 0.999999;

/** Where the lookup falls within its tile, 0 to 1, and how much of it the patch covers. */
export function placeUv(placement: UvPlacement, at: Lookup): { uv: Input; uvWidth: Input; coverage: Input } {
  if (placement.chordLength) throw refuse(placement, 'chordLength', text.looks.noChordLength);
  const { uCoverage, vCoverage, uRepeat, vRepeat } = placement;
  const { uOffset, vOffset } = at.inputs(placement);
  const patch = inPatch(placement, at);
  let [uv, uvWidth] = [patch.uv, times(at.uvWidth, [1 / uCoverage, 1 / vCoverage])];
  if (placement.rotate !== 0) {
    const [cos, sin] = [Math.cos(radians(placement.rotate)), Math.sin(radians(placement.rotate))];
    uv = add(
      transform(subtract(uv, 0.5), [
        [cos, -sin],
        [sin, cos],
      ]),
      0.5,
    );
    uvWidth = transform(uvWidth, [
      [cos * cos, sin * sin],
      [sin * sin, cos * cos],
    ]);
  }
  uv = add(times(uv, [uRepeat, vRepeat]), uOffset === 0 && vOffset === 0 ? 0 : vector(uOffset, vOffset));
  uvWidth = times(uvWidth, [Math.abs(uRepeat), Math.abs(vRepeat)]);
  return { uv: inTile(uv, placement), uvWidth, coverage: patch.coverage };
}

const times = (input: Input, [u, v]: Vec2): Input => multiply(input, u === v ? u : [u, v]);
const nearestWhole = (input: Input): Input => apply('floor', add(input, 0.5));

function inPatch(placement: UvPlacement, at: Lookup): { uv: Input; coverage: Input } {
  const { uCoverage, vCoverage, uTranslate, vTranslate, uWrap, vWrap } = placement;
  const hasEdges = [uCoverage < 1 || !uWrap, vCoverage < 1 || !vWrap];
  const isPlain = uCoverage === 1 && vCoverage === 1 && uTranslate === 0 && vTranslate === 0;
  if (isPlain && uWrap && vWrap) return { uv: at.uv, coverage: 1 };
  const half: Vec2 = [uCoverage / 2, vCoverage / 2];
  const apart = subtract(at.uv, [uTranslate + half[0], vTranslate + half[1]]);
  const fromMiddle = subtract(
    apart,
    times(nearestWhole(multiply(apart, JUST_UNDER_ONE)), [Number(uWrap), Number(vWrap)]),
  );
  const depth = subtract(half, apply('abs', fromMiddle));
  const inside = edge(depth, at.uvWidth);
  const [alongU, alongV] = hasEdges.map((hasEdge, lane) => (hasEdge ? lanes(inside, 'rg'[lane]) : 1));
  return { uv: add(times(fromMiddle, [1 / uCoverage, 1 / vCoverage]), 0.5), coverage: multiply(alongU, alongV) };
}

function inTile(unstaggered: Input, { stagger, mirror }: UvPlacement): Input {
  const tileOf = (input: Input): Input => apply('floor', multiply(input, JUST_UNDER_ONE));
  const isOdd = (input: Input): Input => apply('modulo', tileOf(input), 2);
  const uv = stagger ? add(unstaggered, multiply(isOdd(lanes(unstaggered, 'g')), [0.5, 0])) : unstaggered;
  const within = subtract(uv, tileOf(uv));
  return mirror ? apply('abs', subtract(isOdd(uv), within)) : within;
}
