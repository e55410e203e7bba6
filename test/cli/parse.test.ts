import { expect, test } from 'vitest';
import { parseArguments, splitCommand } from '../../src/cli/parse.ts';

const command = {
  words: 9,
  options: {
    keywords: { type: 'list', short: 'k' },
    notes: { type: 'value', short: 'n' },
    size: { type: 'number' },
    all: { type: 'switch', short: 'a' },
    any: { type: 'switch', short: 'A' },
  },
};

test.for([
  [['x', '-k', 'a', 'b', '-k', '007', '-n', 'note'], { words: ['x'], keywords: ['a', 'b', '007'], notes: 'note' }],
  [['-n', '-5 degrees', '-aA'], { notes: '-5 degrees', all: true, any: true }],
  [['-n', '-z'], { notes: '-z' }],
  [['-n', ''], { notes: '' }],
  [['--notes="quoted"', '--size=12'], { notes: '"quoted"', size: 12 }],
  [['-a', 'true', '1e3'], { all: true, words: ['true', '1e3'] }],
  [['-k', 'a', '--', '-n', '--json'], { keywords: ['a'], words: ['-n', '--json'], json: false }],
])('%j is read as typed', ([argv, expected]) => {
  expect(parseArguments(command, argv)).toMatchObject(expected);
});

test.for([
  [['--note', 'x'], /Did you mean --notes/],
  [['-q'], /no option -q/],
  [['-n'], /needs a value/],
  [['-k', '--json'], /needs a value/],
  [['-n', 'a', '-n', 'b'], /only once/],
  [['--size', '1.5'], /whole number/],
])('%j is bad usage', ([argv, message]) => {
  expect(() => parseArguments(command, argv)).toThrow(message);
});

test('a search can have words that start with a dash', () => {
  expect(parseArguments({ ...command, dashedWords: true }, ['wood', '-chair', '-a'])).toMatchObject({
    words: ['wood', '-chair'],
    all: true,
  });
});

test('global options may come before the command', () => {
  expect(splitCommand(['-l', 'german', '--json', 'show', 'x'])).toEqual({
    name: 'show',
    rest: ['-l', 'german', '--json', 'x'],
  });
});
