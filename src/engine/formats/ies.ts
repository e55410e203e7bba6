import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { decodeByLine, narrowText } from './text-scanner.ts';

/** A fixture's measured intensities, from an IES LM-63 file. Angles are degrees, in rising order. */
export interface Photometry {
  type: 'A' | 'B' | 'C';
  verticalAngles: number[];
  horizontalAngles: number[];
  /** Indexed by `horizontal * verticalAngles.length + vertical`, with the file's multipliers applied. */
  candelas: Float64Array;
  watts: number;
  /** Such as `MANUFAC` and `LUMINAIRE`. */
  keywords: Map<string, string>;
}

export const MOST_IES_BYTES = 64_000_000;
/** A whole turn in steps of a tenth of a degree. */
const MOST_ANGLES = 3601;
const TYPES = [undefined, 'C', 'B', 'A'] as const;
const TILT_LINE = /^[ \t]*TILT[ \t]*=[ \t]*(\S*).*$/im;
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const LONGEST_QUOTE = 40;

/** Reads every edition from 1986 to 2019. They differ only in what stands above the TILT line. */
export function parseIes(bytes: Uint8Array, path: string): Photometry {
  const source = decodeByLine(narrowText(bytes));
  const tilt = TILT_LINE.exec(source);
  if (!tilt) throw new SqError('bad-file', text.ies.noTilt(path));
  const take = numberReader(source, tilt.index + tilt[0].length, path);
  const checked = (count: number): number => {
    if (Number.isInteger(count) && count >= 1 && count <= MOST_ANGLES) return count;
    throw new SqError('bad-file', text.ies.badCount(path, count, MOST_ANGLES));
  };

  // Tilt factors say how the lamp dims when the fixture leans. They leave the beam's shape as it is.
  if (tilt[1].toUpperCase() === 'INCLUDE') take(2 * checked(take(2)[1]));
  const [, , multiplier, verticalCount, horizontalCount, typeCode] = take(10);
  // The second is the ballast-lamp factor until 1991, and then 1. From 2019 it is a code for how the file was made.
  const [ballastFactor, second, watts] = take(3);
  const lampFactor = /LM-63-(199[5-9]|2\d{3})/i.test(source.slice(0, tilt.index)) ? 1 : second;
  const type = TYPES[typeCode];
  if (!type) throw new SqError('bad-file', text.ies.badType(path, typeCode));
  const verticalAngles = take(checked(verticalCount));
  const horizontalAngles = take(checked(horizontalCount));
  if (!risesWithin(verticalAngles, 180) || !risesWithin(horizontalAngles, 360)) {
    throw new SqError('bad-file', text.ies.badAngles(path));
  }

  // Some programs write 0 for a factor that they do not know.
  const scale = [multiplier, ballastFactor, lampFactor].reduce(
    (product, factor) => product * (Math.abs(factor) || 1),
    1,
  );
  const candelas = Float64Array.from(take(verticalCount * horizontalCount), (value) => Math.max(0, value * scale));
  if (!candelas.some((value) => value > 0)) throw new SqError('bad-file', text.ies.dark(path));
  return { type, verticalAngles, horizontalAngles, candelas, watts, keywords: keywordsIn(source.slice(0, tilt.index)) };
}

const risesWithin = (angles: readonly number[], limit: number): boolean =>
  angles.every((angle, index) => Math.abs(angle) <= limit && (index === 0 || angle >= angles[index - 1]));

const plainText = (value: string): string =>
  value
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .normalize('NFC');

function keywordsIn(header: string): Map<string, string> {
  const lines = [...header.matchAll(/^[ \t]*\[(\w+)\](.*)$/gm)];
  return new Map(lines.reverse().map(([, keyword, value]) => [keyword.toUpperCase(), plainText(value)]));
}

/** Hands out the numbers after `start`, however they are spread over lines. What follows the last is never read. */
function numberReader(source: string, start: number, path: string): (count: number) => number[] {
  const body = source.slice(start);
  // Commas separate numbers, except in a file where each could only be a decimal comma.
  const hasDecimalCommas = !/\.|,\D|\D,|,\d+,/.test(body);
  // DOS ended files with Ctrl-Z.
  const words = body.replaceAll('\x1a', ' ').matchAll(hasDecimalCommas ? /[^\s;]+/g : /[^\s,;]+/g);
  const next = (): number => {
    const word = words.next().value;
    if (!word) throw new SqError('bad-file', text.ies.endsEarly(path));
    const written = word[0].replace(',', '.');
    if (DECIMAL.test(written) && Number.isFinite(Math.fround(Number(written)))) return Number(written);
    const line = source.slice(0, start + word.index).split(/\r\n?|\n/).length;
    throw new SqError('bad-file', text.ies.notANumber(path, line, word[0].slice(0, LONGEST_QUOTE)));
  };
  return (count) => {
    const numbers: number[] = [];
    while (numbers.length < count) numbers.push(next());
    return numbers;
  };
}
