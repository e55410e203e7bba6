import { IdentityKeys } from '../identity-keys.ts';
import { checkUsdLimit } from '../usd-limits.ts';
import type { Prim } from './prim.ts';

/**
 * Refuses a stage with too many prims before walking it. A few lines of nested references can describe billions, so
 * prims whose children come from the same specs are counted only once.
 */
export function checkStageSize(root: Prim): void {
  const keys = new IdentityKeys();
  const counts = new Map<string, number>([['', 0]]);
  const countBelow = (prim: Prim): number => {
    const key = keys.of(prim.opinions.map(({ spec }) => spec).filter((spec) => spec.children.size > 0));
    let count = counts.get(key);
    if (count !== undefined) return count;
    count = 0;
    for (const child of prim.children()) {
      if (child.isShown) count += 1 + countBelow(child);
      checkUsdLimit('prims', count);
    }
    counts.set(key, count);
    return count;
  };
  countBelow(root);
}
