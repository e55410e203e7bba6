// What people and file managers add to a name: that it is a copy, or a version.
import { posix } from 'node:path';
import { foldName } from '../../fileio/paths.ts';

/** In the languages of Finder, Explorer and Nautilus. */
const COPY =
  'copy|kopie|kopia|kopi|kopio|copie|copia|cópia|kopya|másolata?|копия|копія|コピー|のコピー|副本|拷贝|拷貝|複製|복사본';
const COPY_MARKS = [
  new RegExp(`(?:[ _-]+(?:${COPY})|のコピー|的?副本|的?拷[贝貝])(?: ?\\d{1,3})?$`, 'iu'),
  new RegExp(` ?\\((?:(?:another|\\d+(?:st|nd|rd|th)) )?(?:${COPY})(?: \\d+)?\\)$`, 'iu'),
  /(?<=^|\/)(?:copy(?: \(\d+\))? of|kopie(?: \(\d+\))? von|copie de|copia de) (?=[^/]+$)/i,
  / ?\([^()/]*(?:conflict|konflikt|conflit)[^()/]*\)$|\.sync-conflict-[\w-]+$|_[^_/]+_[^_/]+_Conflict$/i,
  /[ ._-](?:bak|backup)\d*$/i,
];
/** A browser or file manager numbers a copy so, but people number variants and frames so too. */
const COUNTER = /(?<=[^/ ])(?: ?\(\d{1,2}\)| [2-9])$/;
/** More counted namesakes than this are a series. */
const MOST_COUNTED_COPIES = 2;

/** `u1_v2` names a UV tile. */
const VERSION =
  /(?<!(?<![a-z])u\d+)(?:^|[ ._-]+|(?<=\/))(?:v|ver|vers|version|rev)[ ._]?(\d{1,6})(?=$|[ ._/-]|[a-z](?![a-z]))/gi;
const RUN_IN_VERSION = /(?<=[a-z])V(\d{1,3})(?=$|[ ._/-])/g;

/** The path without the marks of a copy: `crate - Copy (2).obj` gives `crate.obj`. It goes by the name alone. */
export function originalOf(path: string): string {
  const extension = posix.extname(path);
  let name = path.slice(0, path.length - extension.length);
  for (let before = ''; before !== name; ) {
    before = name;
    for (const mark of [...COPY_MARKS, COUNTER]) name = name.replace(mark, '');
  }
  return name === '' || name.endsWith('/') ? path : name + extension;
}

/** Leaves out the files that are marked as copies of others among them. */
export function withoutCopies(paths: readonly string[]): readonly string[] {
  const present = new Set(paths.map(foldName));
  const originals = paths.map((path) => foldName(originalOf(path.normalize('NFC'))));
  const namesakes = new Map<string, number>();
  for (const original of originals) namesakes.set(original, (namesakes.get(original) ?? 0) + 1);
  return paths.filter((path, index) => {
    const original = originals[index];
    if (original === foldName(path) || !present.has(original)) return true;
    return !isMarkedAsCopy(path) && (namesakes.get(original) ?? 0) > 1 + MOST_COUNTED_COPIES;
  });
}

/** In words, so that it holds even if the original is not there. */
export function isMarkedAsCopy(path: string): boolean {
  const name = path.slice(0, path.length - posix.extname(path).length).normalize('NFC');
  return COPY_MARKS.some((mark) => mark.test(name) || mark.test(name.replace(COUNTER, '')));
}

/**
 * The last version number in a path, or 0, and the path without any: `v003/crate_v003.fbx` is version 3 of `crate.fbx`.
 */
export function versionOf(path: string): { family: string; version: number } {
  let version = 0;
  const take = (_: string, digits: string): string => {
    version = Number(digits);
    return '';
  };
  const family = path.replace(VERSION, take).replace(RUN_IN_VERSION, take);
  return { family: family.replace(/(?<=^|\/)\/+/g, ''), version };
}

/** Leaves out each item whose path differs from another's only by a lower version. */
export function newestVersions<Item>(items: readonly Item[], pathOf: (item: Item) => string): Item[] {
  const read = items.map((item) => versionOf(pathOf(item)));
  const newest = new Map<string, number>();
  for (const { family, version } of read) {
    newest.set(foldName(family), Math.max(version, newest.get(foldName(family)) ?? 0));
  }
  return items.filter((_, index) => read[index].version === newest.get(foldName(read[index].family)));
}
