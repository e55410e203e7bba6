// What a query asks of the index, once its words are terms and its filters are known.
import type { Field } from './document.ts';
import type { Comparison } from './properties.ts';
import { singular } from './singular.ts';

/** Terms that follow one another. With `isPrefix`, the last need only start a term. */
export interface Phrase {
  terms: string[];
  isPrefix: boolean;
}

export type Condition =
  | { type: 'and' | 'or'; parts: Condition[] }
  | { type: 'not'; part: Condition }
  | { type: 'phrase'; phrase: Phrase; field?: Field }
  /** Any of these, anywhere but in a licence or readme. */
  | { type: 'terms'; terms: string[] }
  /** With `operator` `has`, any value will do. With `contains`, `value` is a part of the property's terms. */
  | { type: 'property'; key: string; operator: Exclude<Comparison, '!='> | 'has' | 'contains'; value: number | string }
  | { type: 'repository'; name: string }
  | { type: 'path'; path: string };

export const allOf = (...parts: Condition[]): Condition => ({ type: 'and', parts });
export const anyOf = (...parts: Condition[]): Condition => ({ type: 'or', parts });

export function hasTerms(terms: string[], isPrefix = false, field?: Field): Condition {
  return { type: 'phrase', phrase: { terms, isPrefix }, field };
}

/** Terms are singular, so `berri*` and `boxes*` have to find `berry` and `box`, which do not start that way. */
export function singularsOfPrefix(prefix: string): string[] {
  const singulars = ['', 's', 'es'].map((ending) => singular(prefix + ending));
  return [...new Set(singulars)].filter((term) => !term.startsWith(prefix));
}
