import { join } from 'node:path';
import { writeFile } from '../../../../fileio/index.ts';
import { text } from '../../../../messages/text.ts';
import { checkLimit } from '../../../base/limits.ts';
import type { LoadContext } from '../../load-context.ts';
import { readBlend } from '../file/read-blend.ts';
import { unpack } from '../file/unpack.ts';
import { isPacked, writtenPath } from '../survey/blend-paths.ts';

/** Where the node groups are that come with Blender. */
const ESSENTIALS = /[/\\]datafiles[/\\]assets[/\\]/;

export const copyName = (index: number): string => `${index}.blend`;

export interface Copies {
  /** The file that each copy was made from. */
  paths: string[];
  /** Where the images and fonts of the asset are, by the JSON of their name and that of their copy. */
  locations: Record<string, string>;
}

/**
 * Writes copies of a file and its libraries that link only to each other: Blender opens libraries as it loads, before
 * any script can object.
 */
export function writeCopies(main: string, folder: string, { files, warn }: LoadContext): Copies {
  const copies: Copies = { paths: [main], locations: {} };
  const { paths } = copies;
  let total = 0;
  for (const [index, path] of paths.entries()) {
    const plain = unpack(files.read(path), path);
    total += plain.length;
    checkLimit('bytes', total, main);
    const file = readBlend(plain, path);
    for (const block of [...file.all('IM'), ...file.all('VF')].filter((one) => !isPacked(one))) {
      const found = files.resolve(writtenPath(block.string('name')), path);
      if (found !== undefined)
        copies.locations[JSON.stringify([block.idName, copyName(index)])] = files.location(found);
    }
    for (const library of file.all('LI')) {
      const written = library.string('name');
      const found = files.resolve(writtenPath(written), path);
      if (found === undefined && !ESSENTIALS.test(written)) warn(text.previews.missingLibrary(written, path));
      if (found !== undefined && !paths.includes(found)) paths.push(found);
      // A packed library names its own libraries, where they cannot be redirected.
      library.bytes('packedfile')?.fill(0);
      library
        .bytes('name')
        ?.fill(0)
        .write(`//${found === undefined ? `missing-${index}.blend` : copyName(paths.indexOf(found))}`);
    }
    writeFile(join(folder, copyName(index)), plain);
  }
  return copies;
}
