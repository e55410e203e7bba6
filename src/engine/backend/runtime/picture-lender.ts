// Fresh memory costs more than drawing an empty picture does, so a thread's pictures take turns in a few buffers.
import type { Image } from '../../image/image.ts';
import type { Address, Kernels } from './kernels.ts';
import type { FrameTask } from './shared-work.ts';

/** Its memory is shared, so any thread can read it and give it back. */
export interface LentPicture {
  picture: Image<8>;
  isOut: Int32Array;
}

export const giveBack = ({ isOut }: LentPicture): void => void Atomics.store(isOut, 0, 0);

/** Draws on the calling thread, whose workspace has its picture at `address`. */
export function pictureLender(
  kernels: Kernels,
  memory: WebAssembly.Memory,
  address: Address,
): (order: FrameTask) => LentPicture {
  const all: LentPicture[] = [];
  return ({ frame, width, height }) => {
    kernels.drawFrame(frame, 0);
    const drawn = new Uint8Array(memory.buffer, address, width * height * 4);
    let lent = all.find(
      ({ picture, isOut }) => picture.width === width && picture.height === height && !Atomics.load(isOut, 0),
    );
    if (!lent) {
      const pixels = new Uint8Array(new SharedArrayBuffer(drawn.length));
      lent = { picture: { width, height, pixels }, isOut: new Int32Array(new SharedArrayBuffer(4)) };
      all.push(lent);
    }
    lent.picture.pixels.set(drawn);
    Atomics.store(lent.isOut, 0, 1);
    return lent;
  };
}
