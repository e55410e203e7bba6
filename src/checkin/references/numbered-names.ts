// File names in which a token stands for the number of a tile or a frame.
import { posix } from 'node:path';
import { TILE_TOKEN as UDIM } from '../../engine/client.ts';
import type { FileLink } from '../../engine/types.ts';
import { foldName } from '../../fileio/paths.ts';

const UV_TILE = /<uvtile>|\{uvtile\}/i;
/** As MaterialX, USD, Maya, Houdini and Nuke write them. */
const NUMBER = /<[uv]>|<f\d?>|<frame\d?>|\{\d*frame\}|#+|%0?\d?d|\$f\d?|\$\{f\d?\}/i;
/** Our own, for a simulation's cache: a whole name, and any that has a number in it. */
export const BAKED = /<baked>/i;
const TOKEN = new RegExp(`(${UDIM.source}|${UV_TILE.source}|${NUMBER.source}|${BAKED.source})`, 'gi');
/** More would make matching slow, and no program writes more. */
const MOST_TOKENS = 3;

/** Paths, looked up by their base names. */
export class NameList {
  readonly #exact = new Map<string, string>();
  readonly #folded = new Map<string, string>();

  constructor(paths: Iterable<string> = []) {
    for (const path of paths) this.add(path);
  }

  add(path: string): void {
    const name = posix.basename(path);
    this.#exact.set(name, path);
    if (!this.#folded.has(foldName(name))) this.#folded.set(foldName(name), path);
  }

  /** The path with this name, in any letter case; or else all that fit its tokens. */
  matching(name: string): string[] {
    const namesake = this.#exact.get(name) ?? this.#folded.get(foldName(name));
    if (namesake !== undefined) return [namesake];
    const pattern = patternOf(name);
    if (!pattern) return [];
    const members: string[] = [];
    for (const [folded, path] of this.#folded) if (pattern.test(folded)) members.push(path);
    return members.sort();
  }
}

export const hasToken = (path: string): boolean => patternOf(posix.basename(path)) !== undefined;

/** One path for all the members that `written` means: the first one's, with the tokens put back. */
export function commonPath(written: string, [first, ...others]: readonly string[]): string {
  const name = posix.basename(written);
  const numbers = numbersIn(first, name);
  if (!numbers) return first;
  let respelled = posix.basename(first);
  let before = respelled.length;
  for (const [index, token] of [...(name.match(TOKEN) ?? []).entries()].reverse()) {
    before = respelled.toLowerCase().lastIndexOf(numbers[index], before - 1);
    respelled = respelled.slice(0, before) + token + respelled.slice(before + numbers[index].length);
  }
  const fitsAll = [first, ...others].every((member) => numbersIn(member, respelled));
  return posix.join(posix.dirname(first), fitsAll ? respelled : name);
}

/** The renderer asks for each tile or frame by its number, so a link with tokens becomes one for each member. */
export function linksToMembers({ from, written, path }: FileLink, members: readonly string[]): FileLink[] {
  const nameStart = written.search(/[^/\\]*$/);
  return members.map((member) => {
    const numbers = numbersIn(member, posix.basename(path)) ?? [];
    const name = written.slice(nameStart).replace(TOKEN, (token) => numbers.shift() ?? token);
    return { from, written: written.slice(0, nameStart) + name, path: member };
  });
}

function numbersIn(path: string, name: string): string[] | undefined {
  return patternOf(name)
    ?.exec(foldName(posix.basename(path)))
    ?.slice(1);
}

function patternOf(name: string): RegExp | undefined {
  const parts = foldName(name).split(TOKEN);
  if (parts.length === 1 || parts.length > 2 * MOST_TOKENS + 1) return undefined;
  const sources = parts.map((part, index) => {
    if (index % 2 === 0) return part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    if (BAKED.test(part)) return '((?=\\D*\\d)[^.].*)';
    return UDIM.test(part) ? '(1\\d{3})' : UV_TILE.test(part) ? '(u\\d+_v\\d+)' : '(-?\\d{1,9})';
  });
  return new RegExp(`^${sources.join('')}$`);
}
