// Which files a filter reads, and what its results are called.
import { statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { exists, listFolder } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { describeRanges } from '../../base/sequences.ts';

export interface FrameRange {
  from?: number;
  to?: number;
  by?: number;
}

export interface Frame {
  path: string;
  /** Absent for a single image. */
  number?: number;
}

/** `before`, the number and `after` make a path. A single image has no `digits`. */
export interface NamePattern {
  before: string;
  digits?: number;
  after: string;
}

export interface Frames {
  pattern: NamePattern;
  frames: Frame[];
  warnings: string[];
}

const NUMBER_TOKEN = /(#+|%0?\d?d)(?=[^#%/\\]*$)/;

export function patternOf(path: string): NamePattern {
  const token = NUMBER_TOKEN.exec(path);
  if (!token) return { before: path.slice(0, path.length - extname(path).length), after: extname(path) };
  const digits = token[0].startsWith('#') ? token[0].length : Number(token[0].slice(1, -1)) || 1;
  return { before: path.slice(0, token.index), digits, after: path.slice(token.index + token[0].length) };
}

export const pathAt = ({ before, digits, after }: NamePattern, number?: number): string =>
  before + (digits === undefined ? '' : String(number).padStart(digits, '0')) + after;

/** The same name with a place for a number: `name.png` means `name.N.png`. */
export const asSequence = (pattern: NamePattern, digits: number): NamePattern =>
  pattern.digits === undefined ? { ...pattern, before: `${pattern.before}.`, digits } : pattern;

export function checkRange({ from = 0, to = from, by = 1 }: FrameRange): void {
  if (to < from || by < 1) throw new SqError('usage', text.filters.badRange);
}

export const isInRange = (number: number, first: number, { from = first, to = number, by = 1 }: FrameRange): boolean =>
  number >= from && number <= to && (number - from) % by === 0;

/** One file; or, if the name has a place for a number or a range is given, those of a sequence that exist. */
export function findFrames(source: string, range: FrameRange): Frames {
  checkRange(range);
  const path = resolve(source);
  const isRanged = [range.from, range.to, range.by].some((end) => end !== undefined);
  if (!isRanged && statSync(path, { throwIfNoEntry: false })?.isFile()) {
    const after = extname(path);
    return { pattern: { before: path.slice(0, path.length - after.length), after }, frames: [{ path }], warnings: [] };
  }
  const written = patternOf(path);
  if (!isRanged && written.digits === undefined) throw new SqError('not-found', text.filters.noSuchImage(source));
  const pattern = asSequence(written, 1);
  const members = membersOf(pattern);
  const frames = members.filter(({ number }) => isInRange(number, members[0].number, range));
  if (frames.length === 0)
    throw new SqError('not-found', text.filters.noSuchFrames(`${pattern.before}#${pattern.after}`));
  const twin = frames.find(({ number }, index) => frames[index + 1]?.number === number);
  if (twin) throw new SqError('ambiguous', text.filters.frameTwice(twin.number, source));
  const digits = frames.reduce((least, frame) => Math.min(least, frame.digits), Number.POSITIVE_INFINITY);
  const [first, last] = [range.from ?? frames[0].number, range.to ?? frames[frames.length - 1].number];
  const missing = Math.floor((last - first) / (range.by ?? 1)) + 1 - frames.length;
  const warnings =
    missing > 0 ? [text.filters.framesMissing(missing, describeRanges(frames.map(({ number }) => number)))] : [];
  return { pattern: { ...pattern, digits }, frames, warnings };
}

function membersOf({ before, after }: NamePattern): (Required<Frame> & { digits: number })[] {
  // The digit keeps a name that is only a number from being taken for its folder.
  const [folder, start] = [dirname(`${before}0`), basename(`${before}0`).slice(0, -1).normalize()];
  const end = after.normalize();
  const members = (exists(folder) ? listFolder(folder) : []).flatMap(({ name }) => {
    const plain = name.normalize();
    const digits = plain.slice(start.length, plain.length - end.length);
    const fits = plain.startsWith(start) && plain.endsWith(end) && /^\d{1,9}$/.test(digits);
    return fits ? [{ path: join(folder, name), number: Number(digits), digits: digits.length }] : [];
  });
  return members.sort((a, b) => a.number - b.number);
}
