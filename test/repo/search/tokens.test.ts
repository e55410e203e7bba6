import { expect, test } from 'vitest';
import { singular } from '../../../src/repo/search/singular.ts';
import { splitWords, termsOf } from '../../../src/repo/search/tokens.ts';

test.each([
  ['oldOakTree_02', 'old oak tree 02'],
  ['T_Brick_Wall_4K', 't brick wall 4 k'],
  ['HDRISunset.v003.exr', 'hdri sunset v 003 exr'],
  ['LODs and UVMap', 'lods and uv map'],
  ['CaféStraße', 'cafe strasse'],
  ['Cafe\u0301 Łódź', 'cafe lodz'],
  ['СтарыйДуб', 'старыи дуб'],
  ['木箱Crate', '木 箱 crate'],
  ['ｶﾞﾗｽ　ＡＢ１', 'が ら す ab 1'],
  ['fire🔥', 'fire 🔥'],
  ['"*:()-', ''],
])('%s splits into "%s"', (text, words) => {
  expect(splitWords(text).join(' ')).toBe(words);
});

test.each(
  `trees:tree boxes:box glasses:glass berries:berry cookies:cookie torches:torch caches:cache houses:house leaves:leaf
  lenses:lens cacti:cactus buses:bus shoes:shoe potatoes:potato axes:axe ties:tie hdris:hdri gloves:glove`
    .split(/\s+/)
    .map((pair) => pair.split(':')),
)('%s and %s are one term', (plural, one) => {
  expect([singular(plural), singular(one)]).toEqual([one, one]);
});

test('words that only look alike stay apart', () => {
  expect(termsOf('lighting canvas moss tennis')).toEqual(['lighting', 'canvas', 'moss', 'tennis']);
});
