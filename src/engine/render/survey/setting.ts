// Tells the subject from its setting. Shapes propose what may be a ground or a dome, and a glance decides: the setting
// gives way only if it hides the subject, or leaves it a speck.

import { type Box, middleOf, openness, type Shape, shapeOfAll, sidesOf, sizeOf, solidity } from '../../scene/shape.ts';
import { asRendered, eyeOn, glance, isSeeThrough, pieceAt, QUARTERS, shareOf } from './glance.ts';
import type { Piece } from './pieces.ts';
import { proxyOf } from './proxy.ts';
import { gapBetween, withoutStrays } from './strays.ts';

export interface Setting {
  subject: readonly Piece[];
  /** What it stands on. */
  grounds: Piece[];
  /** Domes and backdrops. Every piece that is in none of the three lists is a stray. */
  surroundings: Piece[];
}

/** A setting has no more large pieces than this, and lies in no more layers: say a sky, a sea and an island. */
const MOST = { pieces: 16, layers: 3 };
/** How many times the size of the subject each must be. A plinth, which has a thickness, is usually meant to be seen. */
const TIMES = { ground: 2.5, plinth: 6, roundSky: 0.7, skyBox: 1.8, dome: 4, domeOfSeveral: 8, anyDome: 15 };
/** The setting stays if the subject shows with it at least this fraction as large as without. */
const WELL_SHOWN = 0.25;
/** The smallest piece of a setting is at least so many times the largest of the subject. */
const STEP_DOWN = 1.5;
const ELEVATION = 25;
const SKY_NAME = /sky|dome|himmel|backdrop|background|environment|panorama|hdri/i;

const widthOf = (box: Box): number => Math.max(sidesOf(box)[0], sidesOf(box)[2]);
const isThin = (box: Box): boolean => Math.min(...sidesOf(box)) < 0.1 * sizeOf(box);
const isConvex = (piece: Piece): boolean => Math.abs(solidity(piece)) > 0.97;
const isPlain = (piece: Piece): boolean => isConvex(piece) || isThin(piece) || openness(piece) > 0.4;

/** It has no floor, as a room would. */
const isRound = (piece: Piece): boolean => piece.square[1] < 0.2 * piece.area;

/** It says what it is, or has two of a sky's three marks: it glows by itself, is round, and faces inwards. */
function isSkyLike(piece: Piece): boolean {
  const { name, material } = piece.instance;
  const glows = material.unlit || [material.emission].flat().some((lane) => lane !== 0);
  const marks = [glows, isRound(piece), solidity(piece) < 0].filter(Boolean).length;
  return SKY_NAME.test(`${name} ${material.name}`) || marks >= 2;
}

function isGround(piece: Piece, subject: Shape): boolean {
  const [[width, thickness, depth], [, height]] = [sidesOf(piece), sidesOf(subject)];
  const [x, y, z] = middleOf(subject);
  const isSlab = openness(piece) < 0.4;
  const times = isSlab && thickness > 0.025 * Math.max(width, depth) ? TIMES.plinth : TIMES.ground;
  const isBeneath = x > piece.low[0] && x < piece.high[0] && z > piece.low[2] && z < piece.high[2] && piece.low[1] < y;
  const standsOut = height > 0.1 * widthOf(subject) && (!isSlab || subject.high[1] - piece.high[1] > thickness / 2);
  // A landscape with a pebble on it is still a landscape.
  const isBare = piece.count < 8 * subject.count || (!isSlab && thickness < 0.002 * width);
  return (
    Math.min(width, depth) > times * widthOf(subject) &&
    piece.seen[1] > 0.3 * piece.area &&
    (!isSlab || thickness < 0.15 * width) &&
    isBeneath &&
    gapBetween(piece, subject) < 0.5 * sizeOf(subject) &&
    standsOut &&
    isBare
  );
}

