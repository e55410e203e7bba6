// How Blender writes a path, and how the rest of sq does.
import type { BlendStruct } from '../file/blend-struct.ts';

/** Stands for a frame's number. */
export const FRAME = '####';
/** Stands for every numbered file of a folder. */
export const BAKED_FILES = '<baked>';
const LAST_NUMBER = /\d+(?=[^\d/\\]*$)/;
const TILE_NUMBER = /(?<!\d)1\d{3}(?=[^\d/\\]*$)/;
const TILE_TOKEN = /<UDIM>|<UVTILE>/;

export const IMAGE_SOURCE = { file: 1, sequence: 2, movie: 3, tiled: 6 };

/** Blender's `//` means the file's own folder, which is where every relative path starts for us. */
export const writtenPath = (saved: string): string => saved.replace(/^\/\/[/\\]*/, '');

export const savedPath = (path: string): string => (/^(\/|[a-z]:)/i.test(path) ? absolute(path) : `//${path}`);

/** With forward slashes, a Windows share would read as relative. */
const absolute = (path: string): string => (path.startsWith('//') ? path.replaceAll('/', '\\') : path);

/** A path with a token in place of a number, and the way back. */
export interface Numbered {
  written: string;
  restore(path: string): string;
}

export const single = (saved: string): Numbered => ({ written: writtenPath(saved), restore: (path) => path });

/** A sequence is saved as the name of one frame, whose last number counts. That in `.mp4` or `.jp2` does not. */
export const frames = (saved: string): Numbered => numbered(saved, LAST_NUMBER, FRAME);

/** Before 3.1, tiles were saved as the name of the first. */
export const tiles = (saved: string): Numbered =>
  TILE_TOKEN.test(saved) ? single(saved) : numbered(saved, TILE_NUMBER, '<UDIM>');

/** What an `Image` names on disk, as a publish records it and a preview must look it up. */
export function imagePath(image: BlendStruct): Numbered | undefined {
  const source = image.number('source');
  if (isPacked(image) || !Object.values(IMAGE_SOURCE).includes(source)) return undefined;
  const read = source === IMAGE_SOURCE.sequence ? frames : source === IMAGE_SOURCE.tiled ? tiles : single;
  return read(image.string('name'));
}

export const isPacked = (struct: BlendStruct): boolean =>
  struct.address('packedfile') !== 0n || struct.address('packedfiles.first') !== 0n;

function numbered(saved: string, number: RegExp, token: string): Numbered {
  const [, stem = '', extension = ''] = /^(.*?)(\.[a-z]\w*)?$/is.exec(writtenPath(saved)) ?? [];
  const digits = number.exec(stem)?.[0];
  if (digits === undefined) return single(saved);
  const restore = (path: string): string => {
    const at = path.lastIndexOf(token);
    return at < 0 ? path : path.slice(0, at) + digits + path.slice(at + token.length);
  };
  return { written: stem.replace(number, token) + extension, restore };
}
