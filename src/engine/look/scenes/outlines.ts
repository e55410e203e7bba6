import * as z from 'zod';
import type { Image } from '../../image/image.ts';
import { type LineKind, DEFAULT_TOON_OUTLINES as TOON, type ToonOutlines } from '../../scene/toon-outlines.ts';
import { isWritten, refuseUnused } from '../files/place.ts';
import { baked, type LookContext } from '../look-context.ts';
import { findNamed } from '../named.ts';
import type { PlacedInstance } from '../objects/instances.ts';
import { isMapping, type MappedNumber, mappedNumber } from '../values/mapped.ts';
import { choice, color, flag, fraction, number } from '../values/parameters.ts';
import { names } from '../values/sections.ts';

const KINDS = ['profile', 'crease', 'border', 'intersection'] as const;
const MAP_SIZE = 256;
const ANGLE = { min: 0, max: 180 };

function forEachKind<Suffix extends string, Schema>(
  suffix: Suffix,
  schemaOf: (kind: LineKind) => Schema,
): Record<`${LineKind}${Suffix}`, Schema> {
  return Object.fromEntries(KINDS.map((kind) => [kind + suffix, schemaOf(kind)])) as Record<
    `${LineKind}${Suffix}`,
    Schema
  >;
}

export const OUTLINES = z.strictObject({
  objects: names('The objects and groups to outline. Default: all.'),
  profileLines: choice(
    ['curves', 'offsetMesh', 'off'],
    'curves',
    'How silhouettes are drawn: as strokes, or as a shell around the object that is turned inside out.',
  ),
  creaseLines: flag(TOON.creaseLines, 'Draws lines along sharp edges.'),
  borderLines: choice(
    ['openEdge', 'shaderBoundary', 'openEdgeAndShaderBoundary', 'off'],
    'openEdge',
    'Draws lines where a surface or a shader ends.',
  ),
  intersectionLines: flag(TOON.intersectionLines, 'Draws lines where objects pass through each other.'),
  selfIntersect: flag(TOON.selfIntersect, 'Also draws lines where an object passes through itself.'),
  lineWidth: number(
    TOON.lineWidth,
    "The width of the lines, in scene units. With `screenspaceWidth`, in twentieths of the image's height.",
    {
      min: 0,
    },
  ),
  lineWidthMap: mappedNumber(
    0.5,
    'Varies the width: 0.5 leaves it as it is, and 1 doubles it. A texture is placed by the UVs.',
    { min: 0 },
  ),
  lineOpacity: fraction(TOON.lineOpacity, 'How opaque the lines are.'),
  lineOpacityMap: mappedNumber(1, 'Multiplies the opacity. A texture is placed by the UVs.', { min: 0, max: 1 }),
  lineOffset: number(TOON.lineOffset, 'Lifts lines along the normal. At 1 they just touch the surface.'),
  depthBias: number(TOON.depthBias, 'Moves lines towards the camera.'),
  ...forEachKind('Color', (kind) => color('black', `The ink of ${kind} lines.`)),
  ...forEachKind('LineWidth', (kind) => number(1, `Multiplies the width of ${kind} lines.`, { min: 0 })),
  ...forEachKind('WidthModulation', (kind) =>
    number(TOON[`${kind}WidthModulation`], `How much ${kind} lines vary with the angle of view.`, { range: [0, 1] }),
  ),
  ...forEachKind('BreakAngle', (kind) =>
    number(
      TOON[`${kind}BreakAngle`],
      `Splits ${kind} lines into separate strokes where they turn more sharply than this.`,
      ANGLE,
    ),
  ),
  creaseAngleMin: number(TOON.creaseAngleMin, 'A crease begins to show at this angle.', ANGLE),
  creaseAngleMax: number(TOON.creaseAngleMax, 'A crease has its full width at this angle.', ANGLE),
  intersectionAngleMin: number(TOON.intersectionAngleMin, 'An intersection begins to show at this angle.', ANGLE),
  intersectionAngleMax: number(TOON.intersectionAngleMax, 'An intersection has its full width at this angle.', ANGLE),
  hardCreasesOnly: flag(TOON.hardCreasesOnly, 'Draws creases only on hard edges, where the normals jump.'),
  backfacingCreases: flag(TOON.backfacingCreases, 'Also draws creases on the side that faces away.'),
  smoothProfile: flag(TOON.smoothProfile, "Follows the smooth surface rather than the mesh's edges."),
  lightingBasedWidth: number(TOON.lightingBasedWidth, 'Thins lines where the surface is lit.', { range: [0, 1] }),
  lineEndThinning: number(TOON.lineEndThinning, 'Tapers the loose ends of lines.', { min: 0 }),
  lineExtend: number(TOON.lineExtend, 'Draws lines on past their ends, as in a sketch.', { min: 0 }),
  screenspaceWidth: flag(TOON.screenspaceWidth, 'Gives near and far lines the same width in the image.'),
  distanceScaling: fraction(
    TOON.distanceScaling,
    'With `screenspaceWidth`, how much distant lines still get thinner. 1 is full perspective.',
  ),
  minPixelWidth: number(TOON.minPixelWidth, 'With `screenspaceWidth`, the width of the thinnest line, in pixels.', {
    min: 0,
  }),
  maxPixelWidth: number(TOON.maxPixelWidth, 'With `screenspaceWidth`, the width of the thickest line, in pixels.', {
    min: 0,
  }),
});

type OutlinesDefinition = z.output<typeof OUTLINES>;

/** `known` are the names of all the scene's objects, hidden ones included. */
export async function outlinesOf(
  outlines: OutlinesDefinition,
  instances: readonly PlacedInstance[],
  known: readonly { name?: string }[],
  context: LookContext,
): Promise<ToonOutlines> {
  if (!isWritten(outlines, 'screenspaceWidth')) {
    refuseUnused(outlines, ['distanceScaling', 'minPixelWidth', 'maxPixelWidth'], '"screenspaceWidth": true');
  }
  if (!isWritten(outlines, 'intersectionLines')) {
    const fields = Object.keys(outlines).filter((name) =>
      name.startsWith('intersection'),
    ) as (keyof OutlinesDefinition)[];
    refuseUnused(outlines, [...fields, 'selfIntersect'], '"intersectionLines": true');
  }
  if (!isWritten(outlines, 'lineExtend') && !isWritten(outlines, 'lineEndThinning')) {
    refuseUnused(
      outlines,
      KINDS.map((kind) => `${kind}BreakAngle` as const),
      'lineExtend, lineEndThinning',
    );
  }
  const wanted =
    outlines.objects && new Set(outlines.objects.map((name) => findNamed(known, name, outlines, 'objects').name));
  const chosen = wanted && instances.filter(({ owners }) => owners.some((owner) => wanted.has(owner)));
  const mapOf = (value: MappedNumber): Promise<Image> | number =>
    !isMapping(value)
      ? value
      : context.hasTextures
        ? baked(value, 'flat', MAP_SIZE, context)
        : Number(value.untextured);
  return {
    ...outlines,
    objects: chosen && [...new Set(chosen.map(({ name }) => name))],
    lineWidthMap: await mapOf(outlines.lineWidthMap),
    lineOpacityMap: await mapOf(outlines.lineOpacityMap),
  };
}
