import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';
import { refuse } from './files/place.ts';

const MOST_LISTED = 30;

/** The item that `field` of `definition` names. If there is none, the error says where, and what may have been meant. */
export function findNamed<Item extends { name?: string }, Definition extends object>(
  items: readonly Item[],
  wanted: string,
  definition: Definition,
  field: keyof Definition & string,
): Item {
  const found = items.find(({ name }) => name === wanted);
  if (found) return found;
  const names = items.flatMap(({ name }) => name ?? []);
  throw refuse(
    definition,
    field,
    text.looks.noSuchChoice(JSON.stringify(wanted), nearest(wanted, names), names.slice(0, MOST_LISTED)),
  );
}
