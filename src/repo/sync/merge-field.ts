// A field is one thing that people edit: a keyword, a metadata key, a pin, the notes or the previews of a version.
// It carries the values that it has had, so that any two copies can find what they last had in common.
import { sha256Of } from '../store/digest.ts';
import type { Field, Side } from './protocol.ts';

export const EMPTY: Field = { value: null, history: [] };

/** `kind:key`, taken apart. */
export function splitName(name: string): [kind: string, key: string] {
  const colon = name.indexOf(':');
  return [name.slice(0, colon), name.slice(colon + 1)];
}

/** The same edit of the same history gets the same stamp anywhere, so two people who agree are never in conflict. */
export function edited({ history }: Field, value: string | null): Field {
  const stamp = sha256Of(JSON.stringify([history.map(([earlier]) => earlier).sort(), value])).slice(0, 16);
  return { value, history: [...history, [stamp, value]] };
}

export interface MergeRules {
  sender: { key: string; isRecorded: boolean };
  /** Who wins a conflict. */
  prefer?: Side;
}

/** What the receiver's field becomes; `undefined` for a conflict. */
export function mergeField(name: string, mine: Field, theirs: Field, rules: MergeRules): Field | undefined {
  const [myStamps, theirStamps] = [mine, theirs].map(({ history }) => new Set(history.map(([stamp]) => stamp)));
  const news = theirs.history.filter(([stamp]) => !myStamps.has(stamp));
  const both = { value: mine.value, history: [...mine.history, ...news] };
  // A read-only sender forgets what it has told us, so its next edit does not build on that. We remember in its place.
  const lent = (field: Field): Field => (rules.sender.isRecorded ? field : { ...field, lender: rules.sender.key });
  if (mine.value === theirs.value) return lent(news.length > 0 ? both : mine);
  if (mine.lender === rules.sender.key) return lent(edited(both, theirs.value));

  const haveNews = mine.history.some(([stamp]) => !theirStamps.has(stamp));
  if (haveNews && news.length === 0) return mine;
  if (!haveNews && news.length > 0) return lent({ ...both, value: theirs.value });

  const base = mine.history.findLast(([stamp]) => theirStamps.has(stamp))?.[1] ?? null;
  const merged = mergeValues(splitName(name)[0], base, mine.value, theirs.value);
  if (merged !== undefined) return edited(both, merged);
  return rules.prefer && edited(both, (rules.prefer === 'sender' ? theirs : mine).value);
}

/** Both sides have made edits that the other has not seen. */
function mergeValues(kind: string, base: string | null, a: string | null, b: string | null): string | null | undefined {
  if (a === base || b === base) return a === base ? b : a;
  if (kind === 'keyword') return a ?? b;
  // Sorted, so that the outcome does not depend on who merges.
  const [first, second] = [a ?? '', b ?? ''].sort();
  if (kind === 'notes') return mergeNotes(base ?? '', first, second);
  // Rendered pictures can be made again, so they give way to a user's own, whose value sorts after theirs.
  if (kind === 'previews' && !first.startsWith('user')) return second;
  return undefined;
}

/** By lines: what either side added is kept, and what either removed goes. Rewriting the same line is a conflict. */
function mergeNotes(base: string, first: string, second: string): string | null | undefined {
  const [before, a, b] = [base, first, second].map((notes) => (notes === '' ? [] : notes.split('\n')));
  const [removedByA, removedByB] = [without(before, a), without(before, b)];
  const [addedByA, addedByB] = [without(a, before), without(b, before)];
  const removedByBOnly = without(removedByB, removedByA);
  const addedByBOnly = without(addedByB, addedByA);
  const bothRewrote = addedByBOnly.length > 0 && without(addedByA, addedByB).length > 0;
  if (removedByBOnly.length < removedByB.length && bothRewrote) return undefined;
  return [...without(a, removedByBOnly), ...addedByBOnly].join('\n').trimEnd() || null;
}

/** Each item of `unwanted` cancels one equal item. */
export function without<T>(items: readonly T[], unwanted: readonly T[], keyOf: (item: T) => string = String): T[] {
  const counts = new Map<string, number>();
  for (const key of unwanted.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return items.filter((item) => {
    const left = counts.get(keyOf(item)) ?? 0;
    counts.set(keyOf(item), left - 1);
    return left <= 0;
  });
}
