import { expect, test } from 'vitest';
import { widthOf } from '../../../src/cli/output/terminal.ts';
import { protocolOf, withBlocks, withPng } from '../../../src/cli/results/inline-pictures.ts';
import { resultTable } from '../../../src/cli/results/table.ts';

test.each([
  [{ TERM: 'xterm-kitty' }, 'kitty'],
  [{ TERM: 'xterm-256color', TERM_PROGRAM: 'iTerm.app' }, 'iterm'],
  [{ TERM: 'tmux-256color', LC_TERMINAL: 'iTerm2' }, undefined],
  [{ TERM: 'xterm-256color' }, undefined],
])('%j shows pictures by %s', (env, protocol) => {
  expect(protocolOf(env)).toBe(protocol);
});

test('kitty gets the whole picture, in chunks that it accepts', () => {
  const png = Buffer.from(Array.from({ length: 7000 }, (_, at) => at));
  const chunks = withPng('kitty', png, ['crate'])
    .split('\x1b_G')
    .slice(1)
    .map((sequence) => sequence.split('\x1b\\')[0].split(';'));
  expect(chunks.map(([controls, data]) => [controls, data.length])).toEqual([
    ['a=T,f=100,c=10,r=5,C=1,q=2,m=1', 4096],
    ['q=2,m=1', 4096],
    ['q=2,m=0', 1144],
  ]);
  expect(Buffer.from(chunks.map(([, data]) => data).join(''), 'base64')).toEqual(png);
});

test('iTerm2 gets it in one sequence', () => {
  expect(withPng('iterm', Buffer.from('abc'), [])).toContain(
    '\x1b]1337;File=inline=1;size=3;width=10;height=5:YWJj\x07',
  );
});

test('half blocks hold two pixels each, and leave the transparent ones to the terminal', () => {
  const pixels = new Uint8Array(20 * 20 * 4);
  pixels.set([255, 0, 0, 255], 0);
  pixels.set([0, 0, 255, 255, 0, 255, 0, 255], 20 * 4);
  const [first, second] = withBlocks({ width: 20, height: 20, pixels }, []).split('\n');
  expect(first).toBe('\x1b[38;2;255;0;0m\x1b[48;2;0;0;255m▀\x1b[0m\x1b[38;2;0;255;0m▄\x1b[0m');
  expect(second).toBe('');
});

test.each([45, 60, 80, 200])('a table fits %i columns with its URIs whole', (width) => {
  const asset = { uri: 'studio:/prop#古い木箱', kind: 'model', latest: 12, keywords: Array(20).fill('木材') };
  const lines = resultTable([{ asset, remark: 'long '.repeat(60) }], 'Match', width);
  expect(Math.max(...lines.map(widthOf))).toBeLessThanOrEqual(width);
  expect(lines[1]).toContain(asset.uri);
});
