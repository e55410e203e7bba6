import type { Strands } from '../../../scene/strands.ts';
import type { HairShading } from './hair-schema.ts';

/** Strands in world space, and how they take the light. */
export interface Groom {
  strands: Strands;
  shading: HairShading;
}

export const selectedStrands = (grooms: readonly Groom[]): Strands[] =>
  grooms.filter(({ shading }) => shading.selected).map(({ strands }) => strands);
