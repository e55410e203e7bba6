// The types of parameter. Each takes its default (or `OPTIONAL`, or `REQUIRED`) and a line for the reference.
import * as z from 'zod';
import { getOrInsert } from '../../base/memoize.ts';
import type { Vec2, Vec3 } from '../../math/vector.ts';
import { defer, type LookKind } from '../files/look-kind.ts';
import { COLOR, partForm, TRIPLE } from './forms.ts';
import { animated } from './keyframes.ts';

export const OPTIONAL = undefined;
export const REQUIRED = Symbol('required');

export type Fallback<Written> = Written | typeof OPTIONAL | typeof REQUIRED;
export type Parameter<T, Given> = z.ZodType<Given extends undefined ? T | undefined : T>;

/** What a table of parameters gives once it is read. */
export type Read<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** `"#rrggbb"` in sRGB, a name, a linear grey or linear red, green and blue. */
export type WrittenColor = string | number | Vec3;

export interface Bounds {
  /** What is customary. Other values are taken too. */
  range?: Vec2;
  /** Hard limits. */
  min?: number;
  max?: number;
  above?: number;
}

/** A path or URI as it stands in the file `from`. */
export interface WrittenFile {
  written: string;
  from: string;
}

/** A file that exists. Pass it to `context.texture`, or read its `path`. */
export interface NamedFile extends WrittenFile {
  path: string;
}

/** Keeps single precision finite through any product of a few parameters. */
const LARGEST = 1e9;
const NUMBER_FORMS = new Map<string, z.ZodType<number>>();

/** Gives any schema a default and its lines in the reference. `takes` names the type there. */
export function parameter<T, Given>(
  form: z.ZodType<T>,
  fallback: Given,
  notes: { description: string; takes: string; range?: string },
): Parameter<T, Given> {
  const withDefault = fallback === OPTIONAL ? form.optional() : fallback === REQUIRED ? form : form.prefault(fallback);
  return withDefault.meta(notes) as Parameter<T, Given>;
}

export function numberForm({ min = -LARGEST, max = LARGEST, above }: Bounds, isWhole = false): z.ZodType<number> {
  return getOrInsert(NUMBER_FORMS, [min, max, above, isWhole].join(), () => {
    const plain = (isWhole ? z.int() : z.number()).max(max);
    return animated(above === undefined ? plain.min(min) : plain.gt(above), isWhole ? Math.round : undefined);
  });
}

export function describeBounds({ range, min, max, above }: Bounds): string | undefined {
  const limits =
    min !== undefined && max !== undefined
      ? [`${min} to ${max}`]
      : [
          above === undefined ? min !== undefined && `at least ${min}` : `above ${above}`,
          max !== undefined && `at most ${max}`,
        ];
  return [...limits, range && `usually ${range[0]} to ${range[1]}`].filter(Boolean).join(', ') || undefined;
}

export function number<Given extends Fallback<number>>(
  fallback: Given,
  description: string,
  bounds: Bounds = {},
): Parameter<number, Given> {
  return parameter(numberForm(bounds), fallback, { description, takes: 'number', range: describeBounds(bounds) });
}

export const FRACTION = { min: 0, max: 1 } as const;

/** A number from 0 to 1. */
export const fraction = (fallback: number, description: string): z.ZodType<number> =>
  number(fallback, description, FRACTION);

export function integer<Given extends Fallback<number>>(
  fallback: Given,
  description: string,
  bounds: Bounds = {},
): Parameter<number, Given> {
  const notes = { description, takes: 'whole number', range: describeBounds(bounds) };
  return parameter(numberForm(bounds, true), fallback, notes);
}

const FLAG = animated(z.boolean());
const PAIR = animated<Vec2>(z.tuple([z.number(), z.number()]));
const SIDES = animated(
  z.union([z.number().transform((both): Vec2 => [both, both]), z.tuple([z.number(), z.number()])]),
);
const VECTOR = animated<Vec3>(TRIPLE);
const SCALE = animated(z.union([z.number().transform((all): Vec3 => [all, all, all]), TRIPLE]));
export const ANIMATED_COLOR = animated(COLOR);

export const flag = <Given extends Fallback<boolean>>(
  fallback: Given,
  description: string,
): Parameter<boolean, Given> => parameter(FLAG, fallback, { description, takes: 'true or false' });

export const pair = <Given extends Fallback<Vec2>>(fallback: Given, description: string): Parameter<Vec2, Given> =>
  parameter(PAIR, fallback, { description, takes: '2 numbers' });

/** One number stands for both. */
export const sides = (fallback: Vec2, description: string): z.ZodType<Vec2> =>
  parameter(SIDES, fallback, { description, takes: '1 or 2 numbers' });

export const vector = <Given extends Fallback<Vec3>>(fallback: Given, description: string): Parameter<Vec3, Given> =>
  parameter(VECTOR, fallback, { description, takes: '3 numbers' });

/** One number stands for all three. */
export const factors = <Given extends Fallback<Vec3 | number>>(
  fallback: Given,
  description: string,
): Parameter<Vec3, Given> => parameter(SCALE, fallback, { description, takes: '1 or 3 numbers' });

/** Gives linear light. */
export const color = <Given extends Fallback<WrittenColor>>(
  fallback: Given,
  description: string,
): Parameter<Vec3, Given> => parameter(ANIMATED_COLOR, fallback, { description, takes: 'colour' });

export const label = <Given extends Fallback<string>>(fallback: Given, description: string): Parameter<string, Given> =>
  parameter(z.string().min(1), fallback, { description, takes: 'text' });

/** Text first, so that a value of another form is not taken for a wrong name. */
export const nameForm = (names: readonly string[]): z.ZodType<string> =>
  z
    .string()
    .pipe(z.enum(names))
    .meta({ enum: [...names] });

export function choice<const Names extends readonly [string, ...string[]], Given extends Fallback<Names[number]>>(
  names: Names,
  fallback: Given,
  description: string,
): Parameter<Names[number], Given> {
  return parameter(animated(nameForm(names)), fallback, { description, takes: 'choice', range: names.join(', ') });
}

/** A relative path or a URI. `patterns` picks the file when the URI names a whole asset. */
export function file<Given extends Fallback<never>>(
  fallback: Given,
  description: string,
  patterns: readonly RegExp[],
): Parameter<NamedFile, Given> {
  const form = z
    .string()
    .min(1)
    .transform((written) =>
      defer((reader, place): NamedFile => ({ written, from: place.file, path: reader.file(written, patterns, place) })),
    );
  return parameter(form, fallback, { description, takes: 'file or URI' });
}

/**
 * A definition of another kind: in place, as a path or URI, or as `{ "use": PATH, ...changes }`. The kind is asked for
 * only when reading, so that it can contain itself. Wrap the result in `parameter`, perhaps within `z.array`.
 *
 * @example
 * shader: parameter(part('shader', () => SHADER), OPTIONAL, { description: 'Its surface.', takes: 'shader' })
 */
export function part<T>(kindName: string, kind: () => LookKind<T>): z.ZodType<T> {
  return partForm(kindName).transform((written) => defer((reader, place) => reader.part(kind(), written, place)));
}
