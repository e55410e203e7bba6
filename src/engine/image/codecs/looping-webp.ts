const ANIMATION_FLAG = 0x02;
const NO_BLENDING = 0x02;
/** `RIFF`, the size and `WEBP`. */
const FILE_HEADER_BYTES = 12;

/**
 * Joins plain, opaque WebP stills into an endless loop. libwebp's own animation encoder needs all frames at once and
 * encodes each several times over; this way a frame is encoded once, while the next is still being rendered.
 */
export function loopingWebp(
  stills: readonly Uint8Array[],
  width: number,
  height: number,
  milliseconds: number,
): Buffer {
  const size = [...uint24(width - 1), ...uint24(height - 1)];
  const placement = Uint8Array.of(...uint24(0), ...uint24(0), ...size, ...uint24(milliseconds), NO_BLENDING);
  return chunk('RIFF', [
    Buffer.from('WEBP'),
    chunk('VP8X', [Uint8Array.of(ANIMATION_FLAG, 0, 0, 0, ...size)]),
    // A white canvas, and a loop count of 0: for ever.
    chunk('ANIM', [Uint8Array.of(255, 255, 255, 255, 0, 0)]),
    ...stills.map((still) => chunk('ANMF', [placement, still.subarray(FILE_HEADER_BYTES)])),
  ]);
}

const uint24 = (value: number): number[] => [value & 255, (value >> 8) & 255, value >> 16];

/** Every part has an even length here, so no chunk needs padding. */
function chunk(tag: string, parts: readonly Uint8Array[]): Buffer {
  const bytes = Buffer.concat([Buffer.from(`${tag}size`), ...parts]);
  bytes.writeUInt32LE(bytes.length - 8, 4);
  return bytes;
}
