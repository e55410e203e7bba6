export type ImageFormat =
  | 'png'
  | 'jpeg'
  | 'tiff'
  | 'webp'
  | 'gif'
  | 'avif'
  | 'bmp'
  | 'tga'
  | 'psd'
  | 'painting'
  | 'dds'
  | 'ktx'
  | 'ktx2'
  | 'exr'
  | 'hdr';

export const IMAGE_EXTENSION =
  /\.(png|jpe?g|jfif|tiff?|tx|webp|gif|avif|bmp|dib|tga|ps[db]|kr[az]|ora|dds|ktx2?|exr|hdr|rgbe)$/i;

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
  ['painting', 'PK\x03\x04'],
  ['dds', 'DDS |\0\0\0'],
  ['ktx', '\xabKTX 11\xbb'],
  ['ktx2', '\xabKTX 20\xbb'],
  ['exr', 'v/1\x01'],
  ['hdr', '#?RADIANCE'],
  ['hdr', '#?RGBE'],
];

const KTX_FACES = 52;
const DDS = { code: 84, caps: 112, allFaces: 0xfe00, flags: 136, cube: 0x4 };

/** By content, whatever the file is called. TGA has no signature, so its header must make sense instead. */
export function imageFormatOf(head: Uint8Array): ImageFormat | undefined {
  const begins = (signature: string): boolean =>
    [...signature].every((letter, at) => letter === '?' || head[at] === letter.charCodeAt(0));
  return SIGNATURES.find(([, signature]) => begins(signature))?.[0] ?? (looksLikeTga(head) ? 'tga' : undefined);
}

/** A DDS or KTX 1 file with all six faces of a cube. */
export function isCubeMap(head: Buffer): boolean {
  const format = imageFormatOf(head);
  if (format === 'ktx') return [head.readUInt32LE(KTX_FACES), head.readUInt32BE(KTX_FACES)].includes(6);
  if (format !== 'dds') return false;
  const isMarked = head.toString('latin1', DDS.code, DDS.code + 4) === 'DX10' && (head[DDS.flags] & DDS.cube) !== 0;
  return isMarked || (head.readUInt32LE(DDS.caps) & DDS.allFaces) === DDS.allFaces;
}

function looksLikeTga(head: Uint8Array): boolean {
  const [hasPalette, type, bits] = [head[1], head[2], head[16]];
  const hasSize = (head[12] | head[13]) > 0 && (head[14] | head[15]) > 0;
  return hasPalette <= 1 && [1, 2, 3, 9, 10, 11].includes(type) && [8, 15, 16, 24, 32].includes(bits) && hasSize;
}
