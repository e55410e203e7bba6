// A family gives a texture its placement and colour balance, so that each type's own file holds only its pattern.
import * as z from 'zod';
import { invert } from '../../math/matrix.ts';
import { multiply } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';
import type { Read } from '../values/parameters.ts';
import { checkInvertible, matrixOf, TRANSFORM } from '../values/transform.ts';
import { BALANCE, type Balance, balanced, blurred } from './balance.ts';
import type { Lookup, Sample, Site, TextureType } from './lookup.ts';
import { mapDirection, mapPoint, placeInSpace, SPACE_PLACEMENT } from './space-placement.ts';
import { placeUv, UV_PLACEMENT } from './uv-placement.ts';

interface Recipe<Own extends z.ZodRawShape, Shared extends z.ZodRawShape> {
  name: string;
  description: string;
  parameters: Own;
  needsShape?: boolean;
  /** `at` is already placed. A plain colour covers everything. */
  pattern(definition: Read<Own> & Read<Shared> & Balance, at: Lookup): Input | Sample;
}

type Family<Shared extends z.ZodRawShape> = <Own extends z.ZodRawShape>(recipe: Recipe<Own, Shared>) => TextureType;

function family<Shared extends z.ZodRawShape>(
  name: TextureType['family'],
  shared: Shared,
  place: (definition: Read<Shared> & Balance, at: Lookup) => Partial<Site> & { coverage?: Input },
): Family<Shared> {
  return ({ pattern, ...recipe }) => ({
    ...recipe,
    family: name,
    schema: z
      .strictObject({ type: z.literal(recipe.name), ...shared, ...recipe.parameters, ...BALANCE })
      .describe(recipe.description),
    sample(texture, outer) {
      // The schema above has checked it.
      const definition = texture as Parameters<typeof pattern>[0] & typeof texture;
      return balanced(definition, outer, (at) => {
        const { coverage = 1, ...site } = place(definition, at);
        const result = pattern(definition, at.moved(site));
        if (typeof result !== 'object' || !('coverage' in result)) return { color: result, coverage };
        return { color: result.color, coverage: multiply(result.coverage, coverage) };
      });
    },
  });
}

/** Looked up by `uv`, which runs from 0 to 1 in each tile. */
export const surfaceTexture = family('surface', UV_PLACEMENT, (definition, at) => {
  const placed = placeUv(definition, at);
  return { ...placed, uvWidth: blurred(placed.uvWidth, definition) };
});

/** Looked up by `position`. */
export const solidTexture = family('solid', SPACE_PLACEMENT, (definition, at) => {
  const placed = placeInSpace(definition, at);
  return { ...placed, positionWidth: blurred(placed.positionWidth, definition) };
});

/** Looked up by `direction`, from `origin`. */
export const environmentTexture = family('environment', TRANSFORM, (definition, at) => {
  checkInvertible(definition);
  const textureFromWorld = invert(matrixOf(definition));
  return {
    direction: mapDirection(textureFromWorld, at.direction),
    directionWidth: blurred(at.directionWidth, definition),
    origin: mapPoint(textureFromWorld, at.origin),
  };
});

/** Not placed at all. */
export const utilityTexture = family('utility', {}, () => ({}));
