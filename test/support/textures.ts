import { expect } from 'vitest';
import { evaluateGraph } from '../../src/engine/backend/shading/evaluate-graph.ts';
import { LookReader } from '../../src/engine/look/files/look-reader.ts';
import { TEXTURE } from '../../src/engine/look/textures/table.ts';
import { graphOf } from '../../src/engine/look/textures/texture-graphs.ts';
import { scratchFolder } from './folders.ts';
import { contextOver } from './looks.ts';

/** What a bare surface shows. */
export const BARE = [0.1, 0.2, 0.3];

/** Shows its own u and v as red and green. */
export const UV = {
  type: 'ramp',
  rampType: 'fourCorner',
  stops: [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [1, 1, 0],
  ].map((color, position) => ({ position, color })),
};

/** Reads a texture from a real file. Returns its mapping and the load context. */
export function readTexture(definition, { files = {}, target = 'color', frame } = {}) {
  const context = contextOver(scratchFolder({ ...files, 'a.texture.json': JSON.stringify(definition) }));
  const texture = new LookReader(context.files, frame).read('a.texture.json', TEXTURE);
  return [
    { texture, target, untextured: target === 'color' ? BARE : 0, place: { file: 'a.texture.json', line: 1 } },
    context,
  ];
}

/** Red, green and blue at one point, through the kernels. An environment is seen along `direction`. */
export async function colorAt(
  definition,
  { uv = [0.5, 0.5], position = [0, 0, 0], normal = [0, 0, 1], direction, ...rest } = {},
) {
  const graph = await graphOf(...readTexture(definition, rest), { surroundings: rest.surroundings, site: rest.site });
  const unit = (vector) => vector.map((lane) => lane / Math.hypot(...vector));
  const facing = unit(direction ?? normal);
  const attributes = {
    ...{ uv0: uv, objectPosition: position, worldPosition: position },
    ...{ objectNormal: facing, worldNormal: facing, viewDirection: facing },
    ...rest.attributes,
  };
  return [...evaluateGraph(graph, { count: 1, attributes }).slice(0, 3)];
}

/** Compares as many lanes as are expected. */
export async function expectColor(definition, point, expected, digits = 3) {
  const lanes = [expected].flat();
  expect((await colorAt(definition, point)).slice(0, lanes.length)).toEqual(
    lanes.map((lane) => expect.closeTo(lane, digits)),
  );
}
