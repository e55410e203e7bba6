import { loadUsd } from '../../src/engine/formats/usd/load-usd.ts';
import { transformPoint } from '../../src/engine/math/matrix.ts';
import { scratchFolder } from './folders.ts';
import { contextOver } from './looks.ts';

export const usda = (body, metadata = '') => `#usda 1.0\n(\n${metadata}\n)\n${body}\n`;

/** The attributes of a unit square that faces +Z. */
export const SQUARE = `
  point3f[] points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
  int[] faceVertexCounts = [4]
  int[] faceVertexIndices = [0, 1, 2, 3]
`;

/** The scene of the first file, or of the body of a lone layer, with its warnings. */
export async function stage(files) {
  const all = typeof files === 'string' ? { 'root.usda': usda(files) } : files;
  const context = contextOver(scratchFolder(all));
  return { ...(await loadUsd(Object.keys(all)[0], context)), warnings: context.warnings };
}

export const rounded = (numbers) => [...numbers].map((number) => Math.round(number * 1000) / 1000 + 0);
export const namesIn = ({ instances }) => instances.map(({ name }) => name);

export function worldPoints({ geometry: { positions }, worldFromObject }) {
  return Array.from({ length: positions.length / 3 }, (_, vertex) =>
    rounded(transformPoint(worldFromObject, positions.subarray(3 * vertex, 3 * vertex + 3))),
  );
}

export function boundsOf(instance) {
  const points = worldPoints(instance);
  return [Math.min, Math.max].map((pick) => [0, 1, 2].map((axis) => pick(...points.map((point) => point[axis]))));
}
