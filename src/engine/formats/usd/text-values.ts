import { AssetPath, type Dictionary, type Numbers, once, type Value } from './layer.ts';
import { TextScanner } from './text-scanner.ts';
import { checkUsdLimit } from './usd-limits.ts';

const NUMERIC_ARRAY =
  /^(u?int|uchar|half|float|double|timecode|point|normal|vector|color|texCoord|quat|matrix|frame)\w*\[\]$/;
const KEYWORD_VALUES = new Map<string, Value>([
  ['None', null],
  ['true', 1],
  ['True', 1],
  ['false', 0],
  ['False', 0],
  ['inf', Number.POSITIVE_INFINITY],
  ['-inf', Number.NEGATIVE_INFINITY],
  ['nan', Number.NaN],
]);
const [COMMA, OPEN, CLOSE, MINUS, POINT, ZERO, NINE, SPACE] = [...',()-.09 '].map((mark) => mark.charCodeAt(0));
/** Up to this many digits, a whole number and its power of ten are exact, so their quotient is rounded correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** An attribute's value. Arrays of numbers are nearly all of a layer, so they are passed over until they are needed. */
export function readAttributeValue(scanner: TextScanner, typeName: string): () => Value {
  if (scanner.at('[') && NUMERIC_ARRAY.test(typeName)) {
    const { bytes, end: from } = scanner;
    const to = scanner.skipNumberArray();
    return once(() => readNumberArray(bytes, from, to, typeName));
  }
  const value = readValue(scanner);
  const flat = typeName === 'bool[]' && Array.isArray(value) ? Int32Array.from(value, Number) : value;
  return () => flat;
}

export function readValue(scanner: TextScanner, depth = 0): Value {
  checkUsdLimit('nesting', depth);
  if (scanner.is('string') || scanner.is('path')) return scanner.advance();
  if (scanner.is('asset')) return new AssetPath(scanner.advance());
  if (scanner.is('word')) return wordValue(scanner.advance());
  if (scanner.accept('[')) return readItems(scanner, ']', () => readValue(scanner, depth + 1));
  if (scanner.accept('{')) return readDictionary(scanner, depth + 1);
  scanner.expect('(');
  const items = readItems(scanner, ')', () => readValue(scanner, depth + 1));
  return Float64Array.from(items.flatMap((item) => (item instanceof Float64Array ? [...item] : Number(item))));
}

/** Items up to `closer`, with or without separators. */
export function readItems<T>(scanner: TextScanner, closer: string, readItem: () => T): T[] {
  const items: T[] = [];
  while (!scanner.accept(closer)) {
    if (!scanner.accept(',') && !scanner.accept(';')) items.push(readItem());
  }
  return items;
}

export function readTypeName(scanner: TextScanner): string {
  const name = scanner.take('word');
  if (!scanner.accept('[')) return name;
  scanner.expect(']');
  return `${name}[]`;
}

function wordValue(word: string): Value {
  const known = KEYWORD_VALUES.get(word);
  if (known !== undefined) return known;
  return Number.isNaN(Number(word)) ? word : Number(word);
}

function readDictionary(scanner: TextScanner, depth: number): Dictionary {
  const readEntry = (): [string, Value] => {
    // Relocations pair two paths, and have no type.
    const isRelocation = scanner.is('path');
    if (!isRelocation) readTypeName(scanner);
    const key = scanner.advance();
    scanner.expect(isRelocation ? ':' : '=');
    return [key, readValue(scanner, depth)];
  };
  return new Map(readItems(scanner, '}', readEntry));
}

function allocate(typeName: string, length: number): Numbers {
  if (/^(int\d?|uchar)\[/.test(typeName)) return new Int32Array(length);
  return /^(u?int|double|timecode)|d\[/.test(typeName) ? new Float64Array(length) : new Float32Array(length);
}

function readNumberArray(bytes: Buffer, from: number, to: number, typeName: string): Numbers {
  let commas = 0;
  for (let at = from; at < to; at++) if (bytes[at] === COMMA) commas++;
  const numbers = allocate(typeName, commas + 1);
  const scanner = new TextScanner(bytes, bytes.length);
  let count = 0;
  let at = from;
  while (at < to) {
    const byte = bytes[at];
    if (byte <= SPACE || byte === COMMA || byte === OPEN || byte === CLOSE) {
      at++;
      continue;
    }
    const end = count < numbers.length ? readPlainDecimal(bytes, at, numbers, count) : at;
    if (end > at) {
      count++;
      at = end;
      continue;
    }
    // Comments, exponents, long fractions and mistakes take the slow way.
    scanner.end = at;
    scanner.advance();
    if (scanner.at(']')) break;
    at = scanner.end;
    if (scanner.at(',') || scanner.at('(') || scanner.at(')')) continue;
    const value = scanner.is('word') ? wordValue(scanner.token) : null;
    if (typeof value !== 'number' || count === numbers.length) throw scanner.unexpected();
    numbers[count++] = value;
  }
  return numbers.subarray(0, count);
}

/** Stores a number like `-12.5` and returns its end. Returns `from` for anything else. */
function readPlainDecimal(bytes: Buffer, from: number, numbers: Numbers, index: number): number {
  const negative = bytes[from] === MINUS;
  let at = negative ? from + 1 : from;
  let whole = 0;
  let digits = 0;
  let digitsBeforePoint = -1;
  for (; ; at++) {
    const byte = bytes[at];
    if (byte >= ZERO && byte <= NINE) {
      whole = whole * 10 + (byte - ZERO);
      digits++;
    } else if (byte === POINT && digitsBeforePoint < 0) digitsBeforePoint = digits;
    else break;
  }
  const next = bytes[at];
  if (digits === 0 || digits > EXACT_DIGITS || !(next === COMMA || next === CLOSE || next <= SPACE)) return from;
  const size = digitsBeforePoint < 0 ? whole : whole / POWERS_OF_TEN[digits - digitsBeforePoint];
  numbers[index] = negative ? -size : size;
  return at;
}
