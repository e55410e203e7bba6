// Parameters that can vary over a surface, and so take a texture as well.
import * as z from 'zod';
import type { Vec3 } from '../../math/vector.ts';
import { defer } from '../files/look-kind.ts';
import type { Place } from '../files/place.ts';
import { COLOR, partForm } from './forms.ts';
import {
  ANIMATED_COLOR,
  type Bounds,
  describeBounds,
  type Fallback,
  numberForm,
  type Parameter,
  parameter,
  type WrittenColor,
} from './parameters.ts';

/** A texture as it was read. Its other fields depend on its type. */
export interface Texture {
  type: string;
}

/** A texture on a parameter. */
export interface Mapping {
  texture: Texture;
  target: 'color' | 'number';
  /** What shows where the texture covers nothing: the parameter's default. */
  untextured: number | Vec3;
  place: Place;
}

export type MappedNumber = number | Mapping;
export type MappedColor = Vec3 | Mapping;
export type Mapped = MappedNumber | MappedColor;

export const isMapping = (value: unknown): value is Mapping =>
  typeof value === 'object' && value !== null && 'untextured' in value;

const TEXTURE_FORM = partForm('texture');

function mappingForm(target: Mapping['target'], untextured: number | Vec3 = 0): z.ZodType<Mapping> {
  return TEXTURE_FORM.transform((written) =>
    defer((reader, place): Mapping => {
      return { texture: reader.part<Texture>('texture', written, place), target, untextured, place };
    }),
  );
}

export function mappedNumber<Given extends Fallback<number>>(
  fallback: Given,
  description: string,
  bounds: Bounds = {},
): Parameter<MappedNumber, Given> {
  const form = z.union([numberForm(bounds), mappingForm('number', typeof fallback === 'number' ? fallback : 0)]);
  return parameter(form, fallback, { description, takes: 'number or texture', range: describeBounds(bounds) });
}

export function mappedColor<Given extends Fallback<WrittenColor>>(
  fallback: Given,
  description: string,
): Parameter<MappedColor, Given> {
  const untextured = fallback === undefined || typeof fallback === 'symbol' ? 0 : COLOR.parse(fallback);
  const form = z.union([ANIMATED_COLOR, mappingForm('color', untextured)]);
  return parameter(form, fallback, { description, takes: 'colour or texture' });
}

/** A parameter that makes sense only as a texture, such as a bump map. */
export function texture<Given extends Fallback<never>>(
  fallback: Given,
  description: string,
  target: Mapping['target'] = 'color',
): Parameter<Mapping, Given> {
  return parameter(mappingForm(target), fallback, { description, takes: 'texture' });
}
