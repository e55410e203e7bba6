// Whether a scene is better seen as a doll's house: without its ceiling, and without the walls that face the camera.

import { Bounds } from '../../math/bounds.ts';
import { dot } from '../../math/vector.ts';
import { type Box, boxOf, shapeOfAll, sidesOf, sizeOf } from '../../scene/shape.ts';
import { asRendered, detailOf, eyeOn, eyePosition, type Filter, glance, pieceAt, QUARTERS, shareOf } from './glance.ts';
import { cornersOf, hasTriangles, type Piece } from './pieces.ts';
import { type ProxyScene, proxyOf } from './proxy.ts';
import { CONTENTS, findRoom, isOutside, placeOf, type Room } from './walls.ts';

export interface CutAway {
  room: Room;
  /** The side that shows most. */
  view: { azimuth: number; elevation: number };
  /** The place of each piece that goes as a whole. The others are shared out triangle by triangle. */
  places: Map<Piece, number>;
}

const ELEVATION = 30;
/**
 * Over a whole turn, a cut must show so many times the detail of the outside. A room that is open on one side has no outside
 * to lose, and a house has much. A low box with a flat lid is judged by its blankest side, which was not meant to be seen.
 */
const WORTH_CUTTING = { open: 1.05, house: 2.2, box: 1.3 };
/** The least fractions of what it shows that must be floor, and that must stand on the floor. */
const LEAST = { floor: 0.08, furniture: 0.005 };
/** A piece no larger than this many spans is a thing, and is not cut. */
const THING = 0.6;
/** In spans. What is taller may well be a cupboard, whose back is blank too. */
const ROOM_HEIGHT = 0.8;
const SAMPLED_TRIANGLES = 64;

function pointsOf(piece: Piece): Float64Array {
  const count = Math.min(piece.count, SAMPLED_TRIANGLES);
  const points = new Float64Array(9 * count);
  for (let index = 0; index < count; index++)
    cornersOf(piece, Math.floor((index * piece.count) / count), points.subarray(9 * index));
  return points;
}

function placesOf(pieces: readonly Piece[], room: Room): Map<Piece, number> {
  const places = new Map<Piece, number>();
  for (const piece of pieces) {
    const place = hasTriangles(piece) ? placeOf(room, pointsOf(piece)) : CONTENTS;
    const isWholeWall = place !== CONTENTS && piece.count <= SAMPLED_TRIANGLES;
    if (!hasTriangles(piece) || isWholeWall || sizeOf(piece) < THING * room.span) places.set(piece, place);
  }
  return places;
}

/** A scan of a room is one skin that faces inwards, furniture and all. A box that is inside out has too few faces. */
const isSkin = ({ volume, count }: Piece, box: Box): boolean =>
  count > 1000 && volume < -0.1 * sidesOf(box).reduce((product, side) => product * side);

/** With `isWanted`, anything with a floor and walls is cut away, however little that shows. */
export function findCutAway(pieces: readonly Piece[], isWanted: boolean): CutAway | undefined {
  const box = shapeOfAll(pieces);
  const [width, height, depth] = sidesOf(box);
  const hasSkin = pieces.some((piece) => isSkin(piece, box));
  const mayBeRoom = box.square[1] > 0.2 * width * depth && height < 2 * Math.sqrt(width * depth);
  if (!isWanted && (!mayBeRoom || (pieces.length < 2 && !hasSkin))) return undefined;
  const proxy = proxyOf(pieces);
  const room = findRoom(proxy, box);
  if (!room) return undefined;

  const places = placesOf(pieces, room);
  const step = 0.06 * (room.ceiling - room.floor);
  const isFurniture = (piece: Piece): boolean =>
    isSkin(piece, box) ||
    (piece.high[1] > room.floor + step && piece.high[1] < room.ceiling - step && places.get(piece) === CONTENTS);
  if (!isWanted && !pieces.some((piece) => isFurniture(piece) && piece.low[1] < room.floor + step)) return undefined;

  const cornersAt = (triangle: number): Float64Array => proxy.corners.subarray(9 * triangle, 9 * triangle + 9);
  const placeAt = Int16Array.from(
    { length: proxy.count },
    (_, triangle) => places.get(pieceAt(proxy, triangle)) ?? placeOf(room, cornersAt(triangle)),
  );
  const isLow = (triangle: number): boolean => isFloor(proxy, triangle, room.floor, step);
  const isOnShow = (triangle: number): boolean =>
    placeAt[triangle] === CONTENTS && !isLow(triangle) && isFurniture(pieceAt(proxy, triangle));
  const isDrawn = asRendered(proxy);
  const isOutwardlySeen: Filter = (triangle) =>
    isDrawn(triangle, false) && !(room.part && isOutside(room.part, cornersAt(triangle)));
  const framed = boxOfKept(proxy, (triangle) => placeAt[triangle] >= CONTENTS);
  const views = QUARTERS.map((quarter) => {
    const azimuth = quarter + room.turn;
    const [outer, eye] = [room.part ?? box, framed].map((each) => eyeOn(each, azimuth, ELEVATION));
    const isInTheWay = room.walls.map(({ normal, inner }) => dot(normal, eyePosition(eye)) > inner);
    const isLeft: Filter = (triangle, isBack) =>
      placeAt[triangle] >= CONTENTS && !isInTheWay[placeAt[triangle]] && isDrawn(triangle, isBack);
    const [whole, cut] = [glance(proxy, outer, isOutwardlySeen), glance(proxy, eye, isLeft)];
    const [floor, furniture] = [isLow, isOnShow].map((kind) => shareOf(cut, kind) / shareOf(cut));
    const isOpen =
      shareOf(whole, isLow) > LEAST.floor * shareOf(whole) && shareOf(whole, isOnShow) > 0.8 * shareOf(cut, isOnShow);
    return { azimuth, isOpen, before: detailOf(whole), after: detailOf(cut), floor, furniture };
  });
  const mean = (name: 'before' | 'after' | 'floor' | 'furniture'): number =>
    views.reduce((sum, view) => sum + view[name], 0) / views.length;
  const isRoom = mean('floor') > LEAST.floor && mean('furniture') > LEAST.furniture;
  const kind = room.hasPitchedRoof ? 'house' : !room.isRoofed && views.some(({ isOpen }) => isOpen) ? 'open' : 'box';
  const isLowBox = kind === 'box' && room.isRoofed && room.ceiling - room.floor < ROOM_HEIGHT * room.span;
  const outside = isLowBox ? Math.min(...views.map(({ before }) => before)) : mean('before');
  if (!isWanted && (!isRoom || mean('after') < WORTH_CUTTING[kind] * outside)) return undefined;
  // The usual side, unless another is clearly better.
  const merit = ({ after, isOpen }: (typeof views)[number]): number => after * (isOpen ? 1.3 : 1);
  const best = views.reduce((best, view) => (merit(view) > 1.1 * merit(best) ? view : best));
  return { room, places, view: { azimuth: best.azimuth, elevation: ELEVATION } };
}

function boxOfKept({ count, corners }: ProxyScene, isKept: (triangle: number) => boolean): Box {
  const bounds = new Bounds();
  for (let triangle = 0; triangle < count; triangle++)
    if (isKept(triangle)) bounds.includeAll(corners.subarray(9 * triangle, 9 * triangle + 9));
  return boxOf(bounds);
}

const isFloor = ({ corners, faces }: ProxyScene, triangle: number, floor: number, step: number): boolean =>
  Math.abs(faces[4 * triangle + 1]) > 0.9 && Math.abs(corners[9 * triangle + 1] - floor) < step;