function isDome(piece: Piece, subject: Shape, pieceCount: number): boolean {
  const [middle, sides] = [middleOf(subject), sidesOf(piece)];
  const offCentre = Math.max(...[0, 2].map((axis) => Math.abs(middle[axis] - middleOf(piece)[axis]) / sides[axis]));
  const isAround = offCentre < 0.35 && piece.high[1] > middle[1] && piece.low[1] < subject.high[1];
  if (!isAround || !isConvex(piece) || piece.instance.material.transmission !== 0) return false;
  const times = Math.min(sides[0], sides[2]) / Math.max(...sidesOf(subject));
  // A room with baked light glows and faces inwards too, but its furniture reaches its walls.
  if (isSkyLike(piece))
    return times > (isRound(piece) ? TIMES.roundSky : TIMES.skyBox) && subject.high[1] <= piece.high[1];
  // A hollow in a solid is inside out.
  if (isSeeThrough(piece) || (solidity(piece) > 0 && solidity(subject) < -0.5)) return false;
  if (subject.high[1] > piece.high[1]) return false;
  const isGlobe = isRound(piece) && Math.abs(piece.volume) > 0.4 * sides[0] * sides[1] * sides[2];
  if (isGlobe && pieceCount > 2 && subject.count > 2 * piece.count) return times > 1;
  return times > (subject.count > piece.count ? TIMES.dome : pieceCount > 1 ? TIMES.domeOfSeveral : TIMES.anyDome);
}

const isAside = (piece: Piece, subject: Shape): boolean =>
  sizeOf(piece) > TIMES.ground * sizeOf(subject) && gapBetween(piece, subject) > 0.1 * sizeOf(subject);

/** Undefined unless each of the large pieces has a part to play around the rest. */
function propose(large: readonly Piece[], rest: readonly Piece[]): Setting | undefined {
  const subject = withoutStrays(rest);
  const shape = shapeOfAll(subject);
  const grounds = large.filter((piece) => isGround(piece, shape));
  const surroundings = large.filter((piece) => !grounds.includes(piece));
  const others = surroundings.filter((piece) => !isDome(piece, shape, subject.length));
  if (!others.every((piece) => isAside(piece, shape))) return undefined;
  const isSet = others.length < large.length || others.length >= 4 || shape.count > 20 * shapeOfAll(others).count;
  return isSet ? { subject, grounds, surroundings } : undefined;
}

function shareShown(subject: readonly Piece[], among: readonly Piece[]): number {
  const [proxy, wanted] = [proxyOf(among), new Set(subject)];
  const isSolid = asRendered(proxy);
  const isWanted = (triangle: number): boolean => wanted.has(pieceAt(proxy, triangle));
  const eye = eyeOn(shapeOfAll(among), QUARTERS[0], ELEVATION);
  // A sky that the eye sees through is still only a sky, so back faces count.
  const seen = glance(proxy, eye, (triangle) => isWanted(triangle) || isSolid(triangle, false));
  return shareOf(seen, isWanted);
}

function peel(pieces: readonly Piece[]): Setting | undefined {
  const bySize = pieces
    .map((piece) => ({ piece, size: sizeOf(piece) }))
    .sort((a, b) => b.size - a.size)
    .map(({ piece }) => piece);
  const takes = (large: Piece[]): Setting | undefined => {
    const rest = bySize.filter((piece) => !large.includes(piece));
    const setting = rest.length > 0 ? propose(large, rest) : undefined;
    if (!setting) return undefined;
    const { subject } = setting;
    return shareShown(subject, pieces) <= WELL_SHOWN * shareShown(subject, subject) ? setting : undefined;
  };
  for (let count = 1; count <= MOST.pieces && count < bySize.length && isPlain(bySize[count - 1]); count++) {
    if (count > 1 && sizeOf(bySize[count - 1]) < STEP_DOWN * sizeOf(bySize[count])) continue;
    const setting = takes(bySize.slice(0, count));
    if (setting) return setting;
  }
  // A sky may stand on a ground that is wider than itself.
  const skies = bySize.slice(1, MOST.pieces).filter((piece) => isConvex(piece) && isSkyLike(piece));
  return skies.length > 0 ? takes(skies.slice(0, 1)) : undefined;
}

export function findSetting(pieces: readonly Piece[]): Setting {
  const found: Setting = { subject: pieces, grounds: [], surroundings: [] };
  for (let layer = 0; layer < MOST.layers; layer++) {
    const setting = peel(found.subject);
    const subject = setting?.subject ?? withoutStrays(found.subject);
    if (subject.length === found.subject.length) break;
    found.subject = subject;
    found.grounds.push(...(setting?.grounds ?? []));
    found.surroundings.push(...(setting?.surroundings ?? []));
  }
  return found;
}
