import { getOrInsert } from './memoize.ts';

/** Files that differ only by a number: the frames of a sequence, or the tiles of a UDIM texture. */
export interface FileSet {
  type: 'frames' | 'tiles';
  /** The path with `<UDIM>`, `<UVTILE>`, or one `#` for each digit, in place of the number. */
  pattern: string;
  /** In order of their numbers. A frame's may be negative or a fraction, and a tile's is that of UDIM. */
  members: { path: string; number: number }[];
}

export const FIRST_TILE = 1001;
export const LAST_TILE = 1999;
export const TILES_IN_A_ROW = 10;
/** What stands for the tile's number in a path: `<UDIM>`, or another program's spelling of it. */
export const TILE_TOKEN = /<udim>|%\(udim\)d|\{udim\}/i;

/** As Mudbox and ZBrush name tiles. */
export const UV_TILE = /(?<=[._-])u(\d)_v(\d{1,2})(?=[._-])/i;

/** A hyphen is a minus sign only where a separator stands before it. */
const NUMBER = /(?:(?<=^|[._/])-)?(?<!\d)\d{1,9}(?!\d)/g;
/** As Houdini's `$FF` and Maya's caches write the frames between frames. */
const SUBFRAME = /(?<=[._])-?\d{1,6}(?:\.\d{1,4})?(?=(?:\.[a-z][a-z0-9]{0,7}){1,2}$)/i;
/** It may be double, as in `.bgeo.sc`. */
const EXTENSION = /(?:\.[a-z][a-z0-9]{0,7}){1,2}$/i;
const ENDS_THE_NAME = new RegExp(`^[)\\]]?${EXTENSION.source}`, 'i');
/** How many of a name's numbers, from the last, may be that of the frame. */
const MOST_NUMBERS_TRIED = 3;

const TILED_TYPE = /\.(png|jpe?g|tiff?|tx|tex|exr|hdr|tga|bmp|webp|psd|rat|dds|ktx2?)$/i;
const MAP_WORD = /udim|albedo|colou?r|diff|normal|rough|metal|height|disp|specular|opacity|emissi/i;
const TEXTURE_FOLDER = /(^|\/)(tex|textures?|maps|sourceimages)\//i;
const FOOTAGE_WORD =
  /(?<![a-z])(shot|sh\d+|render|frame|plate|beauty|comp|anim|animation|playblast|seq|sequence|flipbook|timelapse)s?(?![a-z])/i;
const COUNTING_WORD = /(?<![a-z])(v|ver|version|rev|lod|mip|var|variant|variation)[ ._]?$/i;
/** What cameras, phones, drones and scanners put before their counter. */
const CAMERA_NAME =
  /(?<![a-z\d])(img|img_e|mg|dsc[a-z]?|dji|gopr|g|p|pa|pb|pc|pxl|imgp|imag|mvimg|cimg|pict|sam|dcp|hpim|wp|r|l|photo|foto|scan)[ _-]?$/i;
/** A day, then a time or a counter, as on screenshots and on the pictures of phones and messengers. */
const DATED_NAME = /(?<!\d)(19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d(?!\d)|screen ?shot|bildschirmfoto/i;
/** So many photographs in a row, with none missing, are a time lapse or a scan. */
const FEWEST_PHOTOS_IN_A_FILM = 48;
/** Uneven numbers that are usually further apart than this are sizes or dates, not frames. */
const WIDEST_USUAL_STEP = 25;
/** With fewer numbers than this, even steps may be chance. */
const FEWEST_IN_A_RHYTHM = 4;

interface Numbered {
  path: string;
  prefix: string;
  digits: string;
  suffix: string;
  number: number;
}

/** One way to find the number in names, and to judge the files that differ only there. */
interface Numbering {
  read(path: string): Numbered | undefined;
  toSet(group: Numbered[]): FileSet | undefined;
}

const NUMBERINGS: readonly Numbering[] = [
  { read: uvTileOf, toSet: uvTileSet },
  { read: (path) => cutAt(path, SUBFRAME.exec(path)), toSet: subframeSet },
  ...Array.from({ length: MOST_NUMBERS_TRIED }, (_, skipped) => ({
    read: (path: string) => numberOf(path, skipped),
    toSet,
  })),
];

/** Splits paths into sets and the files that belong to none. Names are never changed, and `singles` keeps their order. */
export function groupSequences(paths: readonly string[]): { sets: FileSet[]; singles: string[] } {
  const sets: FileSet[] = [];
  let rest = paths.filter((path) => /\d[^/]*$/.test(path));
  const grouped = new Set<string>();
  for (const numbering of NUMBERINGS) {
    const groups = new Map<string, Numbered[]>();
    for (const path of rest) {
      const file = numbering.read(path);
      if (file) getOrInsert(groups, `${file.prefix}\0${file.suffix.toLowerCase()}`, () => []).push(file);
    }
    for (const group of groups.values()) {
      const files = withOnePadding(group.sort((a, b) => a.number - b.number));
      const set = files.length > 1 ? numbering.toSet(files) : undefined;
      if (set) sets.push(set);
      for (const { path } of set?.members ?? []) grouped.add(path);
    }
    rest = rest.filter((path) => !grouped.has(path));
  }
  return { sets, singles: paths.filter((path) => !grouped.has(path)) };
}

/** Ascending frame or tile numbers as runs: `0-3, 7, 9-12`, or `1-99x2` for every second one. */
export function describeRanges(numbers: readonly number[]): string {
  const step = rhythmOf(numbers);
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last && rounded(number - last[1]) === step) last[1] = number;
    else runs.push([number, number]);
  }
  return describeRuns(runs, step);
}

