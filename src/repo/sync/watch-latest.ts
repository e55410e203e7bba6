// A transfer's care that nobody's work is superseded unnoticed: it refuses a push that would, or says that it has.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { unlessRefused } from '../referenced-assets.ts';
import type { Pairing } from './pairing.ts';
import type { Lineage, Peer, Snapshot } from './protocol.ts';
import type { Superseded, Tally } from './report.ts';
import { type Fork, findFork, foreseenNumbers, latestIn } from './superseding.ts';

interface Ends {
  sender: Peer;
  receiver: Peer;
  tally: Tally;
  selection: { force?: boolean };
}

/** A push of these versions may supersede nothing, because of what they are or where they go. */
const isStrict = ({ selection }: Ends, held: Snapshot, lineages: (Lineage | undefined)[]): boolean =>
  held.refusesStale === true || (!selection.force && lineages.some((lineage) => lineage?.workingCopy));

/** What stands in the way of pushing these versions, if anything. */
export function forbiddenFork(ends: Ends, { sent, held }: Pairing, arrivals: readonly string[]): Fork | undefined {
  if (!held || ends.tally.localSide !== 'sender') return undefined;
  const fork = findFork(sent, held, arrivals, foreseenNumbers(sent, held, 'sender'));
  return fork?.side === 'sender' && fork.ownRun && isStrict(ends, held, fork.ownRun) ? fork : undefined;
}

/** Throws if these versions must not be pushed. Where that matters, it binds them to the receiver's present latest. */
export async function refuseStalePush(ends: Ends, pairing: Pairing, arrivals: string[], uri: string): Promise<void> {
  const { sender, receiver, tally } = ends;
  const { sent, held } = pairing;
  if (!held || tally.localSide !== 'sender' || arrivals.length === 0) return;
  const lineages = arrivals.map((id) => sent.lineages?.[id]);
  if (isStrict(ends, held, lineages)) pairing.after ??= latestIn(held);
  const fork = forbiddenFork(ends, pairing, arrivals);
  if (!fork) return;
  const lacks = await describe(receiver, held, fork.leftOut);
  const superseded = { uri, ...(await describe(sender, sent, fork.tip)), lacks, refused: true };
  tally.superseded(superseded);
  throw new SqError('conflict', text.clones.stalePush(superseded, held.refusesStale === true));
}

/** For after the versions have arrived. `before` is what the receiver had until then. */
export async function reportFork(
  { receiver, tally }: Ends,
  { sent, held }: Pairing,
  { before, arrivals, uri }: { before: Snapshot | null; arrivals: string[]; uri: string },
): Promise<void> {
  if (!held) return;
  // A version that another asset uses arrives early, and the one that merges it may follow.
  const merged = arrivals.flatMap((id) => sent.lineages?.[id]?.seen ?? []).map((id) => held.numbers[id]);
  const isMerged = (earlier: Superseded): boolean => earlier.uri === uri && merged.includes(earlier.lacks.version);
  tally.report.superseded = tally.report.superseded.filter((earlier) => !isMerged(earlier));
  const fork = findFork(sent, { ...held, held: before?.held ?? [] }, arrivals, held.numbers);
  if (!fork) return;
  const lacks = await describe(receiver, held, fork.leftOut);
  tally.superseded({ uri, ...(await describe(receiver, held, fork.tip)), lacks, refused: false });
}

async function describe(peer: Peer, { path, versions, lineages }: Snapshot, id: string): Promise<Superseded['lacks']> {
  const version = versions[id];
  const offer = await unlessRefused(() => peer.call('version', { path, id, version }));
  const author = offer && 'version' in offer ? offer.version.author : '';
  return { version, author: lineages?.[id]?.pushedBy ?? (author || null) };
}
