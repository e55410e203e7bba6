import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as io from '../../src/fileio/index.ts';
import { scratchFolder } from '../support/folders.ts';

const fileHolding = (content) => join(scratchFolder({ file: content }), 'file');

function readSome(file, length) {
  const buffer = Buffer.alloc(length);
  return buffer.toString('utf8', 0, file.read(buffer));
}

test('whole files are written, added to, measured and copied', () => {
  const folder = join(scratchFolder(), 'a/b');
  io.makeFolder(folder);
  io.writeLines(join(folder, 'x'), ['é', 'two']);
  io.appendFile(join(folder, 'x'), 'three');
  io.copyFile(join(folder, 'x'), join(folder, 'y'));
  expect([io.readText(join(folder, 'y')), io.fileSize(join(folder, 'y'))]).toEqual(['é\ntwo\nthree', 12]);
  expect(new Set(Array.from({ length: 1000 }, () => io.temporaryName(folder))).size).toBe(1000);
});

test('walk is sorted, follows no link, and can skip a folder', () => {
  const folder = scratchFolder({ 'b/2': '', 'b/1': '', a: '', 'skipped/x': '' });
  symlinkSync('.', join(folder, 'loop'));
  const entries = [...io.walk(folder, ({ path }) => path !== 'skipped')];
  expect(entries.map(({ path, type }) => `${type} ${path}`)).toEqual([
    'file a',
    'folder b',
    'file b/1',
    'file b/2',
    'link loop',
    'folder skipped',
  ]);
});

test('transfer copies and shows every byte, across chunk boundaries', async () => {
  for (const size of [0, 1, 1 << 20, (3 << 20) + 17]) {
    const bytes = Buffer.alloc(size, 'abcdefg');
    const [path, seen] = [fileHolding(bytes), []];
    expect(await io.transfer(path, { to: `${path}.copy`, onChunk: (chunk) => seen.push(Buffer.from(chunk)) })).toBe(
      size,
    );
    expect([Buffer.concat(seen).equals(bytes), io.readBytes(`${path}.copy`).equals(bytes)]).toEqual([true, true]);
  }
});

test('an uncached copy is exact and keeps its mode, whether or not it ends on a block', async () => {
  for (const size of [32 << 20, (33 << 20) + 17]) {
    const bytes = Buffer.alloc(size, 'abcdefg');
    const path = fileHolding(bytes);
    expect(await io.transfer(path, { to: `${path}.copy`, mode: 0o400, uncached: true })).toBe(size);
    expect([io.readBytes(`${path}.copy`).equals(bytes), statSync(`${path}.copy`).mode & 0o777]).toEqual([true, 0o400]);
  }
});

describe('atomic saves', () => {
  test('a new file follows the umask, and an old one keeps its mode', () => {
    const old = fileHolding('old');
    chmodSync(old, 0o640);
    io.writeFile(`${old}.plain`, '');
    io.saveAtomically(old, 'new');
    io.saveAtomically(`${old}.new`, 'new');
    expect([io.readText(old), statSync(old).mode & 0o777]).toEqual(['new', 0o640]);
    expect(statSync(`${old}.new`).mode).toBe(statSync(`${old}.plain`).mode);
  });

  test('a reader of the old file is not disturbed, and a failure leaves no temporary file', () => {
    const folder = scratchFolder({ file: 'old', 'taken/x': '' });
    using reader = io.openRead(join(folder, 'file'));
    io.saveAtomically(join(folder, 'file'), 'new');
    expect(readSome(reader, 9)).toBe('old');
    expect(() => io.saveAtomically(join(folder, 'taken'), 'x')).toThrow();
    expect(readdirSync(folder).sort()).toEqual(['file', 'taken']);
  });

  test('a link to a folder is itself replaced', () => {
    const folder = scratchFolder({ 'one/x': '', 'two/x': '' });
    for (const target of ['one', 'two']) expect(io.swapSymlink(target, join(folder, 'link'))).toBe(true);
    expect([readlinkSync(join(folder, 'link')), readdirSync(join(folder, 'one'))]).toEqual(['two', ['x']]);
  });
});

describe('the six openers', () => {
  test.for([
    ['openReadWrite', io.openReadWrite, 'XYcdef', 2],
    ['openWrite', io.openWrite, 'XY', 2],
    ['openWriteRead', io.openWriteRead, 'XY', 2],
    ['openAppend', io.openAppend, 'abcdefXY', 8],
    ['openAppendRead', io.openAppendRead, 'abcdefXY', 8],
  ])('%s writes where its mode says', ([, open, content, offset]) => {
    const path = fileHolding('abcdef');
    using file = open(path);
    file.write('XY');
    expect([io.readText(path), file.tell()]).toEqual([content, offset]);
  });

  test('seek and tell move reads and writes, but not appends', () => {
    using file = io.openAppendRead(fileHolding('abcdef'));
    expect(readSome(file, 2)).toBe('ab');
    expect([file.seek(1, 'current'), readSome(file, 1), file.seek(-1, 'end'), readSome(file, 9)]).toEqual([
      3,
      'd',
      5,
      'f',
    ]);
    file.seek(0);
    file.write('!');
    expect(io.readText(file.path)).toBe('abcdef!');
    expect(() => file.seek(-1)).toThrow(RangeError);
  });

  test('r and r+ need the file, and `using` closes it', () => {
    const path = fileHolding('a');
    for (const open of [io.openRead, io.openReadWrite]) expect(() => open(`${path}.absent`)).toThrow(/ENOENT/);
    const closed = (() => {
      using file = io.openRead(path);
      return file;
    })();
    expect(() => closed.size()).toThrow(/closed/);
  });

  test('an impossible read or write does not compile', () => {
    const project = resolve(import.meta.dirname, '../..');
    const calls = { read: 'read(new Uint8Array(1))', write: "write('x')" };
    const openers = ['openRead', 'openReadWrite', 'openWrite', 'openWriteRead', 'openAppend', 'openAppendRead'];
    const lines = openers.flatMap((opener) => Object.values(calls).map((call) => `io.${opener}('f').${call};`));
    const folder = scratchFolder({
      'use.mts': [`import * as io from '${project}/src/fileio/open.ts';`, ...lines].join('\n'),
      'tsconfig.json': JSON.stringify({
        extends: join(project, 'tsconfig.json'),
        compilerOptions: {
          noEmit: true,
          emitDeclarationOnly: false,
          rootDir: '/',
          typeRoots: [join(project, 'node_modules/@types')],
        },
        include: ['use.mts'],
      }),
    });
    const { stdout } = spawnSync(process.execPath, [join(project, 'node_modules/typescript/bin/tsc')], {
      cwd: folder,
      encoding: 'utf8',
    });
    const refused = [...stdout.matchAll(/use\.mts\((\d+),/g)].map(([, line]) => lines[line - 2]);
    expect(refused).toEqual([
      `io.openRead('f').${calls.write};`,
      `io.openWrite('f').${calls.read};`,
      `io.openAppend('f').${calls.read};`,
    ]);
  });
});
