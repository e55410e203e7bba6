import type { VNode } from 'preact';
import { addressOf, EVERYTHING, placeOf } from '../address.ts';

/** A link to a repository, and to each category on the way down. */
export function Breadcrumbs({ names }: { names: readonly string[] }): VNode {
  return (
    <span class="breadcrumbs">
      {names.map((name, depth) => (
        <a key={depth} href={addressOf({ ...EVERYTHING, place: placeOf(names.slice(0, depth + 1)) })}>
          {name}
        </a>
      ))}
    </span>
  );
}
