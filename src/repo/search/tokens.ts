// How text becomes terms. Assets and queries go through the same steps, so a change here needs a new SCHEMA_VERSION.
import { singular } from './singular.ts';

/** A longer word, such as a hash, is known by its beginning. */
const MAX_WORD_LENGTH = 64;

/** Scripts that are written without spaces, or with endings attached. Each character is a word, and a run a phrase. */
const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}`;

const ASCII_RUNS = /[A-Za-z0-9]+/g;
const ASCII_WORDS = /[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+/g;

/** Letters that Unicode does not decompose. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
  ς: 'σ',
};
const HIRAGANA_BELOW_KATAKANA = 0x60;

const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);

/** Without letter case, accents or width, and with katakana as hiragana. */
export function fold(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  return withoutAccents(text)
    .toLowerCase()
    .replace(/[ßæœøłđðþıς]/g, (letter) => PLAIN_LETTERS[letter])
    .replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - HIRAGANA_BELOW_KATAKANA));
}

/**
 * The folded words of a text, in runs that had nothing between them: `oldOakTree_02` is `[[old, oak, tree], [02]]`.
 * A word ends where the letter case or the script changes, and where digits begin or end.
 */
export function splitRuns(text: string): string[][] {
  const [source, runs, words] = isAscii(text)
    ? [text, ASCII_RUNS, ASCII_WORDS]
    : [withoutAccents(text), ...unicodePatterns()];
  return (source.match(runs) ?? [])
    .map((run) => (run.match(words) ?? []).map((word) => shortened(fold(word))))
    .filter((run) => run.length > 0);
}

export const splitWords = (text: string): string[] => splitRuns(text).flat();

export const termsOf = (text: string): string[] => splitWords(text).map(singular);

/** Whether this is made of letters of a script that has spaces between its words. */
export function isSpelled(word: string): boolean {
  return isAscii(word) ? /^[a-z]+$/.test(word) : /^[\p{L}\p{M}]+$/u.test(word) && !unspaced().test(word);
}

/** The words written as one. */
export const joinWords = (words: readonly string[]): string => shortened(words.join(''));

/** Other ways to type a run of words: `oaktree` for `oakTree`, and `2` for `02`. */
export function otherSpellings(words: readonly string[]): string[] {
  const spellings = words.flatMap((word) => (/^0\d+$/.test(word) ? word.replace(/^0+(?=\d)/, '') : []));
  if (words.length < 2) return spellings;
  const pairs = words.slice(1).map((word, index) => [words[index], word]);
  const groups = [...pairs, words.filter(isSpelled), words];
  // Only between two spelled words is there a boundary that typing in lower case would lose.
  const hasPair = (group: readonly string[]): boolean =>
    group.some((word, index) => index > 0 && isSpelled(word) && isSpelled(group[index - 1]));
  return [...spellings, ...groups.filter(hasPair).map(joinWords).map(singular)];
}

function shortened(word: string): string {
  return word.length > MAX_WORD_LENGTH ? Array.from(word).slice(0, MAX_WORD_LENGTH).join('') : word;
}

/** Only the marks of alphabets go. Those of kana and of Indian scripts tell words apart. */
function withoutAccents(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]|[\ufe00-\ufe0f]/g, '')
    .normalize('NFC');
}

let patterns: [runs: RegExp, words: RegExp] | undefined;
let unspacedPattern: RegExp | undefined;

/** Made at first use, because building their character classes takes milliseconds. */
function unicodePatterns(): [runs: RegExp, words: RegExp] {
  if (patterns) return patterns;
  const lower = String.raw`(?:(?![${UNSPACED}])[\p{Ll}\p{Lo}\p{Lm}\p{M}])`;
  const capital = String.raw`[\p{Lu}\p{Lt}]`;
  const alone = String.raw`[${UNSPACED}\p{Extended_Pictographic}]`;
  const words = [
    `${capital}{2,}s(?!${lower})`,
    `${capital}+(?!${lower})`,
    `${capital}?${lower}+`,
    String.raw`\p{N}+`,
    alone,
  ];
  patterns = [/[\p{L}\p{M}\p{N}\p{Extended_Pictographic}]+/gu, new RegExp(words.join('|'), 'gu')];
  return patterns;
}

function unspaced(): RegExp {
  unspacedPattern ??= new RegExp(`[${UNSPACED}]`, 'u');
  return unspacedPattern;
}
