// From a filter as it was typed, such as `kind:shader` or `polycount<5000`, to its condition.
import { text } from '../../messages/text.ts';
import { allOf, anyOf, type Condition, hasTerms } from './condition.ts';
import { isoDate } from './dates.ts';
import type { Field } from './document.ts';
import { type Facet, labelOf } from './labels.ts';
import { comparable, TIME_KEY } from './properties.ts';
import { type Filter, QueryError } from './query.ts';
import { fold, splitWords, termsOf } from './tokens.ts';

type Builder = (filter: Filter, query: string) => Condition;

/** Filters that search the words of one field. */
export const FIELD_FILTERS = new Map<string, Field>([
  ['name', 'name'],
  ['note', 'notes'],
  ['notes', 'notes'],
  ['file', 'files'],
]);

const NAMED_FILTERS = new Map<string, Builder>([
  ['kind', (filter) => labelled('kind', filter)],
  ['keyword', (filter) => labelled('keyword', filter)],
  ['tag', (filter) => labelled('keyword', filter)],
  ['pin', (filter) => labelled('pin', filter)],
  ['by', (filter) => labelled('by', filter)],
  ['ext', (filter) => labelled('ext', { ...filter, text: filter.text.replace(/^\*?\./, '') })],
  ['color', colored],
  ['colour', colored],
  ['in', placed],
  ['repo', (filter) => ({ type: 'repository', name: filter.text })],
  ['has', (filter) => anyOf(...propertyKeys(filter.text).map(hasProperty))],
  ['after', (filter, query) => ({ type: 'property', key: TIME_KEY, operator: '>=', value: timeOf(filter, query) })],
  ['before', (filter, query) => ({ type: 'property', key: TIME_KEY, operator: '<', value: timeOf(filter, query) })],
]);

/** Facts that also answer to the name artists use. */
const FACT_NAMES = new Map([['polycount', 'triangles']]);

export const FILTER_NAMES: readonly string[] = [...FIELD_FILTERS.keys(), ...NAMED_FILTERS.keys()];

/** The condition of a filter such as `kind:shader`, or `undefined` if its key is left to metadata and facts. */
export function namedFilter(filter: Filter, query: string): Condition | undefined {
  const build = NAMED_FILTERS.get(fold(filter.key));
  if (!build || /[<>]/.test(filter.operator)) return undefined;
  return filter.operator === '!=' ? { type: 'not', part: build(filter, query) } : build(filter, query);
}

/** Where a key is looked up. `meta.` or `fact.` in front chooses one place. */
export function propertyKeys(typed: string): string[] {
  const key = fold(typed);
  return /^(meta|fact)\../.test(key) ? [key] : [`meta.${key}`, `fact.${FACT_NAMES.get(key) ?? key}`];
}

export function propertyFilter(filter: Filter, keys = propertyKeys(filter.key)): Condition {
  const { operator } = filter;
  if (operator === '!=') {
    return allOf(anyOf(...keys.map(hasProperty)), {
      type: 'not',
      part: propertyFilter({ ...filter, operator: '=' }, keys),
    });
  }
  if (filter.isPrefix && filter.text === '') return anyOf(...keys.map(hasProperty));
  // A 4k texture has 4096 pixels.
  const valueFor = (key: string): number | string => comparable(filter.text, key === 'fact.resolution' ? 1024 : 1000);
  const compared = keys.map(
    (key): Condition => ({ type: 'property', key, operator: operator === ':' ? '=' : operator, value: valueFor(key) }),
  );
  if (operator !== ':' && !filter.isPrefix) return anyOf(...compared);
  const terms = termsOf(filter.text);
  const part = filter.isPrefix
    ? ` ${[...terms.slice(0, -1), ...splitWords(filter.text).slice(-1)].join(' ')}`
    : ` ${terms.join(' ')} `;
  const containing = keys.map((key): Condition => ({ type: 'property', key, operator: 'contains', value: part }));
  return anyOf(...compared, ...(terms.length > 0 ? containing : []));
}

const hasProperty = (key: string): Condition => ({ type: 'property', key, operator: 'has', value: '' });

function labelled(facet: Facet, filter: Pick<Filter, 'text' | 'isPrefix'>): Condition {
  return hasTerms([labelOf(facet, filter.text)], filter.isPrefix);
}

/** The poster's colours, or what the user wrote. */
function colored(filter: Filter): Condition {
  const name = fold(filter.text).replace(/^gray$/, 'grey');
  return anyOf(
    labelled('color', { ...filter, text: name }),
    propertyFilter({ ...filter, operator: ':' }, ['meta.color', 'meta.colour']),
  );
}

/** A category or an asset, written as a path or a URI. */
function placed(filter: Filter): Condition {
  const [, name, rest] = /^(?:([^:/#]+):)?(.*)$/s.exec(filter.text) ?? [];
  const path = rest
    .split(/[/#\\]/)
    .filter(Boolean)
    .join('/');
  return allOf(
    ...(name ? [{ type: 'repository', name } as const] : []),
    ...(path ? [anyOf(labelled('in', { ...filter, text: path }), { type: 'path', path })] : []),
  );
}

/** The start of a year, month, day or minute in local time, or so many hours, days or weeks ago. */
function timeOf(filter: Filter, query: string): number {
  const [, amount, unit] = /^(\d{1,5})([hdw])$/.exec(filter.text) ?? [];
  if (amount) return Date.now() - Number(amount) * 3_600_000 * (unit === 'h' ? 1 : unit === 'd' ? 24 : 168);
  const parts =
    /^(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ]([01]?\d|2[0-3]):([0-5]\d))?)?)?$/.exec(
      isoDate(fold(filter.text)) ?? filter.text,
    ) ?? [];
  const [year, month, day, hour, minute] = [parts[1], parts[2] ?? 1, parts[3] ?? 1, parts[4] ?? 0, parts[5] ?? 0].map(
    Number,
  );
  const time = new Date(year, month - 1, day, hour, minute);
  if (time.getMonth() === month - 1 && time.getDate() === day) return time.getTime();
  throw new QueryError(
    text.search.badDate(filter.text),
    query,
    query.indexOf(filter.text, filter.start + filter.key.length),
  );
}
