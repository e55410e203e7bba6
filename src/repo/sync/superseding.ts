// Whether a transfer leaves an asset with a latest version that was made without the one before it.
import { agreeNumbers } from './numbering.ts';
import type { Lineage, Numbers, Side, Snapshot } from './protocol.ts';

/** Two versions, by id, that were made side by side. `tip` has the higher number. */
export interface Fork {
  tip: string;
  leftOut: string;
  /** Where `tip` is from. */
  side: Side;
  /** The versions that were made at that side since the two parted, if they all were. */
  ownRun?: Lineage[];
}

export const latestIn = (
  { versions, numbers }: Pick<Snapshot, 'versions' | 'numbers'>,
  except: readonly string[] = [],
): string | undefined =>
  highest(
    Object.keys(versions).filter((id) => !except.includes(id)),
    numbers,
  );

const highest = (ids: readonly string[], numbers: Numbers): string | undefined =>
  ids.toSorted((a, b) => numbers[a] - numbers[b]).at(-1);

/** The numbers that the two sides are going to agree on. `localSide` gives way. */
export function foreseenNumbers(sent: Snapshot, held: Snapshot, localSide: Side): Numbers {
  const [firm, yielding] = localSide === 'sender' ? [held, sent] : [sent, held];
  return agreeNumbers(firm.numbers, yielding.numbers, Math.max(sent.highest, held.highest));
}

/** `arrivals` are the sender's versions that the receiver gains, and `numbers` those that hold afterwards. */
export function findFork(
  sent: Snapshot,
  held: Snapshot,
  arrivals: readonly string[],
  numbers: Numbers,
): Fork | undefined {
  const [arrived, present] = [highest(arrivals, numbers), latestIn(held, arrivals)];
  if (arrived === undefined || present === undefined) return undefined;
  const side: Side = numbers[arrived] > numbers[present] ? 'sender' : 'receiver';
  // Old versions that fill a gap in the history change nothing.
  if (side === 'receiver' && arrived !== latestIn(sent)) return undefined;
  const [tip, leftOut, maker, other] =
    side === 'sender' ? [arrived, present, sent, held] : [present, arrived, held, sent];
  const lineages = { ...other.lineages, ...maker.lineages };
  const isOwn = (id: string): boolean => maker.lineages?.[id] !== undefined && !maker.lineages[id].received;
  // Somebody who has deleted a version, or has made it, has not overlooked it.
  const wasHeld = maker.held.includes(leftOut);
  if (wasHeld && (maker.versions[leftOut] === undefined || (isOwn(leftOut) && isOwn(tip)))) return undefined;

  const run = new Map<string, Lineage>();
  let id: string | undefined = tip;
  while (id !== undefined && !run.has(id) && numbers[id] > numbers[leftOut]) {
    const lineage: Lineage = lineages[id] ?? {};
    if (lineage.seen?.includes(leftOut)) return undefined;
    // Where no base is recorded, only two sides that have never had each other's version are sure to have parted.
    const isUnknown = lineage.base !== null && numbers[lineage.base?.id ?? ''] === undefined;
    if (isUnknown && (wasHeld || other.held.includes(tip))) return undefined;
    run.set(id, lineage);
    id = lineage.base?.id;
  }
  if (id === leftOut) return undefined;
  const isRelayed = [...run.values()].some(({ received }) => received);
  return { tip, leftOut, side, ownRun: isRelayed ? undefined : [...run.values()] };
}
