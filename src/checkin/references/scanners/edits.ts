/** `bytes` take the place of those from `start` up to `end`. */
export interface Edit {
  start: number;
  end: number;
  bytes: Uint8Array;
}

/** The bytes with the edits made. These come in order and do not overlap, and each is asked for only when it is near. */
export async function* edited(chunks: AsyncIterable<Buffer>, edits: Iterable<Edit>): AsyncGenerator<Uint8Array> {
  const coming = edits[Symbol.iterator]();
  let [offset, copied, next] = [0, 0, coming.next()];
  for await (const chunk of chunks) {
    const pieces: Uint8Array[] = [];
    for (; !next.done && next.value.start < offset + chunk.length; next = coming.next()) {
      pieces.push(chunk.subarray(Math.max(0, copied - offset), next.value.start - offset), next.value.bytes);
      copied = next.value.end;
    }
    const rest = chunk.subarray(Math.max(0, copied - offset));
    yield pieces.length > 0 ? Buffer.concat([...pieces, rest]) : rest;
    offset += chunk.length;
  }
}

export const inOrder = (edits: readonly Edit[]): Edit[] => edits.toSorted((a, b) => a.start - b.start);

/** For edits in order: where a position that no edit covers will be once they are made. */
export function movedBy(edits: readonly Edit[]): (position: number) => number {
  const growth = [0];
  for (const { start, end, bytes } of edits) growth.push(growth[growth.length - 1] + bytes.length - (end - start));
  return (position) => {
    let [low, high] = [0, edits.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (edits[middle].end <= position) low = middle + 1;
      else high = middle;
    }
    return position + growth[low];
  };
}
