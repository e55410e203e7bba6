// Checks a parsed value against a schema, and says in the user's words where and why it fails.
import * as z from 'zod';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { JsonObject } from './parse-json.ts';
import { describeAt, memberPlace, type Place } from './place.ts';
import { describeUnknownField, suggest } from './suggestions.ts';

type Issue = z.core.$ZodIssue;

const MOST_PROBLEMS = 10;
const LONGEST_SHOWN = 60;

export function validate<T>(schema: z.ZodType<T>, value: unknown, place: Place): T {
  const result = schema.safeParse(value, { error: wordsFromSchema });
  if (result.success) return result.data;
  const problems = result.error.issues.slice(0, MOST_PROBLEMS).flatMap((issue) => explain(issue, value, place));
  throw new SqError('bad-file', problems.slice(0, MOST_PROBLEMS).join('\n'));
}

/** A finished issue no longer knows its schema, so what only that can tell travels as the issue's message. */
function wordsFromSchema(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys
      .slice(0, MOST_PROBLEMS)
      .map((key) => describeUnknownField(key, issue.inst as z.ZodObject))
      .join('\n');
  }
  if (issue.code !== 'invalid_type' || issue.expected !== 'tuple') return undefined;
  return text.looks.listOfNumbers(
    (issue.inst as z.ZodTuple).def.items.filter((item) => !(item instanceof z.ZodOptional)).length,
  );
}

function explain(issue: Issue, outer: unknown, outerPlace: Place): string[] {
  let [value, place] = [outer, outerPlace];
  for (const key of issue.path as (string | number)[]) {
    place = memberPlace(value, key, place);
    value = (value as JsonObject | undefined)?.[key];
  }
  if (issue.code === 'unrecognized_keys') {
    return issue.message
      .split('\n')
      .map((problem, index) => describeAt(memberPlace(value, issue.keys[index], place), problem));
  }
  const meant = issue.code === 'invalid_union' ? meantForm(issue.errors) : undefined;
  if (meant) return meant.slice(0, MOST_PROBLEMS).flatMap((inner) => explain(inner, value, place));
  return [describeAt(place, describe(issue, value))];
}

/** What a form wanted, if the value is not even of its shape. */
function wantedShapes(issues: readonly Issue[]): string[] | undefined {
  const issue = issues.find(({ path }) => path.length === 0);
  if (issue?.code === 'invalid_type') return [issue.expected === 'tuple' ? issue.message : issue.expected];
  if (issue?.code === 'custom' && issue.params?.shape) return [issue.params.shape];
  if (issue?.code !== 'invalid_union' || issue.errors.length === 0 || meantForm(issue.errors)) return undefined;
  return issue.errors.flatMap((form) => wantedShapes(form) ?? []);
}

/** Of a union's forms, the one that the writer must have had in mind. */
const meantForm = (forms: readonly Issue[][]): Issue[] | undefined => forms.find((form) => !wantedShapes(form));

function describe(issue: Issue, value: unknown): string {
  const words = text.looks;
  const shown = String(JSON.stringify(value)).slice(0, LONGEST_SHOWN);
  const choices = 'options' in issue ? issue.options : 'values' in issue ? issue.values : undefined;
  if (Array.isArray(choices)) {
    const names = choices.filter((choice) => choice !== undefined).map(String);
    return value === undefined
      ? words.missingChoice(names)
      : words.noSuchChoice(shown, suggest(String(value), names), names);
  }
  if (value === undefined) return words.missing;
  if (issue.code === 'too_small') {
    return issue.origin === 'array' || issue.origin === 'string'
      ? words.tooShort(Number(issue.minimum))
      : words.tooSmall(shown, Number(issue.minimum), issue.inclusive ?? true);
  }
  if (issue.code === 'too_big') {
    return issue.origin === 'array' || issue.origin === 'string'
      ? words.tooLong(Number(issue.maximum))
      : words.tooBig(shown, Number(issue.maximum), issue.inclusive ?? true);
  }
  const shapes = wantedShapes([{ ...issue, path: [] }]);
  if (!shapes) return issue.message;
  return words.wrongShape([...new Set(shapes.map((shape) => words.shapes[shape] ?? shape))], shown);
}
