import { text } from '../../../messages/text.ts';
import type { LoadContext } from '../../formats/load-context.ts';
import { multiply } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { errorAt } from '../files/place.ts';
import { isMapping, type Mapping } from '../values/mapped.ts';
import { typeOf } from './table.ts';
import { type GraphOptions, graphOf } from './texture-graphs.ts';

/** The graph of a bump or displacement map. */
export async function heightOf(map: Mapping, context: LoadContext, options?: GraphOptions): Promise<Input> {
  refuseEnvironments(map, new Set());
  return graphOf({ ...map, target: 'number' }, context, options);
}

/** For `Material.normal`: the surface as if it were raised by `depth` world units where the map is 1. */
export async function bumpToNormal(
  map: Mapping,
  depth: Input,
  context: LoadContext,
  options?: GraphOptions,
): Promise<Input> {
  return { node: 'bump', input: multiply(await heightOf(map, context, options), depth) };
}

function refuseEnvironments(value: unknown, seen: Set<unknown>): void {
  if (typeof value !== 'object' || value === null || seen.has(value)) return;
  seen.add(value);
  if (isMapping(value) && typeOf(value.texture).family === 'environment') {
    throw errorAt(value.place, text.looks.dependsOnView);
  }
  for (const inner of isMapping(value) ? [value.texture] : Object.values(value)) refuseEnvironments(inner, seen);
}
