// Parameters that take no keyframes, because they hold for a whole render or shape a whole simulation.

import { z } from 'zod';
import { type Fallback, type Parameter, parameter } from './parameters.ts';

const FRAME_NUMBERS = 9_999_999;

export const fixedNumber = <Given extends Fallback<number>>(
  fallback: Given,
  description: string,
  form: z.ZodNumber,
): Parameter<number, Given> =>
  parameter(form, fallback, {
    description,
    takes: form.format === 'safeint' ? 'whole number' : 'number',
    range: `${form.minValue} to ${form.maxValue}`,
  });

export const fixedInteger = (
  fallback: number,
  description: string,
  min = -FRAME_NUMBERS,
  max = FRAME_NUMBERS,
): z.ZodType<number> =>
  parameter(z.int().min(min).max(max), fallback, {
    description,
    takes: 'whole number',
    range: max === FRAME_NUMBERS ? undefined : `${min} to ${max}`,
  });

export const fixedChoice = <const Names extends readonly [string, ...string[]], Given extends Fallback<Names[number]>>(
  names: Names,
  fallback: Given,
  description: string,
): Parameter<Names[number], Given> =>
  parameter(z.enum(names), fallback, { description, takes: 'choice', range: names.join(', ') });