/** The frames missing from a sequence, as runs. Empty if there are none; tiles need not be neighbours. */
export function describeGaps({ type, members }: FileSet): string {
  if (type === 'tiles') return '';
  const numbers = members.map(({ number }) => number);
  const step = rhythmOf(numbers);
  const runs = numbers
    .slice(1)
    .map((next, at): [number, number] => [rounded(numbers[at] + step), rounded(next - step)]);
  return describeRuns(
    runs.filter(([first, last]) => first <= last),
    step,
  );
}

function describeRuns(runs: readonly [number, number][], step: number): string {
  const every = step === 1 ? '' : `x${step}`;
  return runs.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}${every}`)).join(', ');
}

const rounded = (number: number): number => Math.round(number * 1e4) / 1e4;

const stepsOf = (numbers: readonly number[]): number[] =>
  numbers.slice(1).map((next, index) => rounded(next - numbers[index]));

/** The median step, which a stray number does not move. */
function usualStep(numbers: readonly number[]): number {
  const steps = stepsOf(numbers).sort((a, b) => a - b);
  return steps[(steps.length - 1) >> 1];
}

/** The step at which the frames were rendered, such as 2 for an animation on twos. It is 1 unless all agree on another. */
function rhythmOf(numbers: readonly number[]): number {
  if (numbers.length < FEWEST_IN_A_RHYTHM) return 1;
  const usual = usualStep(numbers);
  return stepsOf(numbers).every((step) => Number.isInteger(rounded(step / usual))) ? usual : 1;
}

function cutAt(path: string, match: RegExpMatchArray | null | undefined): Numbered | undefined {
  if (match?.index === undefined) return undefined;
  const [digits] = match;
  const [prefix, suffix] = [path.slice(0, match.index), path.slice(match.index + digits.length)];
  return { path, prefix, digits, suffix, number: Number(digits) };
}

function numberOf(path: string, skipped: number): Numbered | undefined {
  const [start, end] = [path.lastIndexOf('/') + 1, path.search(EXTENSION)];
  const inName = [...path.matchAll(NUMBER)].filter(({ index }) => index >= start && index < end);
  return cutAt(path, inName.at(-1 - skipped));
}

function uvTileOf(path: string): Numbered | undefined {
  const match = UV_TILE.exec(path);
  const file = cutAt(path, match);
  if (!match || !file || file.suffix.includes('/') || !TILED_TYPE.test(path)) return undefined;
  return { ...file, number: Number(match[1]) + TILES_IN_A_ROW * Number(match[2]) };
}

/** ZBrush counts from 0 and Mudbox from 1. */
function uvTileSet(group: Numbered[]): FileSet {
  const countsFromZero = group.some(({ number }) => number < TILES_IN_A_ROW || number % TILES_IN_A_ROW === 0);
  const offset = countsFromZero ? FIRST_TILE : FIRST_TILE - TILES_IN_A_ROW - 1;
  const members = group.map(({ path, number }) => ({ path, number: number + offset }));
  return { type: 'tiles', pattern: `${group[0].prefix}<UVTILE>${group[0].suffix}`, members };
}

/** `take.1.5` and `take.2.5` are two numbers each, unless the steps between them are even. */
function subframeSet(group: Numbered[]): FileSet | undefined {
  const numbers = group.map(({ number }) => number);
  const steps = stepsOf(numbers);
  const isEven = steps[0] >= 0.05 && steps[0] < 1 && steps.every((step) => Math.abs(step - steps[0]) < 0.011);
  return isEven && numbers[numbers.length - 1] - numbers[0] >= 1 ? setOf('frames', group) : undefined;
}

/** Where `fire.1.png` lies beside `fire.0001.png`, the commoner padding makes the sequence. */
function withOnePadding(sorted: Numbered[]): Numbered[] {
  const repeats = (files: Numbered[]): boolean => files.some((file, at) => file.number === files[at - 1]?.number);
  if (!repeats(sorted)) return sorted;
  const byLength = new Map<number, Numbered[]>();
  for (const file of sorted) getOrInsert(byLength, file.digits.length, () => []).push(file);
  const [commonest] = [...byLength.values()].sort((a, b) => b.length - a.length);
  return repeats(commonest) ? [] : commonest;
}

function setOf(type: FileSet['type'], group: Numbered[]): FileSet {
  const { prefix, digits, suffix } = group.find(({ number }) => number >= 0) ?? group[0];
  const token = type === 'tiles' ? '<UDIM>' : digits.replace(/[\d-]/g, '#');
  return { type, pattern: prefix + token + suffix, members: group.map(({ path, number }) => ({ path, number })) };
}

function toSet(group: Numbered[]): FileSet | undefined {
  const [first] = group;
  const numbers = group.map(({ number }) => number);
  if (COUNTING_WORD.test(first.prefix)) return undefined;
  if (arePhotos(first)) return isFilm(first, numbers) ? setOf('frames', group) : undefined;
  if (areTiles(first, numbers)) return setOf('tiles', group);
  const areFrames = ENDS_THE_NAME.test(first.suffix) ? areFramesAtEnd : areFramesInside;
  return areFrames(first, numbers) ? setOf('frames', group) : undefined;
}

function arePhotos({ prefix, digits, suffix }: Numbered): boolean {
  const before = prefix.slice(prefix.lastIndexOf('/') + 1);
  if (DATED_NAME.test(before + digits + suffix)) return !/[._]$/.test(before) || !/^[01]\d{3,4}$/.test(digits);
  if (/(^|\/)DCIM\//.test(prefix)) return true;
  const [, maker] = CAMERA_NAME.exec(before) ?? [];
  // Those who mark their pictures with a letter or two follow it with a long number.
  return maker !== undefined && digits.length >= (maker.length > 2 || /mg/i.test(maker) ? 3 : 6);
}

/** `img0001.png` is what programs write, where a camera has capitals and seldom begins at 1. */
function isFilm({ prefix }: Numbered, numbers: number[]): boolean {
  const isWritten = numbers[0] <= 1 && /(?<![a-z])img[_-]?$/.test(prefix);
  return stepsOf(numbers).every((step) => step === 1) && (isWritten || numbers.length >= FEWEST_PHOTOS_IN_A_FILM);
}

/** Shots start at frame 1001 too. Words decide; without them, numbers that run on past the end of a row are frames. */
function areTiles({ prefix, digits, suffix }: Numbered, numbers: number[]): boolean {
  const [first, last] = [numbers[0], numbers[numbers.length - 1]];
  if (first < FIRST_TILE || last > LAST_TILE || digits.length !== 4 || !TILED_TYPE.test(suffix)) return false;
  if (/udim/i.test(prefix)) return true;
  if (FOOTAGE_WORD.test(prefix)) return false;
  // Counters and years lie anywhere, so numbers far from the first tile need the dot that painting programs write.
  const row = prefix.endsWith('.') ? 0 : Math.floor((first - FIRST_TILE) / TILES_IN_A_ROW);
  if (MAP_WORD.test(prefix + suffix) || TEXTURE_FOLDER.test(prefix)) return row < 10;
  if (row >= 2 || !ENDS_THE_NAME.test(suffix)) return false;
  return numbers.length <= TILES_IN_A_ROW || numbers.length < 0.8 * (last - first + 1);
}

/** `rock_1` to `rock_3` are variants and `icon_16` to `icon_512` sizes; `rock.1` and `rock_0001` are frames. */
function areFramesAtEnd({ prefix, digits }: Numbered, numbers: number[]): boolean {
  const isMarked = prefix.endsWith('.') || /^-?0\d\d/.test(digits) || FOOTAGE_WORD.test(prefix);
  const step = usualStep(numbers);
  const isEven = numbers.length >= FEWEST_IN_A_RHYTHM && stepsOf(numbers).every((each) => each === step);
  if (isMarked) return isEven || step <= WIDEST_USUAL_STEP;
  return (digits.length >= 3 || numbers.length >= 8) && (step === 1 || (isEven && step <= WIDEST_USUAL_STEP));
}

/** `fire_0001_beauty` is a frame, but `Bricks001_Color` is one of many materials and `sh0010_comp` one of many shots. */
function areFramesInside({ prefix, digits, suffix }: Numbered, numbers: number[]): boolean {
  if (numbers.length < 3 || usualStep(numbers) !== 1 || !/^[ ._-]/.test(suffix)) return false;
  const isFootage = FOOTAGE_WORD.test(prefix.slice(prefix.lastIndexOf('/') + 1) + suffix);
  const isPadded = /^0\d{3}/.test(digits) || (digits.length === 4 && numbers[0] === FIRST_TILE);
  return isFootage ? digits.length > 1 || numbers.length >= 8 : isPadded && !MAP_WORD.test(suffix);
}
