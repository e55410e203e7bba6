import type { Prim } from './composition/prim.ts';

const isSet = (prim: Prim, name: string): boolean => prim.value(name) !== undefined;

/** The features of a prim that would change the picture and are not drawn, by their names in USD. */
export function omissionsOf(prim: Prim): string[] {
  const { typeName } = prim;
  const found: string[] = [];
  if (/Light(_\d)?$/.test(typeName)) {
    const files = ['inputs:texture:file', 'inputs:shaping:ies:file'].filter((name) => isSet(prim, name));
    found.push(...files.map((name) => `${typeName} ${name}`));
  }
  if (typeName === 'SkelAnimation' && prim.numbers('blendShapeWeights')?.some(Boolean)) found.push('blendShapeWeights');
  if (typeName === 'PointInstancer' && (prim.numbers('primvars:displayColor')?.length ?? 0) > 3) {
    found.push('PointInstancer primvars');
  }
  if (prim.number('model:applyDrawMode') && /^(origin|bounds|cards)$/.test(prim.token('model:drawMode') ?? '')) {
    found.push('model:drawMode');
  }
  for (const { spec } of prim.opinions) {
    for (const [name, { metadata }] of spec.properties) {
      if (metadata.has('spline')) found.push('spline');
      if (name.endsWith(':membershipExpression')) found.push('membershipExpression');
    }
  }
  return found;
}
