// Rebuilds a scene's instances as the survey decided: without the surroundings, on a patch of ground, with walls that
// step aside.

import { UPRIGHT } from '../../backend/raster/placement.ts';
import { getOrInsert } from '../../base/memoize.ts';
import { invert, transformPoint } from '../../math/matrix.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { Geometry, Instance, Scene } from '../../scene/scene.ts';
import { selectVertices } from '../../scene/select-vertices.ts';
import { middleOf, primitiveCount, shapeOfAll, sidesOf } from '../../scene/shape.ts';
import { cropToDisc } from './crop.ts';
import type { CutAway } from './cut-away.ts';
import { cornersOf, type Piece, triangleOf } from './pieces.ts';
import type { Setting } from './setting.ts';
import { CEILING, CONTENTS, OUTDOORS, placeOf } from './walls.ts';

/** What takes the place of an instance, or of a part of it. */
type Change = Partial<Instance> & { place?: number };

/** Stages the scene's own instances, or those of any pose of its clips. */
export type Staging = (instances: readonly Instance[], options?: { fromInside: boolean }) => Instance[];

/** The patch of ground, in radii of the subject. */
const PATCH = 1.12;

function partOf(geometry: Geometry, triangles: readonly number[]): Geometry {
  const corners = new Uint32Array(3 * triangles.length).map((_, at) => 3 * triangles[Math.floor(at / 3)] + (at % 3));
  const { indices } = geometry;
  if (!indices) return selectVertices(geometry, corners);
  const renumbered = new Map<number, number>();
  const kept = corners.map((corner) => getOrInsert(renumbered, indices[corner], () => renumbered.size));
  return { ...selectVertices(geometry, Uint32Array.from(renumbered.keys())), indices: kept };
}

function changeFor(place: number, { up }: Scene, cut?: CutAway): Change {
  if (!cut || place === CONTENTS) return {};
  if (place === OUTDOORS) return { place };
  const { normal, inner } =
    place === CEILING ? { normal: [0, 1, 0] as Vec3, inner: cut.room.ceiling } : cut.room.walls[place];
  const hiddenBeyond = { normal: transformPoint(invert(UPRIGHT[up]), normal), offset: inner };
  return { hiddenBeyond, castShadows: false, place };
}

/** `pieces` are those of one instance that are part of the subject. */
function changesOf(scene: Scene, pieces: readonly Piece[], cut?: CutAway): Change[] {
  const { geometry } = pieces[0].instance;
  const wholeOf = (piece: Piece): number | undefined => (cut ? cut.places.get(piece) : CONTENTS);
  const first = wholeOf(pieces[0]);
  const isAll = pieces.reduce((sum, { count }) => sum + count, 0) === primitiveCount(geometry);
  if (isAll && first !== undefined && pieces.every((piece) => wholeOf(piece) === first))
    return [changeFor(first, scene, cut)];
  const byPlace = new Map<number, number[]>();
  const corners = new Float64Array(9);
  for (const piece of pieces) {
    const whole = wholeOf(piece);
    for (let index = 0; index < piece.count; index++) {
      const place = whole ?? placeOf((cut as CutAway).room, cornersOf(piece, index, corners));
      getOrInsert(byPlace, place, () => []).push(triangleOf(piece, index));
    }
  }
  return [...byPlace].map(([place, triangles]) => ({
    ...changeFor(place, scene, cut),
    ...(triangles.length < primitiveCount(geometry) && { geometry: partOf(geometry, triangles) }),
  }));
}

export function stagingOf(scene: Scene, { subject, grounds }: Setting, cut?: CutAway): Staging {
  const kept = new Map<Instance, Piece[]>();
  for (const piece of subject) getOrInsert(kept, piece.instance, () => []).push(piece);
  const box = shapeOfAll(subject);
  const [width, height, depth] = sidesOf(box);
  const radius = Math.max((PATCH * Math.hypot(width, depth)) / 2, height / 4);

  // A pose has new instances. What stands still keeps its geometry, and copies of one geometry keep their order.
  const changes = new Map<Geometry, Change[][]>();
  for (const instance of scene.instances) {
    const pieces = kept.get(instance);
    const patches = grounds
      .filter((ground) => ground.instance === instance)
      .map((ground) => ({ geometry: cropToDisc(ground, middleOf(box), radius) }));
    const own = instance.isOutline ? [{}] : [...(pieces ? changesOf(scene, pieces, cut) : []), ...patches];
    getOrInsert(changes, instance.geometry, () => []).push(own);
  }
  return (instances, options) => {
    const copies = new Map<Geometry, number>();
    return instances.flatMap((instance) => {
      const copy = copies.get(instance.geometry) ?? 0;
      copies.set(instance.geometry, copy + 1);
      return (changes.get(instance.geometry)?.[copy] ?? [{}]).flatMap(({ place, ...change }) =>
        (place === CEILING || place === OUTDOORS) && !options?.fromInside ? [] : { ...instance, ...change },
      );
    });
  };
}
