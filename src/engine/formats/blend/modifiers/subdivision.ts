import { EVER_SHARP } from '../../mesh/catmull-clark.ts';
import { countUp } from '../../mesh/polygon-mesh.ts';
import { subdivide } from '../../mesh/subdivide.ts';
import { gather } from '../../mesh/vertex-pool.ts';
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { type Attribute, type AttributeName, type Domain, type Mesh, valuesOf, without } from '../mesh/mesh.ts';
import { withoutLooseEdges } from '../mesh/operations.ts';
import type { Modifier, ModifierContext } from './modifier.ts';

const FLAGS = { usesCreases: 16, stopsShortOfLimit: 64 };
const CREASES_OPTIONAL_SINCE = 281;
const KEEPS_CORNERS = 1;

export const subdivision: Modifier = (mesh, settings, context) =>
  subdivided(mesh, settings, context, {
    levels: settings.number('renderLevels'),
    isSimple: settings.number('subdivType') !== 0,
    usesCreases: context.file.version < CREASES_OPTIONAL_SINCE || hasBits(settings, 'flags', FLAGS.usesCreases),
    toLimit: !hasBits(settings, 'flags', FLAGS.stopsShortOfLimit),
  });

/** The smooth surface, without what was sculpted on it. */
export const multiresolution: Modifier = (mesh, settings, context) => {
  const levels = settings.number('renderlvl');
  if (levels > 0) context.omit('Multiresolution');
  return subdivided(mesh, settings, context, {
    levels,
    isSimple: settings.number('simple') !== 0,
    usesCreases: true,
    toLimit: true,
  });
};

/** Blender's crease runs from 0 to 1. */
const sharpnessOf = (creases: Float32Array | undefined): Float32Array | undefined =>
  creases?.map((crease) => EVER_SHARP * crease * crease);

function subdivided(
  given: Mesh,
  settings: BlendStruct,
  { affordLevels, file }: ModifierContext,
  wanted: { levels: number; isSimple: boolean; usesCreases: boolean; toLimit: boolean },
): Mesh {
  const mesh = without(withoutLooseEdges(given), 'origin', 'normal', 'packedNormal');
  const levels = affordLevels(mesh, wanted.levels);
  if (levels === 0) return given;
  const within = (...domains: Domain[]): [AttributeName, Attribute][] =>
    [...without(mesh, 'crease', 'peak').attributes].filter(([, { domain }]) => domains.includes(domain));
  const [layers, marks] = [within('point', 'corner'), within('side')];
  const [indices, smoothsUvs] = [countUp(mesh.corners.length), settings.number('uv_smooth', 1) !== 0];
  const finer = subdivide(
    {
      ...mesh,
      creases: wanted.usesCreases ? sharpnessOf(valuesOf(mesh, 'crease')) : undefined,
      peaks: wanted.usesCreases ? sharpnessOf(valuesOf(mesh, 'peak')) : undefined,
      layers: layers.map(([name, { domain, width, values }]) => ({
        values,
        width,
        indices: domain === 'corner' ? indices : undefined,
        isSmooth: smoothsUvs && name.startsWith('uv:'),
      })),
      marks: marks.map(([, { values }]) => values),
    },
    {
      levels,
      scheme: wanted.isSimple ? 'bilinear' : 'catmull-clark',
      border: settings.number('boundary_smooth') === KEEPS_CORNERS ? 'corners' : 'smooth',
      toLimit: wanted.toLimit,
    },
    file.path,
  );

  const attributes = new Map<AttributeName, Attribute>();
  for (const [at, [name, attribute]] of layers.entries()) {
    const { values, indices: picked } = finer.layers[at];
    attributes.set(name, {
      ...attribute,
      values: picked ? gather(values, attribute.width, picked) : Float32Array.from(values),
    });
  }
  for (const [at, [name, attribute]] of marks.entries()) {
    attributes.set(name, { ...attribute, values: Float32Array.from(finer.marks[at]) });
  }
  for (const [name, attribute] of within('face')) {
    attributes.set(name, { ...attribute, values: gather(attribute.values, 1, finer.sourcePolygons) });
  }
  if (finer.creases) {
    const values = Float32Array.from(finer.creases, (sharpness) => Math.sqrt(sharpness / EVER_SHARP));
    attributes.set('crease', { domain: 'side', width: 1, values });
  }
  const { positions, corners, sizes } = finer;
  return { ...mesh, positions, corners: Int32Array.from(corners), sizes: Int32Array.from(sizes), attributes };
}
