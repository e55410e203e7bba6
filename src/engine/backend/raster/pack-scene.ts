import { boundsOf } from '../../math/bounds.ts';
import { invert, multiply, translation } from '../../math/matrix.ts';
import { column, cross, dot, fromColumns, type Mat4, scale, type Vec3 } from '../../math/vector.ts';
import type { DrawableGeometry, DrawableInstance } from '../../scene/drawable.ts';
import type { Light } from '../../scene/light.ts';
import type { Material } from '../../scene/material.ts';
import type { Mode, RayLimits } from '../../scene/shot.ts';
import { type Heap, strideOf } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import { type PackedMaterial, packMaterial } from '../shading/pack-material.ts';
import type { TextureStore } from '../shading/texture-store.ts';
import { allocateBvh } from '../trace/allocate-bvh.ts';
import { flagPacker } from './object-flags.ts';
import type { Placement } from './placement.ts';
import type { Quality } from './quality.ts';

export interface PackedScene {
  address: Address;
  primitiveCount: number;
  vertexCount: number;
  /** Of the largest mesh, and of the longest program. */
  mostVertices: number;
  mostRegisters: number;
  hasLayers: boolean;
  needsRays: boolean;
  bounces: boolean;
  /** For each packed instance, where it stands in the scene's list. */
  sourceIndices: number[];
}

export interface SceneRules {
  mode?: Mode;
  limits: RayLimits;
  /** Those that instances may link. */
  lights: readonly Light[];
  /** Whether to build a BVH even if no material needs one. */
  needsRays: boolean;
  /** Whether light is to bounce, if the scene is not too large for it. */
  mayBounce: boolean;
}

export interface PackedMesh {
  address: Address;
  center: Vec3;
  vertexCount: number;
  primitiveCount: number;
}

/** Solid things are drawn first, so that what they hide is never evaluated. */
const DRAW_ORDER: Material['alphaMode'][] = ['opaque', 'mask', 'blend'];
/** In render units: a sparse cloud stays a cloud of dots. */
const MAX_POINT_RADIUS = 0.02;

function packMesh(heap: Heap, geometry: DrawableGeometry): PackedMesh {
  const { positions: given, indices } = geometry;
  const { center, halfSize } = boundsOf(given);
  const positions = heap.allocate(given.byteLength);
  const centered = heap.floats(positions, given.length);
  for (let at = 0; at < given.length; at++) centered[at] = given[at] - center[at % 3];
  const counts = { vertexCount: given.length / 3, primitiveCount: Math.floor((indices ?? given).length / 3) };
  const address = heap.record('Mesh', {
    ...counts,
    center,
    halfSize,
    positions,
    normals: heap.copy(geometry.normals),
    indices: heap.copy(indices),
    tangents: heap.copy(geometry.tangents),
    uv0: heap.copy(geometry.uv0),
    uv1: heap.copy(geometry.uv1),
    colors: heap.copy(geometry.colors),
  });
  return { address, center, ...counts };
}

/** The cofactors, which unlike the inverse transpose survive a scale of zero; sized to keep normals near unit length. */
function normalTransform(matrix: Mat4): { renderFromNormal: Mat4; handedness: number } {
  const [x, y, z] = [column(matrix, 0), column(matrix, 1), column(matrix, 2)];
  const cofactors = [cross(y, z), cross(z, x), cross(x, y)];
  const handedness = dot(x, cofactors[0]) < 0 ? -1 : 1;
  const factor = handedness / (Math.max(...cofactors.map((axis) => Math.hypot(...axis))) || 1);
  return {
    renderFromNormal: fromColumns(
      scale(cofactors[0], factor),
      scale(cofactors[1], factor),
      scale(cofactors[2], factor),
    ),
    handedness,
  };
}

function packEach<Key, Value>(keys: Key[], pack: (key: Key, index: number) => Value): (key: Key) => Value {
  const packed = new Map([...new Set(keys)].map((key, index) => [key, pack(key, index)]));
  return (key) => packed.get(key) as Value;
}

export function packScene(
  heap: Heap,
  textures: TextureStore,
  instances: readonly DrawableInstance[],
  placement: Placement,
  quality: Quality,
  { mode, limits, lights, needsRays: wantsRays, mayBounce }: SceneRules,
): PackedScene {
  const meshOf = packEach(
    instances.map(({ geometry }) => geometry),
    (geometry) => packMesh(heap, geometry),
  );
  const total = instances.reduce((sum, { geometry }) => sum + meshOf(geometry).primitiveCount, 0);
  const options = {
    renderScale: placement.scale,
    mayMirror: total <= quality.mirrorPrimitives && mode !== 'quick',
    mode,
    limits,
  };
  const materialOf = packEach<Material, PackedMaterial>(
    instances.map(({ material }) => material),
    (material, id) => packMaterial(heap, textures, material, { ...options, id }),
  );
  const ordered = DRAW_ORDER.flatMap((mode) =>
    instances.filter(({ material }) => materialOf(material).alphaMode === mode),
  );
  const records = heap.allocate(ordered.length * strideOf('Instance'));
  const isLit = instances.some(({ geometry, material }) => geometry.indices && !material.unlit);
  const bounces = mayBounce && options.mayMirror && isLit;
  const totals = {
    primitiveCount: 0,
    vertexCount: 0,
    mostVertices: 0,
    mostRegisters: 0,
    hasLayers: false,
    needsRays: bounces || (wantsRays && ordered.length > 0),
  };
  const flagsOf = flagPacker(heap, lights, placement);
  for (const [index, instance] of ordered.entries()) {
    const [mesh, material] = [meshOf(instance.geometry), materialOf(instance.material)];
    const renderFromMesh = multiply(
      placement.renderFromWorld,
      multiply(instance.worldFromObject, translation(mesh.center)),
    );
    heap.update('Instance', records + index * strideOf('Instance'), {
      renderFromMesh,
      ...normalTransform(renderFromMesh),
      ...flagsOf(instance),
      mesh: mesh.address,
      material: material.address,
      firstPrimitive: totals.primitiveCount,
      firstVertex: totals.vertexCount,
      pointRadius: Math.min(
        MAX_POINT_RADIUS,
        (instance.geometry.pointRadius ?? 0) * Math.hypot(...column(renderFromMesh, 0)),
      ),
    });
    totals.primitiveCount += mesh.primitiveCount;
    totals.vertexCount += mesh.vertexCount;
    if (instance.geometry.indices) totals.mostVertices = Math.max(totals.mostVertices, mesh.vertexCount);
    totals.mostRegisters = Math.max(totals.mostRegisters, material.registerCount);
    totals.hasLayers ||= material.alphaMode === 'blend';
    totals.needsRays ||= material.needsRays;
  }
  const { primitiveCount, vertexCount, hasLayers, needsRays } = totals;
  const address = heap.record('Scene', {
    worldFromRender: invert(placement.renderFromWorld),
    instances: records,
    instanceCount: ordered.length,
    primitiveCount,
    vertexCount,
    hasLayers,
    ...(needsRays && allocateBvh(heap, ordered, meshOf)),
  });
  return { address, ...totals, bounces, sourceIndices: ordered.map(({ sourceIndex }) => sourceIndex) };
}
