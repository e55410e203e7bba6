import { getOrInsert } from './memoize.ts';

/** Files that differ only by a number: the frames of a sequence, or the tiles of a UDIM texture. */
export interface FileSet {
  type: 'frames' | 'tiles';
  /** The path with `<UDIM>`, or one `#` for each digit, in place of the number. */
  pattern: string;
  /** In order of their numbers. */
  members: { path: string; number: number }[];
}

export const FIRST_TILE = 1001;
export const LAST_TILE = 1999;
export const TILES_IN_A_ROW = 10;
/** What stands for the tile's number in a path: `<UDIM>`, or another program's spelling of it. */
export const TILE_TOKEN = /<udim>|%\(udim\)d|\{udim\}/i;

/** The last number before the extension, which may be double, as in `.bgeo.sc`. */
const NUMBERED = /(?<!\d)(\d{1,9})((?:\.[a-z][a-z0-9]{0,7}){1,2})$/i;
const TILED_TYPE = /\.(png|jpe?g|tiff?|tx|tex|exr|hdr|tga|bmp|webp|psd|rat|dds|ktx2)$/i;
const TEXTURE_WORD =
  /udim|albedo|colou?r|diffuse|normal|rough|metal|height|displace|specular|opacity|emissi|(^|\/)(tex|textures?|maps|sourceimages)\//i;
const FOOTAGE_WORD = /(?<![a-z])(shot|sh\d+|render|frame|plate|beauty|comp|anim|playblast|seq|flipbook)s?(?![a-z])/i;
/** Numbers further apart than this on average are sizes or dates, not frames. */
const WIDEST_MEAN_STEP = 25;

/** Splits paths into sets and the files that belong to none. Names are never changed, and `singles` keeps their order. */
export function groupSequences(paths: readonly string[]): { sets: FileSet[]; singles: string[] } {
  const groups = new Map<string, Numbered[]>();
  for (const path of paths) {
    const match = NUMBERED.exec(path);
    if (!match) continue;
    const [prefix, digits, suffix] = [path.slice(0, match.index), match[1], match[2]];
    const key = `${prefix}\0${suffix}`;
    getOrInsert(groups, key, () => []).push({ path, prefix, digits, suffix, number: Number(digits) });
  }
  const sets = [...groups.values()].flatMap((group) => toSet(group) ?? []);
  const grouped = new Set(sets.flatMap((set) => set.members.map((member) => member.path)));
  return { sets, singles: paths.filter((path) => !grouped.has(path)) };
}

/** Ascending numbers as runs: `0-3, 7, 9-12`. */
export function describeRanges(numbers: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last && number === last[1] + 1) last[1] = number;
    else runs.push([number, number]);
  }
  return describeRuns(runs);
}

/** The frames missing from a sequence, as runs. Empty if there are none; tiles need not be neighbours. */
export function describeGaps({ type, members }: FileSet): string {
  if (type === 'tiles') return '';
  const runs = members.slice(1).map(({ number }, index): [number, number] => [members[index].number + 1, number - 1]);
  return describeRuns(runs.filter(([first, last]) => first <= last));
}

interface Numbered {
  path: string;
  prefix: string;
  digits: string;
  suffix: string;
  number: number;
}

function describeRuns(runs: readonly [number, number][]): string {
  return runs.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`)).join(', ');
}

function toSet(group: Numbered[]): FileSet | undefined {
  const numbers = group.sort((a, b) => a.number - b.number).map((file) => file.number);
  if (group.length < 2 || new Set(numbers).size < group.length) return undefined;
  const { prefix, digits, suffix } = group[0];
  const members = group.map(({ path, number }) => ({ path, number }));
  if (areTiles(group, numbers)) return { type: 'tiles', pattern: `${prefix}<UDIM>${suffix}`, members };
  if (!areFrames(group, numbers)) return undefined;
  return { type: 'frames', pattern: prefix + '#'.repeat(digits.length) + suffix, members };
}

/** Shots start at frame 1001 too. Words decide; without them, numbers that run on past the end of a row are frames. */
function areTiles([{ prefix, digits, suffix }]: Numbered[], numbers: number[]): boolean {
  const [first, last] = [numbers[0], numbers[numbers.length - 1]];
  if (first < FIRST_TILE || last > LAST_TILE || digits.length !== 4 || !TILED_TYPE.test(suffix)) return false;
  if (/udim/i.test(prefix)) return true;
  if (FOOTAGE_WORD.test(prefix)) return false;
  if (TEXTURE_WORD.test(prefix)) return true;
  return numbers.length <= TILES_IN_A_ROW || numbers.length < 0.8 * (last - first + 1);
}

/** `rock_1` to `rock_3` are variants and `crate_v001` is a version; `rock.1` and `rock_0001` are frames. */
function areFrames([{ prefix, digits }]: Numbered[], numbers: number[]): boolean {
  if (/(?<![a-z])(v|ver|version|lod)$/i.test(prefix)) return false;
  const meanStep = (numbers[numbers.length - 1] - numbers[0]) / (numbers.length - 1);
  if (meanStep > WIDEST_MEAN_STEP) return false;
  return prefix.endsWith('.') || digits.length >= 3 || numbers.length >= 8 || FOOTAGE_WORD.test(prefix);
}
