import { add, multiply, oneMinus, saturate, vector } from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { refuseUnused } from '../../files/place.ts';
import { PROJECTION_OPTIONS, type Projection } from '../../projections/projection.ts';
import { PROJECTIONS } from '../../projections/table.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { choice } from '../../values/parameters.ts';
import { TRANSFORM } from '../../values/transform.ts';
import { solidTexture } from '../families.ts';
import { fractalNoise, inSpace, levels, octavesOf, RIPPLES, ratio } from '../noise.ts';

type Name = keyof typeof PROJECTIONS;

const PARAMETERS = {
  source: mappedColor('black', 'The surface texture to project.'),
  mapping: choice(Object.keys(PROJECTIONS) as [Name, ...Name[]], 'planar', 'How the texture is projected.'),
  ...PROJECTION_OPTIONS,
  amplitudeX: mappedNumber(0, 'Jitters u by fractal noise.', { range: [0, 1] }),
  amplitudeY: mappedNumber(0, 'Jitters v by fractal noise.', { range: [0, 1] }),
  ratio: ratio(0.3),
  ...levels(10),
  ...RIPPLES,
  transparencyGain: mappedNumber(1, "Multiplies the projected texture's transparency, which is 1 minus its coverage."),
  transparencyOffset: mappedNumber(0, "Added to the projected texture's transparency, after `transparencyGain`."),
};

const keysOf = <Shape extends object>(shape: Shape): (keyof Shape)[] => Object.keys(shape) as (keyof Shape)[];

export const projection = solidTexture({
  name: 'projection',
  description: 'A surface texture cast through space, for shapes with poor UVs or none.',
  needsShape: true,
  parameters: PARAMETERS,
  pattern(definition, at) {
    const given = at.inputs(definition);
    const { takes, isUnplaced, project }: Projection = PROJECTIONS[definition.mapping];
    const unused = [
      ...keysOf(PROJECTION_OPTIONS).filter((name) => !takes.includes(name)),
      ...(isUnplaced ? keysOf(TRANSFORM) : []),
    ];
    refuseUnused(definition, unused, `"mapping": "${definition.mapping}"`, 'with');
    const jitter = (amplitude: Input, seed: number): Input =>
      multiply(fractalNoise(inSpace(at, definition, 2, seed), octavesOf(definition, at)), amplitude);
    const shift =
      given.amplitudeX === 0 && given.amplitudeY === 0
        ? 0
        : vector(jitter(given.amplitudeX, 0), jitter(given.amplitudeY, 1));
    const { color, coverage } = project(definition, at, (uv, width, other) =>
      at.moved({ uv: add(uv, shift), uvWidth: width }).layer(other ?? definition.source),
    );
    const transparency = add(multiply(oneMinus(coverage), given.transparencyGain), given.transparencyOffset);
    return { color, coverage: oneMinus(saturate(transparency)) };
  },
});
