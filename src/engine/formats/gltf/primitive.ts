import type { GLTF } from '@gltf-transform/core';
import type { Geometry } from '../../scene/scene.ts';
import { addStrip } from '../mesh/curves.ts';
import { countUp } from '../mesh/polygon-mesh.ts';
import { opaqueColors } from '../mesh/vertex-colors.ts';
import { NumberList } from '../number-list.ts';
import type { Accessors } from './accessors.ts';

const POINTS = 0;
const LINES = 1;
const LINE_LOOP = 2;
const TRIANGLES = 4;
const TRIANGLE_STRIP = 5;
const TRIANGLE_FAN = 6;

/** A primitive at rest. */
export function readPrimitive(primitive: GLTF.IMeshPrimitive, accessors: Accessors): Geometry {
  const { attributes, mode = TRIANGLES } = primitive;
  const floats = (name: string): Float32Array | undefined =>
    name in attributes ? accessors.floats(attributes[name]) : undefined;
  const positions = floats('POSITION') ?? new Float32Array(0);
  const indices = primitive.indices === undefined ? undefined : accessors.integers(primitive.indices);
  const colors = floats('COLOR_0');
  const isJoined = mode === TRIANGLE_STRIP || mode === TRIANGLE_FAN;
  const isLines = mode > POINTS && mode < TRIANGLES;
  return {
    topology: mode >= TRIANGLES ? 'triangles' : 'points',
    positions,
    indices: isJoined ? separateTriangles(mode, indices, indices?.length ?? positions.length / 3) : indices,
    ...(isLines && {
      indices: undefined,
      segments: segmentsOf(mode, indices ?? countUp(Math.floor(positions.length / 3))),
    }),
    normals: floats('NORMAL'),
    // glTF's bitangent points up the image, as ours does once v is flipped, so tangents need no change.
    tangents: floats('TANGENT'),
    uv0: 'TEXCOORD_0' in attributes ? accessors.uvs(attributes.TEXCOORD_0) : undefined,
    uv1: 'TEXCOORD_1' in attributes ? accessors.uvs(attributes.TEXCOORD_1) : undefined,
    colors: colors && accessors.width(attributes.COLOR_0) === 3 ? opaqueColors(colors) : colors,
  };
}

function segmentsOf(mode: number, points: ArrayLike<number>): Uint32Array {
  if (mode === LINES) return Uint32Array.from(points);
  const segments = new NumberList(Int32Array);
  addStrip(segments, points, mode === LINE_LOOP);
  return Uint32Array.from(segments.view());
}

function separateTriangles(mode: number, joined: Uint32Array | undefined, count: number): Uint32Array {
  const indices = new Uint32Array(3 * Math.max(0, count - 2));
  for (let triangle = 0; triangle < count - 2; triangle++) {
    // Every other triangle of a strip is turned over, to keep the winding.
    const odd = mode === TRIANGLE_STRIP ? triangle % 2 : 0;
    indices[3 * triangle] = mode === TRIANGLE_FAN ? 0 : triangle;
    indices[3 * triangle + 1] = triangle + 1 + odd;
    indices[3 * triangle + 2] = triangle + 2 - odd;
  }
  return joined ? indices.map((place) => joined[place]) : indices;
}
