import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { byteCounter, type Task, totalSize } from '../task.ts';
import { chunkBitsFor } from './chunks.ts';
import { type Content, LIMITS, type Missing, type Peer, type Piece, type Range } from './protocol.ts';

/** An asset at one end of a transfer. */
export interface End {
  peer: Peer;
  path: string;
}

/** A piece, and the sender's file to read it from unless the receiver has it. */
type Planned = Piece & { at: string };

/** Brings the receiver whatever it lacks of these files, and returns how many bytes travelled. */
export async function sendContent(
  from: End,
  to: End,
  { files, arePictures }: { files: Content[]; arePictures: boolean },
  task: Task,
): Promise<number> {
  if (files.length === 0) return 0;
  const { missing } = await to.peer.call('want', { path: to.path, files, arePictures });
  // Only what was offered is ever read, whatever the receiver asks for.
  const offered = new Map(files.map((file) => [file.sha256, file]));
  const wanted = [...new Map(missing.map((lack) => [lack.sha256, lack])).values()].flatMap((lack) => {
    const file = offered.get(lack.sha256);
    return file && lack.received < file.size ? [{ ...lack, ...file }] : [];
  });
  const count = byteCounter(task, 'copying', totalSize(wanted));
  const batch = new Batch(from, to, count);
  for (const file of wanted) {
    count(file.received);
    for (const piece of await piecesOf(from, to, file)) await batch.add(piece);
  }
  await batch.send();
  return batch.sentBytes;
}

/** What is still to come of a file, in order. Chunks that the receiver's basis has too are copied from there. */
async function piecesOf(
  from: End,
  to: End,
  { sha256, size, at, received, basis }: Content & Missing,
): Promise<Planned[]> {
  if (basis === undefined) return [{ sha256, at, offset: received, length: size - received }];
  const bits = chunkBitsFor(size);
  const [ours, theirs] = await Promise.all([
    from.peer.call('chunks', { path: from.path, at, bits }),
    to.peer.call('chunks', { path: to.path, at: basis, bits }),
  ]);
  const offsets = new Map<string, number>();
  let end = 0;
  for (const [hash, length] of theirs.chunks) {
    if (!offsets.has(hash)) offsets.set(hash, end);
    end += length;
  }
  const pieces: Planned[] = [];
  end = 0;
  for (const [hash, length] of ours.chunks) {
    const [skipped, held] = [Math.max(0, received - end), offsets.get(hash)];
    const source = held === undefined ? undefined : { at: basis, offset: held + skipped };
    if (skipped < length) extend(pieces, { sha256, at, offset: end + skipped, length: length - skipped, from: source });
    end += length;
  }
  if (end !== size) throw new SqError('damaged', text.storage.contentDamaged(at, from.path));
  return pieces;
}

function extend(pieces: Planned[], piece: Planned): void {
  const last = pieces.at(-1);
  const continues = last && (last.from && last.from.offset + last.length) === piece.from?.offset;
  if (continues) last.length += piece.length;
  else pieces.push(piece);
}

/** Gathers pieces, of many small files or of one large one, into calls of a bounded size. */
class Batch {
  sentBytes = 0;
  #pieces: Planned[] = [];
  #bytes = { read: 0, all: 0 };

  constructor(
    readonly from: End,
    readonly to: End,
    readonly onBytes: (count: number) => void,
  ) {}

  async add(piece: Planned): Promise<void> {
    for (let done = 0; done < piece.length; ) {
      const room = Math.min(
        LIMITS.copyBytes - this.#bytes.all,
        piece.from ? Infinity : LIMITS.batchBytes - this.#bytes.read,
      );
      const length = Math.min(room, piece.length - done);
      const from = piece.from && { ...piece.from, offset: piece.from.offset + done };
      if (length > 0) this.#pieces.push({ ...piece, offset: piece.offset + done, length, from });
      this.#bytes.all += length;
      this.#bytes.read += from ? 0 : length;
      done += length;
      if (length === room || this.#pieces.length === LIMITS.batchPieces) await this.send();
    }
  }

  async send(): Promise<void> {
    const [planned, { read, all }] = [this.#pieces, this.#bytes];
    if (planned.length === 0) return;
    [this.#pieces, this.#bytes] = [[], { read: 0, all: 0 }];
    const ranges = planned.flatMap(({ at, offset, length, from }): Range[] => (from ? [] : [{ at, offset, length }]));
    const { bytes } =
      read > 0 ? await this.from.peer.call('read', { path: this.from.path, ranges }) : { bytes: new Uint8Array() };
    const pieces = planned.map(({ at: _, ...piece }) => piece);
    await this.to.peer.call('write', { path: this.to.path, pieces, bytes });
    this.sentBytes += read;
    this.onBytes(all);
  }
}
