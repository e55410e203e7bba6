import type { Numbers } from './protocol.ts';

/**
 * One number for every version that either side knows. A version's number only ever rises, and to one that neither side
 * has used, which is why any number of clones come to agree. Where two versions claim a number, that of `yielding`
 * moves, and so do its later ones that `firm` has not heard of, so that they stay in the order they were made in.
 */
export function agreeNumbers(firm: Numbers, yielding: Numbers, highest: number): Numbers {
  const agreed = { ...firm };
  for (const [id, number] of Object.entries(yielding)) agreed[id] = Math.max(number, firm[id] ?? 0);
  const kept = new Map(Object.entries(firm).flatMap(([id, number]) => (agreed[id] === number ? [[number, id]] : [])));
  let top = highestOf(agreed, highest);
  let floor = 0;
  for (const [id, number] of Object.entries(yielding).sort((a, b) => a[1] - b[1])) {
    const isTaken = (kept.get(agreed[id]) ?? id) !== id;
    if (isTaken || (firm[id] === undefined && number < floor)) agreed[id] = ++top;
    if (agreed[id] !== number) floor = Math.max(floor, agreed[id]);
  }
  return agreed;
}

export const highestOf = (numbers: Numbers, atLeast: number): number =>
  Object.values(numbers).reduce((top, number) => Math.max(top, number), atLeast);
