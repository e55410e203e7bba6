// Recognising a licence in the text that came with a download.

const STATED = /SPDX-License-Identifier:\s*([\w.+-]+(?: (?:OR|AND|WITH) [\w.+-]+)*)/;
/** A licence's own text mentions others, so its title counts for more than the rest. */
const TITLE_LENGTH = 300;

/** By a phrase of the licence's text, or by the way in which people name it. The GNU texts do not say "or later". */
const PHRASES: readonly [id: string, phrase: RegExp][] = [
  ['CC0-1.0', /\bcc[ -]?(0|zero)\b|creative commons zero|creativecommons\.org\/publicdomain\/zero/],
  [
    'MIT',
    /\bmit licen[cs]e|licen[cs]e: mit\b|permission is hereby granted, free of charge, to any person obtaining a copy of this software/,
  ],
  ['Apache-2.0', /\bapache(-| licen[cs]e,? (version )?| )2\.0/],
  [
    'BSD-3-Clause',
    /\bbsd[ -]3[ -]clause|redistribution and use in source and binary forms.*may be used to endorse or promote/,
  ],
  ['BSD-2-Clause', /\bbsd[ -]2[ -]clause|redistribution and use in source and binary forms(?!.*endorse or promote)/],
  ['OFL-1.1', /\bopen font licen[cs]e,? (version |v)?1\.1/],
  ['Unlicense', /free and unencumbered software released into the public domain/],
  ['GPL-3.0-only', /\bgnu general public licen[cs]e,? (version |v)3(?!.{0,60}later)/],
  ['GPL-2.0-only', /\bgnu general public licen[cs]e,? (version |v)2(?!.{0,60}later)/],
  ['GPL-3.0-or-later', /\bgnu general public licen[cs]e.{0,80}version 3.{0,60}later/],
  ['GPL-2.0-or-later', /\bgnu general public licen[cs]e.{0,80}version 2.{0,60}later/],
];

const TERM = '(?:nc|nd|sa|non-?commercial|no ?deriv(?:ative)?s|share ?-?alike)';
const ATTRIBUTION = new RegExp(
  `(?:creativecommons\\.org/licenses/by|\\bcc[ _-]?by|\\battribution)((?:[ _-]+${TERM})*)(?: licen[cs]e)?[ /_,(v-]{1,3}([1-4]\\.0|2\\.5)`,
  'g',
);
/** "These are not CC0." */
const DENIAL = /\b(not|isn't|aren't|nicht|kein)\b[^.!]{0,24}?\b(cc[ -]?(0|by)|mit licen[cs]e)[\w .-]{0,10}/g;

/** The SPDX identifiers of the licences that a text grants or names. */
export function licencesIn(written: string): string[] {
  const stated = STATED.exec(written)?.[1];
  if (stated) return [stated];
  const plain = written.toLowerCase().replace(/\s+/g, ' ').replace(DENIAL, '');
  const isLegalText =
    /creative commons (corporation|legal code|public licenses)|gnu general public licen[cs]e version/.test(plain);
  const titled = isLegalText ? namedIn(plain.slice(0, TITLE_LENGTH)) : [];
  return titled.length > 0 ? titled : namedIn(plain);
}

function namedIn(plain: string): string[] {
  const attributions = Array.from(plain.matchAll(ATTRIBUTION), ([, terms, version]) => {
    const marks = [/nc|commercial/.test(terms) && 'NC', /nd|deriv/.test(terms) && 'ND', /sa|share/.test(terms) && 'SA'];
    return ['CC-BY', ...marks.filter(Boolean), version].join('-');
  });
  return [...new Set([...attributions, ...PHRASES.filter(([, phrase]) => phrase.test(plain)).map(([id]) => id)])];
}
