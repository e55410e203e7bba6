import type * as z from 'zod';
import type { JsonObject } from './parse-json.ts';
import type { Place } from './place.ts';

export const LOOK_VERSION = 1;

/** One kind of definition, which is written in place or kept in a file `*.NAME.json`. */
export interface LookKind<T = unknown> {
  name: string;
  /** Strict objects, or a discriminated union of them. The reader deals with `$schema`, `version` and `use`. */
  schema: z.ZodType<T>;
  /** Files of other formats that stand for a definition, as an image does for a texture. */
  otherFiles?: readonly { extension: RegExp; definition(written: string): JsonObject }[];
}

/** What a parameter may ask of the reader. */
export interface Settling {
  /** Asking makes the look count as animated. */
  frame(): number;
  /** `value` is a definition, a path or a URI. */
  part<T>(kind: LookKind<T> | 'texture', value: unknown, place: Place): T;
  /** The listed file, which must exist. */
  file(written: string, patterns: readonly RegExp[], place: Place): string;
}

/**
 * What a schema gives for a parameter that depends on the frame or on other files. The reader swaps it for its value,
 * so schemas declare the value's type. Checks across fields therefore belong after reading, not in `refine`.
 */
export class Deferred {
  constructor(readonly settle: (reader: Settling, place: Place) => unknown) {}
}

export const defer = <T>(settle: (reader: Settling, place: Place) => T): T => new Deferred(settle) as T;
