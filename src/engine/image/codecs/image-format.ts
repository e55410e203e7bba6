export type ImageFormat =
  'png' | 'jpeg' | 'tiff' | 'webp' | 'gif' | 'avif' | 'bmp' | 'tga' | 'psd' | 'ktx2' | 'exr' | 'hdr';

export const IMAGE_EXTENSION = /\.(png|jpe?g|jfif|tiff?|tx|webp|gif|avif|bmp|dib|tga|ps[db]|ktx2|exr|hdr|rgbe)$/i;

/** How each format begins, as Latin-1 text; `?` is any byte. */
const SIGNATURES: readonly [ImageFormat, string][] = [
  ['png', '\x89PNG\r\n\x1a\n'],
  ['jpeg', '\xff\xd8\xff'],
  ['tiff', 'II*\0'],
  ['tiff', 'MM\0*'],
  ['tiff', 'II+\0'],
  ['tiff', 'MM\0+'],
  ['webp', 'RIFF????WEBP'],
  ['gif', 'GIF87a'],
  ['gif', 'GIF89a'],
  ['avif', '????ftypavi'],
  ['bmp', 'BM?????????????\0\0\0'],
  ['psd', '8BPS'],
  ['ktx2', '\xabKTX 20\xbb'],
  ['exr', 'v/1\x01'],
  ['hdr', '#?RADIANCE'],
  ['hdr', '#?RGBE'],
];

/** By content, whatever the file is called. TGA has no signature, so its header must make sense instead. */
export function imageFormatOf(head: Uint8Array): ImageFormat | undefined {
  const begins = (signature: string): boolean =>
    [...signature].every((letter, at) => letter === '?' || head[at] === letter.charCodeAt(0));
  return SIGNATURES.find(([, signature]) => begins(signature))?.[0] ?? (looksLikeTga(head) ? 'tga' : undefined);
}

function looksLikeTga(head: Uint8Array): boolean {
  const [hasPalette, type, bits] = [head[1], head[2], head[16]];
  const hasSize = (head[12] | head[13]) > 0 && (head[14] | head[15]) > 0;
  return hasPalette <= 1 && [1, 2, 3, 9, 10, 11].includes(type) && [8, 15, 16, 24, 32].includes(bits) && hasSize;
}
