// Which of the receiver's assets is the same as one of the sender's.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Numbers, Peer, Snapshot } from './protocol.ts';

export interface Pairing {
  sent: Snapshot;
  /** `null` until the receiver has the asset. */
  held: Snapshot | null;
  /** Where the receiver has it, or will. */
  path: string;
  /** The receiver had it once. */
  wasDeleted: boolean;
  /** The numbers that both sides have agreed on, once they have. */
  numbers?: Numbers;
  /** The id of the version that must still be the receiver's latest when the next one arrives. */
  after?: string;
}

export const shareAnId = (a: Snapshot, b: Snapshot): boolean => a.ids.some((id) => b.ids.includes(id));

/**
 * Assets are matched by id, so either side may have moved its own. Failing that they are matched by path, as when two
 * people began the same asset offline, unless either side knows the two to be different.
 */
export async function pairUp(sender: Peer, receiver: Peer, path: string): Promise<Pairing> {
  const { asset: sent } = await sender.call('describe', { path });
  if (!sent) throw new SqError('source-changed', text.sync.changedMeanwhile(path));
  let { asset: held, wasDeleted } = await receiver.call('describe', { path, ids: sent.ids });
  if (held && held.path.normalize() !== path.normalize()) {
    // A folder that was copied by hand has the id of the original.
    const { asset: original } = await sender.call('describe', { path: held.path });
    if (original && shareAnId(original, held)) ({ asset: held } = await receiver.call('describe', { path }));
  }
  if (held && !shareAnId(sent, held)) {
    const known = await sender.call('describe', { ids: held.ids });
    if (wasDeleted || known.wasDeleted || (known.asset && known.asset.path !== path)) {
      throw new SqError('conflict', text.sync.nameTaken);
    }
  }
  return { sent, held, path: held?.path ?? path, wasDeleted };
}
