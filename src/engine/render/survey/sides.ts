// glTF hides the backs of single-sided materials. Toon outlines depend on that, while a mesh that is wound the wrong way
// round would be spoilt by it. Looking both ways tells them apart.

import { getOrInsert } from '../../base/memoize.ts';
import { mapInstances } from '../../scene/map-instances.ts';
import type { Material } from '../../scene/material.ts';
import type { Instance, Scene } from '../../scene/scene.ts';
import { openness, roughShapeOf, shapeOfAll, sizeOf, solidity } from '../../scene/shape.ts';
import { eyeOn, glance, NOTHING, PIXELS, pieceAt, QUARTERS } from './glance.ts';
import { type Piece, wholePieces } from './pieces.ts';
import { proxyOf } from './proxy.ts';

type Sides = Pick<Instance, 'oneSided' | 'isOutline' | 'castShadows'>;

/** Pixels that show a piece; those that show its back; those in which that hides another piece; and hides it closely. */
type Tally = Record<'seen' | 'back' | 'hiding' | 'hugging', number>;

const CULLED: Sides = { oneSided: true };
const RESCUED: Sides = {};
/** What is drawn inside out on purpose must not keep the light from what it holds. */
const SHELL: Sides = { oneSided: true, castShadows: false };
const OUTLINE: Sides = { ...SHELL, isOutline: true };

const ELEVATION = 22;
/** A surface is looked at if it is less solid than this, or if the whole scene is more open. */
const DOUBTFUL = { solidity: 0.15, openness: 0.3 };
/** Culling hides the model if it leaves less than this of it, from some side. */
const LEAST_LEFT = 0.4;
/** An outline lies within this fraction of its size from what it wraps. */
const HUG = 0.06;

/** Light must find the far side of glass. */
const isSingleSided = ({ doubleSided, transmission }: Material): boolean => !doubleSided && transmission === 0;

/** The scene and its clips with back faces hidden as the file says, except where that would hide the model. */
export function withSides(scene: Scene): Scene {
  if (!scene.instances.some(({ material }) => isSingleSided(material))) return scene;
  // A pose has new instances and new geometry, but the same materials and names.
  const verdicts = new Map<Material, Map<string, Sides>>();
  for (const [{ instance }, sides] of isInDoubt(wholePieces(scene, roughShapeOf)) ? judge(wholePieces(scene)) : [])
    getOrInsert(verdicts, instance.material, () => new Map()).set(instance.name, sides);
  const apply = (instances: Instance[]): Instance[] =>
    instances.map((instance) =>
      isSingleSided(instance.material)
        ? { ...instance, ...(verdicts.get(instance.material)?.get(instance.name) ?? CULLED) }
        : instance,
    );
  return mapInstances(scene, apply);
}

const isDoubtful = (piece: Piece): boolean =>
  isSingleSided(piece.instance.material) && openness(piece) < 0.5 && solidity(piece) < DOUBTFUL.solidity;

/** Most models are plainly solid, and need no look. A thin-walled part is no cause for one, unless it is much of the model. */
function isInDoubt(pieces: readonly Piece[]): boolean {
  const whole = shapeOfAll(pieces);
  const matters = (piece: Piece): boolean =>
    piece.area > whole.area * (solidity(piece) < -2 * DOUBTFUL.solidity ? 0.01 : 1 / 3);
  return openness(whole) > DOUBTFUL.openness || pieces.some((piece) => isDoubtful(piece) && matters(piece));
}

/** The pieces that are not simply culled. */
function judge(pieces: readonly Piece[]): [Piece, Sides][] {
  const single = pieces.filter(({ instance }) => isSingleSided(instance.material));
  const { tallies, leastLeft } = compareViews(pieces);
  const verdicts = new Map<Piece, Sides>();
  for (const piece of single.filter(isDoubtful)) {
    const verdict = verdictOn(piece, tallies.get(piece));
    if (verdict) verdicts.set(piece, verdict);
  }
  // An outline that is too small to be seen in a glance shares its material with one that is not.
  const inks = new Set([...verdicts].flatMap(([{ instance }, sides]) => (sides === OUTLINE ? instance.material : [])));
  return single.flatMap((piece): [Piece, Sides][] => {
    const isInk = inks.has(piece.instance.material) && solidity(piece) < 0 && (tallies.get(piece)?.seen ?? 0) < 20;
    const sides = isInk ? OUTLINE : (verdicts.get(piece) ?? (leastLeft < LEAST_LEFT ? RESCUED : undefined));
    return sides ? [[piece, sides]] : [];
  });
}

function verdictOn(piece: Piece, tally: Tally | undefined): Sides | undefined {
  if (!tally) return solidity(piece) < -DOUBTFUL.solidity ? RESCUED : undefined;
  const { seen, back, hiding, hugging } = tally;
  if (back < 0.3 * seen) return undefined;
  // A body and its outline in one mesh: only backs show, and yet the volumes cancel.
  if (back > 0.85 * seen && solidity(piece) > -0.3 && solidity(piece) < 0 && hiding < back / 2) return OUTLINE;
  if (hiding < 0.08 * back) return RESCUED;
  if (solidity(piece) > -DOUBTFUL.solidity) return undefined;
  return hugging > hiding / 2 ? OUTLINE : SHELL;
}

function compareViews(pieces: readonly Piece[]): { tallies: Map<Piece, Tally>; leastLeft: number } {
  const [proxy, box] = [proxyOf(pieces), shapeOfAll(pieces)];
  const tallies = new Map<Piece, Tally>();
  const isKept = (triangle: number, isBack: boolean): boolean =>
    !(isBack && isSingleSided(pieceAt(proxy, triangle).instance.material));
  let leastLeft = 1;
  for (const azimuth of QUARTERS) {
    const eye = eyeOn(box, azimuth, ELEVATION);
    const [both, culled] = [glance(proxy, eye, () => true), glance(proxy, eye, isKept)];
    let [covered, left] = [0, 0];
    for (let at = 0; at < PIXELS; at++) {
      if (both.triangles[at] === NOTHING) continue;
      const [piece, behind] = [pieceAt(proxy, both.triangles[at]), culled.triangles[at]];
      const tally = getOrInsert(tallies, piece, () => ({ seen: 0, back: 0, hiding: 0, hugging: 0 }));
      covered++;
      tally.seen++;
      if (behind !== NOTHING) left++;
      if (behind === both.triangles[at]) continue;
      tally.back++;
      if (behind === NOTHING || pieceAt(proxy, behind) === piece) continue;
      tally.hiding++;
      if (culled.depths[at] - both.depths[at] < HUG * sizeOf(piece)) tally.hugging++;
    }
    if (covered > 0) leastLeft = Math.min(leastLeft, left / covered);
  }
  return { tallies, leastLeft };
}
