// Comparing the names of files and folders as a person would.
import { LOOK_FILE, modelName, versionOf } from '../../../engine/client.ts';
import { foldName } from '../../../fileio/paths.ts';

/** In lower case. `SmallTable_02` has three. */
export function wordsOf(name: string): string[] {
  const parted = name.normalize('NFC').replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L}{3})(?=\d)/gu, ' ');
  return parted.toLowerCase().match(/[\p{L}\p{M}\p{N}\p{So}+]+/gu) ?? [];
}

/** The same for `Small Table`, `small_table` and `SmallTable`, but not for `tile_1_2` and `tile_12`. */
export const keyOf = (name: string): string =>
  foldName(name).replace(/(?<=\d)[\s._-]+(?=\d)|([\s._-]+)/g, (_, gap) => (gap ? '' : '_'));

export const stemOf = (name: string): string =>
  name.replace(LOOK_FILE, '.json').replace(/(?<=.)(\.bgeo)?\.[^.]+$/i, '');

/** The name without its version, and that version: 0 for none, and 1.002 for `v1.2`. */
export function splitVersion(name: string): { family: string; version: number } {
  const [dotted, minor = '0'] = /(?<=(?<![a-z])v\d{1,3})\.(\d{1,3})(?:\.\d{1,3})?(?!\d)/i.exec(name) ?? [];
  const { family, version } = versionOf(dotted ? name.replace(/(?<=(?<![a-z])v\d{1,3})(\.\d{1,3}){1,2}/i, '') : name);
  return family === name ? { family, version: 0 } : { family, version: version + (Number(minor) || 0.1) / 1000 };
}

/** One key for all the formats, sizes, levels of detail and versions of one thing. */
export function subjectKey(name: string): string {
  // The format of its textures, as in `Bricks_1K-JPG.usdc`.
  const stem = splitVersion(stemOf(name)).family.replace(/(?<=\dk)[ ._-](png|jpe?g|tga|tiff?|exr)$/i, '');
  return keyOf(modelName(`${stem}.x`));
}

/** As much of a name as its key stands for, in the name's own spelling. */
export function spelledAs(key: string, name: string, otherwise?: string): string {
  const stem = splitVersion(stemOf(name)).family.normalize('NFC');
  for (let end = 1; end <= stem.length; end++) if (keyOf(stem.slice(0, end)) === key) return stem.slice(0, end);
  return otherwise ?? stem;
}

/** What programs call anything, so that only its folder says what it is. */
export const isNameless = (key: string): boolean =>
  /^(scene|model|mesh|untitled|main|export|source|object|textured|asset|material|defaultmaterial|texture|frame|render|image|img|out|output)?$/.test(
    key,
  );

const SAYS_NOTHING =
  /^(\d.*|.|packs?|kits?|bundle|collection|set|vol|volume|part|free|assets?|models?|3d|files?|new|folder|neuer|ordner|final|main|master|standard|the|and|of|by|for|with|in|und|(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)|january|february|march|april|june|july|august|september|october|november|december)$/;

/** The words of a pack's name that say what is in it. `KayKit` stays one. */
export function tellingWords(name: string): string[] {
  const words = name.normalize('NFC').match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return words.map((word) => word.toLowerCase()).filter((word) => !SAYS_NOTHING.test(word));
}
