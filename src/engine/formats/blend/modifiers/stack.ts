import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { type Mesh, pointCount, withAttribute, withChanged } from '../mesh/mesh.ts';
import { inWords } from '../omissions.ts';
import { armature, posedBy } from './armature.ts';
import { array } from './array.ts';
import { bevel } from './bevel.ts';
import { curveDeform, latticeDeform } from './cages.ts';
import { displace, simpleDeform, smooth } from './deformers.ts';
import { edgeSplit, geometryNodes, mask, triangulation, weightedNormals, weld } from './faces.ts';
import { mirror } from './mirror.ts';
import { GROUP_FIELDS, type Modifier, type ModifierContext } from './modifier.ts';
import { screw } from './screw.ts';
import { solidify } from './solidify.ts';
import { multiresolution, subdivision } from './subdivision.ts';

const IN_RENDERS = 2;
const DEFORMING_PARENT = 4;
const NOT_RENDERED = 0;

const unseen: Modifier = (mesh) => mesh;

const particles: Modifier = (mesh, settings, { libraries, omit }) => {
  const system = settings.struct('psys');
  if (system && libraries.at(system, 'part')?.number('ren_as') !== NOT_RENDERED) omit('Particle System');
  return mesh;
};

/** By the names of their structures, without `ModifierData`. */
const MODIFIERS = new Map<string, Modifier>([
  ['Armature', armature],
  ['Array', array],
  ['Bevel', bevel],
  ['Collision', unseen],
  ['Curve', curveDeform],
  ['Displace', displace],
  ['EdgeSplit', edgeSplit],
  ['Lattice', latticeDeform],
  ['Mask', mask],
  ['Mirror', mirror],
  ['Multires', multiresolution],
  ['Nodes', geometryNodes],
  ['ParticleSystem', particles],
  ['Screw', screw],
  ['SimpleDeform', simpleDeform],
  ['Smooth', smooth],
  ['Solidify', solidify],
  ['Subsurf', subdivision],
  ['Surface', unseen],
  ['Triangulate', triangulation],
  ['WeightedNormal', weightedNormals],
  ['Weld', weld],
]);

export const kindOf = (modifier: BlendStruct): string => modifier.type.replace(/ModifierData$/, '');

/**
 * The modifiers that a render applies. An armature is moved ahead of any subdivision: that looks much the same, and
 * spares subdividing the weight of every bone.
 */
export function renderedModifiers(object: BlendStruct): BlendStruct[] {
  const stack = object.list('modifiers').filter((modifier) => hasBits(modifier, 'modifier.mode', IN_RENDERS));
  const first = stack.findIndex((modifier) => ['Subsurf', 'Multires'].includes(kindOf(modifier)));
  const goesFirst = (modifier: BlendStruct, at: number): boolean => at < first || kindOf(modifier) === 'Armature';
  return first < 0 ? stack : [...stack.filter(goesFirst), ...stack.filter((modifier, at) => !goesFirst(modifier, at))];
}

export const hasDeformingParent = (object: BlendStruct): boolean =>
  object.number('partype') === DEFORMING_PARENT && object.address('parent') !== 0n;

export function applyModifiers(given: Mesh, context: ModifierContext): Mesh {
  const { object, groups, libraries, omit } = context;
  const stack = renderedModifiers(object);
  let mesh = given;
  if (groups.names.length > 0) mesh = withChanged(mesh, 'origin', 'point', (_, point) => point + 1);
  for (const name of new Set(stack.flatMap((modifier) => GROUP_FIELDS.map((field) => modifier.string(field))))) {
    const values = groups.weights(name, pointCount(mesh));
    if (values) mesh = withAttribute(mesh, `group:${name}`, { domain: 'point', width: 1, values });
  }
  const parent = hasDeformingParent(object) ? libraries.at(object, 'parent') : undefined;
  if (parent?.struct('pose')) mesh = posedBy(parent, mesh, context);
  else if (parent) omit('Parent Deform');
  for (const settings of stack) {
    const modifier = MODIFIERS.get(kindOf(settings));
    if (modifier) mesh = modifier(mesh, settings, context);
    else omit(inWords(kindOf(settings)));
  }
  return mesh;
}
