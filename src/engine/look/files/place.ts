import { type ErrorCode, SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';

/** Where a value stands in a look file. */
export interface Place {
  file: string;
  line: number;
  /** Both are absent at the top of a file. */
  key?: string | number;
  parent?: Place;
}

/** Where an object or a list stands, and each of its members. With `use`, those may lie in different files. */
export interface Origin {
  place: Place;
  members: Map<string | number, Place>;
}

/** Holds what was parsed and what was made of it alike. */
export const ORIGINS = new WeakMap<object, Origin>();

/** As in `layers[1].color`. */
function fieldOf({ key, parent }: Place): string {
  if (!parent) return '';
  const before = fieldOf(parent);
  return typeof key === 'number' ? `${before}[${key}]` : `${before}${before && '.'}${key}`;
}

export const describeAt = (place: Place, problem: string): string =>
  text.looks.at(place.file, place.line, fieldOf(place), problem);

export const errorAt = (place: Place, problem: string, code: ErrorCode = 'bad-file'): SqError =>
  new SqError(code, describeAt(place, problem));

/** The place of a member; for one that was left out, that of its owner. */
export function memberPlace(owner: unknown, key: string | number, ownerPlace: Place): Place {
  const written = typeof owner === 'object' && owner !== null ? ORIGINS.get(owner)?.members.get(key) : undefined;
  return written ?? { ...ownerPlace, key, parent: ownerPlace };
}

/** Whether the file gives this field, rather than leaving it at its default. */
export const isWritten = <T extends object>(definition: T, field: keyof T & string): boolean =>
  ORIGINS.get(definition)?.members.has(field) ?? false;

/**
 * An error with the file, line and field of anything that a `LookReader` returned, at any depth.
 *
 * @example
 * if (light.near >= light.far) throw refuse(light, 'near', text.scenes.nearBeyondFar);
 */
export function refuse<T extends object>(definition: T, field: keyof T & string, reason: string): SqError {
  const origin = ORIGINS.get(definition);
  return origin ? errorAt(memberPlace(definition, field, origin.place), reason) : new SqError('bad-file', reason);
}

/** A sentence about a definition as a whole, after its file and line. */
export function located(definition: object, problem: string): string {
  const place = ORIGINS.get(definition)?.place;
  return place ? describeAt(place, problem) : problem;
}

export const failureOf = (definition: object, problem: string, code: ErrorCode = 'limit'): SqError =>
  new SqError(code, located(definition, problem));

/**
 * Rejects the first of `fields` that the file gives, since it would do nothing without (or with) `condition`.
 *
 * @example
 * if (!noise.animated) refuseUnused(noise, ['time'], '"animated": true');
 */
export function refuseUnused<T extends object>(
  definition: T,
  fields: readonly (keyof T & string)[],
  condition: string,
  when: 'without' | 'with' = 'without',
): void {
  const unused = fields.find((field) => isWritten(definition, field));
  if (unused !== undefined) throw refuse(definition, unused, text.looks.idle[when](condition));
}

/**
 * Rejects the first of `fields` that is written within another definition. One at the top of a file passes, since the
 * file may serve elsewhere too.
 */
export function refuseInPlace<T extends object>(
  definition: T,
  fields: readonly (keyof T & string)[],
  reason: string,
): void {
  const field = fields.find((name) => ORIGINS.get(definition)?.members.get(name)?.parent?.parent !== undefined);
  if (field !== undefined) throw refuse(definition, field, reason);
}
