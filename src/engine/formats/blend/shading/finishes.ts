// The Principled BSDF's anisotropy and thin film.

import { lanes, multiply, saturate, transform, vector } from '../../../scene/graph-algebra.ts';
import type { Material } from '../../../scene/material.ts';
import { attribute, type Input, math } from '../../../scene/texture-graph.ts';
import { aspectAnisotropy, directionAt } from '../../maps/anisotropy.ts';
import type { NodeReader } from './node-reader.ts';

/** Blender's own tangent circles the object's Z axis, as on a turned pot. */
const CIRCLING = transform(math('cross', [0, 0, 1], attribute('objectPosition')), [
  attribute('objectX'),
  attribute('objectY'),
]);
const RADIAL = [attribute('worldTangent'), attribute('worldBitangent')].map((axis) => math('dot', CIRCLING, axis));

export function anisotropyOf(n: NodeReader): Material['anisotropy'] {
  const amount = n.get('Anisotropic');
  if (amount === 0) return undefined;
  const followsUv = n.source('Tangent')?.number('storage.direction_type') === 1;
  const turn = directionAt(multiply(n.get('Anisotropic Rotation'), 2 * Math.PI));
  const direction: Input = followsUv
    ? turn
    : transform(math('normalize', vector(...RADIAL)), [turn, vector(multiply(lanes(turn, 'g'), -1), turn)]);
  return aspectAnisotropy(saturate(n.get('Roughness')), multiply(amount, 0.9), direction);
}

export function thinFilmOf(n: NodeReader): Material['thinFilm'] {
  const thickness = n.get('Thin Film Thickness');
  return thickness === 0 ? undefined : { weight: 1, thickness, ior: n.get('Thin Film IOR', 1.33) };
}
