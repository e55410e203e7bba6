import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { whenFree } from '../../src/fileio/busy.ts';
import { makeFolder } from '../../src/fileio/index.ts';
import { collidingPaths, isForbiddenOnWindows, refusedPaths } from '../../src/fileio/portable-names.ts';
import { explain } from '../../src/repo/explain.ts';
import { carriedForward } from '../../src/repo/store/merge-files.ts';
import { scratchFolder } from '../support/folders.ts';

const failure = (code) => Object.assign(new Error(code), { code, syscall: 'write', path: '/nas/a' });

test('the names that Windows forbids', () => {
  const forbidden = ['10:30.txt', 'a/why?', 'a\\b', 'aux', 'tex/Nul.tar.gz', 'com1/a', 'dot.', 'a /b', 'tab\t', '"a"'];
  const allowed = ['auxiliary.txt', 'con_art.png', 'a.aux', 'com10', '.hidden', 'old wood é.png', 'a/b.c/d', 'x\u0085'];
  expect([...forbidden, ...allowed].filter(isForbiddenOnWindows)).toEqual(forbidden);
});

test('a disk that takes any name refuses none, and is left as it was', () => {
  const folder = scratchFolder();
  expect(refusedPaths(folder, ['why?', 'aux/a.', 'plain'])).toEqual(new Set());
  expect(collidingPaths(folder, ['Wood.png', 'wood.png', 'TEX', 'tex/a'])).toBeUndefined();
  expect(readdirSync(folder)).toEqual([]);
});

test('a change of case replaces the earlier file, unless that version had both spellings', () => {
  const carried = (earlier, added) =>
    carriedForward(...[earlier, added].map((paths) => paths.map((path) => ({ path })))).map(({ path }) => path);
  expect(carried(['Tex/Wood.png', 'Tex/oak.png'], ['tex/wood.png'])).toEqual(['Tex/oak.png']);
  expect(carried(['Wood.png', 'wood.png'], ['wood.png'])).toEqual(['Wood.png']);
});

test('a busy file is tried again, but not for ever, and no other failure is', () => {
  const failing =
    (...codes) =>
    () => {
      if (codes.length > 0) throw failure(codes.shift());
      return 'done';
    };
  expect(whenFree(60_000, failing('EBUSY', 'Unknown system error -116'))).toBe('done');
  expect(() => whenFree(60_000, failing('EIO'))).toThrow('EIO');
  expect(() => whenFree(20, failing(...Array(1000).fill('EBUSY')))).toThrow('EBUSY');
});

test('makeFolder gives the first folder that it made', () => {
  const root = scratchFolder();
  expect(makeFolder(join(root, 'a/b/c'))).toBe(join(root, 'a'));
  expect(existsSync(join(root, 'a/b/c'))).toBe(true);
  expect(makeFolder(join(root, 'a/b'))).toBeUndefined();
});

test("a failure to clear up does not hide the disk's own error", async () => {
  const work = async () => {
    using _lock = {
      [Symbol.dispose]() {
        throw failure('EIO');
      },
    };
    throw failure('ENOSPC');
  };
  expect((await work().catch(explain)).message).toContain('The disk is full');
});
