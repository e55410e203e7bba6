import { AssetPath, type Dictionary, type Numbers, once, type Value } from './layer.ts';
import { Tokenizer } from './text-tokenizer.ts';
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
export function readAttributeValue(tokens: Tokenizer, typeName: string): () => Value {
  if (tokens.at('[') && NUMERIC_ARRAY.test(typeName)) {
    const { bytes, end: from } = tokens;
    const to = tokens.skipNumberArray();
    return once(() => readNumberArray(bytes, from, to, typeName));
  }
  const value = readValue(tokens);
  const flat = typeName === 'bool[]' && Array.isArray(value) ? Int32Array.from(value, Number) : value;
  return () => flat;
}

export function readValue(tokens: Tokenizer, depth = 0): Value {
  checkUsdLimit('nesting', depth);
  if (tokens.is('string') || tokens.is('path')) return tokens.advance();
  if (tokens.is('asset')) return new AssetPath(tokens.advance());
  if (tokens.is('word')) return wordValue(tokens.advance());
  if (tokens.accept('[')) return readItems(tokens, ']', () => readValue(tokens, depth + 1));
  if (tokens.accept('{')) return readDictionary(tokens, depth + 1);
  tokens.expect('(');
  const items = readItems(tokens, ')', () => readValue(tokens, depth + 1));
  return Float64Array.from(items.flatMap((item) => (item instanceof Float64Array ? [...item] : Number(item))));
}

/** Items up to `closer`, with or without separators. */
export function readItems<T>(tokens: Tokenizer, closer: string, readItem: () => T): T[] {
  const items: T[] = [];
  while (!tokens.accept(closer)) {
    if (!tokens.accept(',') && !tokens.accept(';')) items.push(readItem());
  }
  return items;
}

export function readTypeName(tokens: Tokenizer): string {
  const name = tokens.take('word');
  if (!tokens.accept('[')) return name;
  tokens.expect(']');
  return `${name}[]`;
}

function wordValue(word: string): Value {
  const known = KEYWORD_VALUES.get(word);
  if (known !== undefined) return known;
  return Number.isNaN(Number(word)) ? word : Number(word);
}

function readDictionary(tokens: Tokenizer, depth: number): Dictionary {
  const readEntry = (): [string, Value] => {
    // Relocations pair two paths, and have no type.
    const isRelocation = tokens.is('path');
    if (!isRelocation) readTypeName(tokens);
    const key = tokens.advance();
    tokens.expect(isRelocation ? ':' : '=');
    return [key, readValue(tokens, depth)];
  };
  return new Map(readItems(tokens, '}', readEntry));
}

function allocate(typeName: string, length: number): Numbers {
  if (/^(int\d?|uchar)\[/.test(typeName)) return new Int32Array(length);
  return /^(u?int|double|timecode)|d\[/.test(typeName) ? new Float64Array(length) : new Float32Array(length);
}

function readNumberArray(bytes: Buffer, from: number, to: number, typeName: string): Numbers {
  let commas = 0;
  for (let at = from; at < to; at++) if (bytes[at] === COMMA) commas++;
  const numbers = allocate(typeName, commas + 1);
  const tokens = new Tokenizer(bytes, bytes.length);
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
    tokens.end = at;
    tokens.advance();
    if (tokens.at(']')) break;
    at = tokens.end;
    if (tokens.at(',') || tokens.at('(') || tokens.at(')')) continue;
    const value = tokens.is('word') ? wordValue(tokens.token) : null;
    if (typeof value !== 'number' || count === numbers.length) throw tokens.unexpected();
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
