import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { crc32, inflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { zipItem, zipStream } from '../../src/server/zip-stream.ts';
import { noise } from '../support/clones.ts';
import { scratchFolder } from '../support/folders.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** As a streaming reader does: front to back, without the directory. It needs deflate to find where an entry ends. */
function readAsStream(zip) {
  const files = {};
  for (let at = 0; zip.readUInt32LE(at) === 0x04034b50; ) {
    const [flags, method, nameLength, extraLength] = [6, 8, 26, 28].map((field) => zip.readUInt16LE(at + field));
    const name = zip.toString('utf8', at + 30, at + 30 + nameLength);
    const statedSize = zip.readUInt32LE(at + 18);
    at += 30 + nameLength + extraLength;
    if (!(flags & 8)) {
      files[name] = zip.subarray(at, at + statedSize);
      at += statedSize;
      continue;
    }
    expect(method, `${name} has a descriptor, so it must be deflated`).toBe(8);
    const { buffer: content, engine } = inflateRawSync(zip.subarray(at), { info: true });
    at += engine.bytesWritten;
    const descriptor = [0, 4, 8, 12].map((field) => zip.readUInt32LE(at + field));
    expect(descriptor).toEqual([0x08074b50, crc32(content), engine.bytesWritten, content.length]);
    files[name] = content;
    at += 16;
  }
  return files;
}

const LIST = `
import hashlib, json, sys, zipfile
with zipfile.ZipFile(sys.argv[1]) as z:
    print(json.dumps({i.filename: [hashlib.sha256(z.read(i)).hexdigest(), oct(i.external_attr >> 16)] for i in z.infolist()}))`;
const hasPython = spawnSync('python3', ['--version']).status === 0;

/** By the directory, with Python's reader, which checks every checksum. */
function readWithPython(zip) {
  const file = join(scratchFolder(), 'a.zip');
  writeFileSync(file, zip);
  const { stdout, stderr } = spawnSync('python3', ['-c', LIST, file], { encoding: 'utf8', maxBuffer: 1 << 26 });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

// Around the sizes of a deflate block and of one read.
const FILES = Object.fromEntries(
  [0, 1, 65_534, 65_535, 65_536, 131_070, 1 << 20, 2_500_000].map((size) => [`Größe ${size}`, noise(size, size % 256)]),
);

async function served() {
  const sq = user(Object.fromEntries(Object.entries(FILES).map(([name, bytes]) => [`crate/${name}`, bytes])));
  mkdirSync(join(sq.folder, 'crate/empty'));
  chmodSync(join(sq.folder, 'crate/Größe 1'), 0o755);
  const { path } = sq.publish('crate');
  const { call } = await serve(sq);
  return { path, zip: (query, method = 'GET') => call(method, '/api/v1/zip', { query: { uri: 'crate', ...query } }) };
}

test('a zip can be unpacked as it arrives, and its length is known before', async () => {
  const { zip } = await served();
  const { body, headers } = await zip();
  const files = readAsStream(body);
  expect(Object.keys(files)).toHaveLength(Object.keys(FILES).length + 1);
  expect(files['crate_v0001/empty/']).toHaveLength(0);
  for (const [name, bytes] of Object.entries(FILES)) expect(sha256(files[`crate_v0001/${name}`])).toBe(sha256(bytes));
  expect(headers['content-length']).toBe(String(body.length));
  expect(await zip({}, 'HEAD')).toMatchObject({ status: 200, headers: { 'content-length': String(body.length) } });
});

test.skipIf(!hasPython)('another reader finds the same files and modes in the directory', async () => {
  const listed = readWithPython((await (await served()).zip()).body);
  for (const [name, bytes] of Object.entries(FILES)) {
    expect(listed[`crate_v0001/${name}`]).toEqual([sha256(bytes), name === 'Größe 1' ? '0o100755' : '0o100644']);
  }
  expect(listed['crate_v0001/empty/'][1]).toBe('0o40755');
});

test.skipIf(!hasPython)('more than 65,535 files get the ZIP64 ending', async () => {
  const items = Array.from({ length: 65_540 }, (_, n) => zipItem(String(n)));
  const { length, chunks } = zipStream(items, new Date());
  const zip = await buffer(chunks);
  expect([zip.length, zip.includes('PK\x06\x06')]).toEqual([length, true]);
  expect(Object.keys(readWithPython(zip))).toHaveLength(items.length);
});

test.for([2, 4])('a file of three bytes that should have %d ends the zip with an error', async (size) => {
  const { chunks } = zipStream([{ ...zipItem('a', Buffer.from('abc')), size }], new Date());
  await expect(buffer(chunks)).rejects.toThrow(/no longer has the size/);
});

test('files that were saved into the version by hand are counted, and named on request', async () => {
  const { path, zip } = await served();
  const clean = await zip({ note: 'true' });
  expect([clean.headers['sq-left-out'], readAsStream(clean.body)['LEFT-OUT.txt']]).toEqual([undefined, undefined]);
  writeFileSync(join(path, 'paint-over.png'), 'by hand');
  const plain = await zip();
  expect([plain.headers['sq-left-out'], plain.body.equals(clean.body)]).toEqual(['1', true]);
  expect(String(readAsStream((await zip({ note: 'true' })).body)['LEFT-OUT.txt'])).toMatch(/by hand.*paint-over\.png/s);
});
