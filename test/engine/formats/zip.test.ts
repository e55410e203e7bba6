import { expect, test } from 'vitest';
import { readZip } from '../../../src/engine/formats/zip.ts';
import { zipFile } from '../../support/models.ts';

const FILES = { 'größe.txt': 'one'.repeat(100), 'folder/': '', 'folder\\two.txt': 'two' };
const contents = (archive) => [...readZip(archive, 'a.zip')].map(([name, entry]) => [name, entry.read().toString()]);

test.each([false, true])('lists and expands files (ZIP64: %s)', (zip64) => {
  expect(contents(zipFile(FILES, { zip64 }))).toEqual([
    ['größe.txt', 'one'.repeat(100)],
    ['folder/two.txt', 'two'],
  ]);
});

test('refuses an archive that would expand too far, before expanding it', () => {
  expect(() => readZip(zipFile(FILES, { statedSize: 1.5e9 }), 'a.zip')).toThrow(/2,000,000,000 bytes/);
});

test('stops at the size an entry states', () => {
  expect(() => contents(zipFile({ a: Buffer.alloc(1e6) }, { statedSize: 10 }))).toThrow(/damaged archive/);
});

test('names a truncated, an encrypted and a false archive', () => {
  expect(() => contents(zipFile(FILES).subarray(0, 90))).toThrow(/truncated/);
  expect(() => contents(zipFile(FILES, { flags: 1 }))).toThrow(/encrypted/);
  expect(() => contents(Buffer.from('hello'))).toThrow(/not in the ZIP format/);
});
