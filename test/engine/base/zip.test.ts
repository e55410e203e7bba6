import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listZipFile, readZip, zipFileChunks } from '../../../src/engine/base/zip.ts';
import { scratchFolder } from '../../support/folders.ts';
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

test.each([
  ['cp850', { '5481722e6f626a': 'Tür.obj', '477294e1652f4b816368652e706e67': 'Größe/Küche.png' }],
  ['cp437', { '436883746561752e666278': 'Château.fbx' }],
  ['cp850', { '996c2e706e67': 'Öl.png' }],
  ['cp1252', { '5374fc686c652f636166e92e6f626a': 'Stühle/café.obj' }],
  ['shift_jis', { '8365835883672f955c2e6f626a': 'テスト/表.obj', '96d894a02e706e67': '木箱.png' }],
  ['shift_jis', { '88d68e712e666278': '椅子.fbx' }],
  ['gbk', { c4becfe42e6f626a: '木箱.obj' }],
  ['gbk', { c4a3d0cd2fccf9cdbc2e706e67: '模型/贴图.png' }],
  ['euc_kr', { b3aab9ab20bbf3c0da2e6f626a: '나무 상자.obj' }],
  ['cp866', { '91e2e3ab2e6f626a': 'Стул.obj', e2a5aae1e2e3e0eb2fa4a5e0a5a2ae2e706e67: 'текстуры/дерево.png' }],
  ['cp1251', { d1f2eeeb20e820f1f2f3ebfcff2e6f626a: 'Стол и стулья.obj' }],
  ['big5', { b64bb9cf2faee0a46c2e706e67: '貼圖/桌子.png' }],
])('reads names in %s without being told', (_, names) => {
  const files = Object.fromEntries(Object.keys(names).map((hex) => [hex, '']));
  const archive = zipFile(files, { spell: (hex) => Buffer.from(hex, 'hex') });
  expect([...readZip(archive, 'a.zip').keys()]).toEqual(Object.values(names));
});

async function fromDisk(archive, encoding) {
  const location = join(scratchFolder({ 'a.zip': archive }), 'a.zip');
  const files = {};
  for (const record of listZipFile(location, 'a.zip', encoding)) {
    const chunks = [];
    for await (const chunk of zipFileChunks(location, 'a.zip', record)) chunks.push(chunk);
    files[record.name] = Buffer.concat(chunks).toString();
  }
  return files;
}

test.each([false, true])('streams small and large files from the disk (ZIP64: %s)', async (zip64) => {
  const files = { small: 'one', empty: '', large: '0123456789'.repeat(300_000) };
  expect(await fromDisk(zipFile(files, { zip64 }))).toEqual(files);
});

test('takes the code page that it is given', async () => {
  const archive = zipFile({ a: 'x' }, { spell: () => Buffer.from('a3f364bf', 'hex') });
  expect(await fromDisk(archive, 'windows-1250')).toEqual({ Łódż: 'x' });
});

test('a stream notices a wrong checksum, and more content than was stated', async () => {
  const archive = zipFile({ a: 'content' });
  archive[archive.indexOf('PK\x01\x02', 0, 'latin1') + 16] ^= 1;
  await expect(fromDisk(archive)).rejects.toThrow(/damaged archive/);
  await expect(fromDisk(zipFile({ a: Buffer.alloc(9e6) }, { statedSize: 2e6 }))).rejects.toThrow(/damaged archive/);
});
