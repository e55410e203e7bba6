// Where each object is drawn: in its own place, in instances of collections, and on the points or faces of its parent.

import { memoize } from '../../../base/memoize.ts';
import { invert, multiply, translation } from '../../../math/matrix.ts';
import {
  add,
  column,
  cross,
  dot,
  fromColumns,
  IDENTITY,
  type Mat4,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../../math/vector.ts';
import { Descent } from '../../descent.ts';
import { hasBits, vectorIn } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';
import { forEachFace, type Mesh, pointCount, tripleAt } from '../mesh/mesh.ts';
import { areaNormals, pointNormals } from '../mesh/normals.ts';
import type { Transforms } from './transforms.ts';
import { isRendered, isSeen, objectsOfCollection } from './visibility.ts';

const INSTANCES = { onPoints: 16, alongNormals: 32, ofCollection: 256, onFaces: 512, scaledByFaces: 1024 };
const OF_CHILDREN = INSTANCES.onPoints | INSTANCES.onFaces;
const INSTANCER_RENDERS = 2;

export interface Placement {
  object: BlendStruct;
  worldFromObject: Mat4;
  /** If not, it only places others. */
  isShown: boolean;
}

export interface PlacementContext {
  libraries: Libraries;
  transforms: Transforms;
  meshOf(object: BlendStruct): Mesh;
}

/** For each of a scene's objects, itself and all that it instances. */
export function placeObjects(
  objects: readonly BlendStruct[],
  context: PlacementContext,
): Map<BlendStruct, Placement[]> {
  const { libraries, transforms } = context;
  const descent = new Descent(libraries.main.path);
  const membersOf = memoize((collection: BlendStruct) =>
    familyOf(objectsOfCollection(collection, libraries), libraries),
  );
  const spotsOf = memoize((object: BlendStruct) =>
    memoize((child: BlendStruct) => spotsOn(context.meshOf(object), object, child)),
  );

  /** `space` takes the world that the object was made in to ours. */
  function place(object: BlendStruct, space: Mat4, family: Family, into: Placement[]): void {
    descent.into(object, object.idName, () => {
      const own = transforms.of(object).worldFromObject;
      const worldFromObject = multiply(space, own);
      const isInstancer = hasBits(object, 'transflag', OF_CHILDREN | INSTANCES.ofCollection);
      const isShown =
        isSeen(object, libraries) && (!isInstancer || hasBits(object, 'duplicator_visibility_flag', INSTANCER_RENDERS));
      into.push({ object, worldFromObject, isShown });
      const collection = hasBits(object, 'transflag', INSTANCES.ofCollection)
        ? libraries.at(object, 'dup_group')
        : undefined;
      if (collection) {
        const [inner, members] = [
          multiply(worldFromObject, translation(scale(vectorIn(collection, 'dupli_ofs'), -1))),
          membersOf(collection),
        ];
        for (const member of members.heads) place(member, inner, members, into);
      }
      for (const child of family.instanced.get(object) ?? []) {
        // The child turns and grows about its own origin.
        const origin = column(multiply(invert(own), transforms.of(child).worldFromObject), 3);
        const [after, before] = [
          multiply(worldFromObject, translation(origin)),
          multiply(translation(scale(origin, -1)), invert(own)),
        ];
        for (const spot of spotsOf(object)(child)) place(child, multiply(after, multiply(spot, before)), family, into);
      }
    });
  }

  const family = familyOf(objects, libraries);
  return new Map(
    family.heads.map((object) => {
      const placements: Placement[] = [];
      place(object, IDENTITY, family, placements);
      return [object, placements];
    }),
  );
}

interface Family {
  /** Those that are drawn in their own places. */
  heads: BlendStruct[];
  /** The children that an object draws on its points or faces. */
  instanced: Map<BlendStruct, BlendStruct[]>;
}

function familyOf(objects: readonly BlendStruct[], libraries: Libraries): Family {
  const family: Family = { heads: [], instanced: new Map() };
  for (const object of objects.filter(isRendered)) {
    const parent = libraries.at(object, 'parent');
    if (!parent || !hasBits(parent, 'transflag', OF_CHILDREN)) family.heads.push(object);
    else family.instanced.get(parent)?.push(object) ?? family.instanced.set(parent, [object]);
  }
  return family;
}

function spotsOn(mesh: Mesh, object: BlendStruct, child: BlendStruct): Mat4[] {
  if (hasBits(object, 'transflag', INSTANCES.onPoints)) {
    const normals = hasBits(object, 'transflag', INSTANCES.alongNormals) ? pointNormals(mesh) : undefined;
    return Array.from({ length: pointCount(mesh) }, (_, point) =>
      multiply(
        translation(tripleAt(mesh.positions, point)),
        normals ? tracking(tripleAt(normals, point), child) : IDENTITY,
      ),
    );
  }
  const [normals, spots]: [Float32Array, Mat4[]] = [areaNormals(mesh), []];
  forEachFace(mesh, (face, first, size) => {
    const points = Array.from(mesh.corners.subarray(first, first + size), (point) => tripleAt(mesh.positions, point));
    const area = Math.hypot(...tripleAt(normals, face)) / 2;
    const z = normalize(tripleAt(normals, face));
    const y = normalize(cross(z, subtract(points[1], points[0])));
    const factor = hasBits(object, 'transflag', INSTANCES.scaledByFaces)
      ? Math.sqrt(area) * object.number('dupfacesca', 1)
      : 1;
    spots.push(
      fromColumns(scale(cross(y, z), factor), scale(y, factor), scale(z, factor), scale(points.reduce(add), 1 / size)),
    );
  });
  return spots;
}

/** Turns the child's tracking axis along the normal, and its up axis as far towards Z as it goes. */
function tracking(normal: Vec3, child: BlendStruct): Mat4 {
  const [track, sign] = [child.number('trackflag') % 3, child.number('trackflag') < 3 ? 1 : -1];
  const up = child.number('upflag') % 3 === track ? (track + 1) % 3 : child.number('upflag') % 3;
  const towards = Math.abs(normal[2]) > 0.9999 ? scale(column(IDENTITY, 1), -normal[2]) : column(IDENTITY, 2);
  const axes: Vec3[] = [];
  axes[track] = scale(normal, sign);
  axes[up] = normalize(subtract(towards, scale(normal, dot(towards, normal))));
  const third = 3 - track - up;
  axes[third] = cross(axes[(third + 1) % 3], axes[(third + 2) % 3]);
  return fromColumns(axes[0], axes[1], axes[2]);
}
