// Parameters that hold other parameters, or lists.
import * as z from 'zod';
import { OPTIONAL, parameter } from './parameters.ts';

const MOST_LISTED = 100_000;

/**
 * Parameters in braces of their own, which are off if left out. `true` takes all their defaults, and a word alone
 * stands for the field `shorthand`, as in `"glow": "ball"`.
 */
export function section<Schema extends z.ZodObject>(
  schema: Schema,
  takes: string,
  description: string,
  shorthand?: string,
): z.ZodType<z.output<Schema> | undefined> {
  const switched = z.boolean().transform((isOn) => (isOn ? schema.parse({}) : undefined));
  const word =
    shorthand &&
    z
      .string()
      .pipe(schema.shape[shorthand])
      .transform((value) => schema.parse({ [shorthand]: value }));
  return parameter(z.union([schema, switched, ...(word ? [word] : [])]), OPTIONAL, { description, takes });
}

export function list<T>(
  member: z.ZodType<T>,
  takes: string,
  description: string,
  most = MOST_LISTED,
): z.ZodType<T[] | undefined> {
  return parameter(z.array(member).max(most), OPTIONAL, { description, takes: `list of ${takes}` });
}

export const names = (description: string): z.ZodType<string[] | undefined> =>
  list(z.string().min(1), 'names', description);
