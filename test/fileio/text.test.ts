import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText, readLines, splitLines, toUtf8 } from '../../src/fileio/index.ts';

const TEXT = 'newmtl Café “noir” 5 €\r\nKd 1 1 1';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)).buffer);

test.for([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE with a BOM', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE with a BOM', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16LE', utf16(TEXT)],
  ['UTF-16BE', utf16(TEXT).swap16()],
  ['UTF-32LE with a BOM', utf32(`\ufeff${TEXT}`)],
  ['UTF-32BE with a BOM', utf32(`\ufeff${TEXT}`).swap32()],
  ['Windows-1252', Buffer.from('newmtl Caf\xe9 \x93noir\x94 5 \x80\r\nKd 1 1 1', 'latin1')],
])('%s gives the same text', ([, bytes]) => {
  expect(decodeText(bytes)).toBe(TEXT);
  expect(Buffer.from(toUtf8(bytes)).toString()).toBe(TEXT);
});

test('another legacy code page can be named', () => {
  expect(decodeText(Uint8Array.of(0x96, 0xd8), { legacy: 'shift_jis' })).toBe('木');
});

test('lines are the same whatever the endings, the buffer and the size of each read', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'é', '\r', '\n'), maxLength: 40 });
  const size = fc.integer({ min: 1, max: 9 });
  const property = fc.property(text, size, size, (content, bufferSize, readSize) => {
    const expected = content === '' ? [] : content.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/);
    const bytes = Buffer.from(content);
    let at = 0;
    const source = {
      read(buffer) {
        const count = bytes.copy(buffer, 0, at, Math.min(bytes.length, at + readSize));
        at += count;
        return count;
      },
    };
    expect(Array.from(readLines(source, bufferSize), String)).toEqual(expected);
    expect(Array.from(splitLines(bytes), String)).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a line is a view, not a copy', () => {
  const bytes = new TextEncoder().encode('one\ntwo');
  expect([...splitLines(bytes)][1].buffer).toBe(bytes.buffer);
});
