// Zstandard's reference code, compiled to WebAssembly. It is loaded on first use.

/** `basis` is content that the frame may copy from, as with `zstd --patch-from`. It may be empty. */
export interface Zstd {
  compress(bytes: Uint8Array, basis: Uint8Array): Uint8Array;
  /** Throws if the frame is damaged. */
  decompress(frame: Uint8Array, basis: Uint8Array): Uint8Array;
}

/** Zstandard's default. Its tables index a basis of up to 1 MiB. */
const LEVEL = 3;
const TRAINED_DICTIONARY = [0x37, 0xa4, 0x30, 0xec];

export const NO_BASIS = new Uint8Array();

/** Zstandard would not take a basis that begins with these bytes for plain content. */
export const isUsableBasis = (basis: Uint8Array): boolean => TRAINED_DICTIONARY.some((byte, at) => basis[at] !== byte);

let loaded: Promise<Zstd> | undefined;

export function loadZstd(): Promise<Zstd> {
  loaded ??= import('@bokuweb/zstd-wasm').then(async (library) => {
    await library.init();
    const [compressor, decompressor] = [library.createCCtx(), library.createDCtx()];
    return {
      compress: (bytes, basis) => library.compressUsingDict(compressor, bytes, basis, LEVEL),
      decompress: (frame, basis) => library.decompressUsingDict(decompressor, frame, basis),
    };
  });
  return loaded;
}
