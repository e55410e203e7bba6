// The names in a ZIP archive. Windows writes them in the machine's code page, and does not say which that is.
import { isUtf8 } from 'node:buffer';
import { decodeText } from '../../fileio/text.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

/** The upper half of the code page of Western DOS, which TextDecoder lacks. The letters of 437 lie in the same places. */
const DOS_LETTERS =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
  '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0';
const DOS_LABEL = /^(cp|ibm)?-?(437|850)$/i;

/** Counts the bytes beyond ASCII that read as ordinary words. `bytes` is the same name as Latin-1. */
type Judge = (name: string, bytes: string) => number;

const beyondAscii = (letters: string): number => letters.replace(/[\0-\x7f]/g, '').length;
const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

/** Mostly plain letters, and no accented capital after a small letter. */
const latin: Judge = (name) =>
  sum(
    (name.match(/[A-Za-zÀ-ÖØ-öø-ÿŒœŠšŽž]+/g) ?? [])
      .filter((word) => 2 * beyondAscii(word) < word.length && !/\p{Ll}[À-Þ]|[A-Z]{2}[à-ÿ][A-Z]/u.test(word))
      .map(beyondAscii),
  );

const cyrillic: Judge = (name) =>
  sum(
    (name.match(/\p{L}+/gu) ?? [])
      .filter((word) => /^(?:[а-яё]+|[А-ЯЁ][а-яё]+)(?:[А-ЯЁ][а-яё]{2,})*$/.test(word) && /[аеёиоуыэюя]/i.test(word))
      .map((word) => word.length),
  );

/** `any` matches every letter of two bytes, and `common` those of the standard's first level. */
const doubleByte =
  (any: RegExp, common: RegExp): Judge =>
  (_, bytes) =>
    sum((bytes.match(any) ?? []).filter((letter) => common.test(letter)).map(beyondAscii));

/** Chinese reads as Korean too, but then as syllables with rare vowels and endings. */
const korean: Judge = (name) =>
  2 * [...name].filter((letter) => /^[ᄀ-ᄒ][ᅡᅢᅥ-ᅧᅩᅪᅭᅮᅯᅱ-ᅳᅵ][ᆨᆫᆯᆷᆸᆺᆼ]?$/.test(letter.normalize('NFD'))).length;

/** Of two that fit equally well, the first is taken. */
const CODE_PAGES: readonly [label: string, judge: Judge][] = [
  ['cp850', latin],
  ['windows-1252', latin],
  ['shift_jis', doubleByte(/[\x81-\x9f\xe0-\xfc]./gs, /\x81[\x40-\x5b]|\x82[\x9f-\xf1]|[\x83\x88-\x98]./)],
  ['euc-kr', korean],
  ['gbk', doubleByte(/[\x81-\xfe]./gs, /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/)],
  ['ibm866', cyrillic],
  ['windows-1251', cyrillic],
  ['big5', doubleByte(/[\x81-\xfe]./gs, /[\xa1\xa4-\xc6]./)],
];
/** So many names tell the code page. */
const MOST_JUDGED = 200;

/** A name as it is written, and whether the archive says that it is UTF-8. */
export interface Spelling {
  bytes: Buffer;
  isUnicode: boolean;
}

/** macOS writes UTF-8 and does not say so. But if one unmarked name is not UTF-8, all share a code page. */
export function decodeZipNames(spellings: readonly Spelling[], encoding?: string): string[] {
  const legacy = spellings.filter(({ bytes, isUnicode }) => !isUnicode && !isUtf8(bytes)).map(({ bytes }) => bytes);
  const label = legacy.length > 0 && (encoding ?? likeliestCodePage(legacy.slice(0, MOST_JUDGED)));
  return spellings.map(({ bytes, isUnicode }) => (label && !isUnicode ? decode(bytes, label) : String(bytes)));
}

/** Throws unless names can be read in this code page. */
export function checkZipEncoding(label: string): void {
  try {
    decode(Buffer.of(0xff), label);
  } catch (cause) {
    throw new SqError('usage', text.search.unknownEncoding(label), { cause });
  }
}

function likeliestCodePage(spellings: readonly Buffer[]): string {
  const scores = CODE_PAGES.map(([label, judge]) => {
    const names = spellings.map((bytes) => decode(bytes, label));
    if (names.some((name) => /[\ufffd\x80-\x9f]/.test(name))) return -1;
    return sum(names.map((name, at) => judge(name, spellings[at].toString('latin1'))));
  });
  return CODE_PAGES[scores.indexOf(Math.max(...scores))][0];
}

function decode(bytes: Buffer, label: string): string {
  if (DOS_LABEL.test(label))
    return bytes.toString('latin1').replace(/[\x80-\xff]/g, (letter) => DOS_LETTERS[letter.charCodeAt(0) - 0x80]);
  const decoder = new TextDecoder(label);
  return decoder.encoding === 'windows-1252' ? decodeText(bytes) : decoder.decode(bytes);
}
