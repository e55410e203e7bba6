import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folderPeer } from '../../../src/repo/sync/folder-peer.ts';
import { httpPeer } from '../../../src/repo/sync/http-peer.ts';
import { encodeMessage } from '../../../src/repo/sync/wire.ts';
import { BACK_ENDS, person } from '../../support/clones.ts';
import { sha256 } from '../../support/disk.ts';

const path = 'prop/crate';
const file = { path: 'a.txt', at: 'v0001/a.txt', size: 3, sha256: sha256('one'), executable: false };
const version = {
  id: 'a'.repeat(32),
  kind: 'other',
  author: 'x',
  time: '2026-01-01T00:00:00Z',
  files: [file],
  emptyFolders: [],
  references: [],
};
const commit = (changes, outer) => [
  'commit',
  { path, ids: ['x'], highest: 2, number: 2, user: 'x', version: { ...version, ...changes }, ...outer },
];
const read = (at, length = 1) => ['read', { path, ranges: [{ at, offset: 0, length }] }];
const write = (piece, bytes = '') => [
  'write',
  { path, pieces: [{ sha256: sha256('x'), offset: 0, length: 1, ...piece }], bytes: Buffer.from(bytes) },
];
const merge = (fields) => [
  'merge',
  { path, fields, previews: {}, log: [], sender: { key: '0'.repeat(16), isRecorded: true } },
];

const REFUSED = {
  'a file above the version': commit({ files: [{ ...file, path: '../a.txt' }] }),
  'an absolute file': commit({ files: [{ ...file, path: '/a.txt' }] }),
  'a file twice': commit({ files: [file, file] }),
  'a file that is also a folder': commit({ files: [file, { ...file, path: 'a.txt/b' }] }),
  'a folder above the version': commit({ emptyFolders: ['../up'] }),
  'a wrong size': commit({ files: [{ ...file, size: 4 }] }),
  'content that never came': commit({ files: [{ ...file, sha256: sha256('two') }] }),
  'a number that is taken': commit({}, { number: 1 }),
  'a number past the limit': commit({}, { number: 999_999_999 }),
  'an asset above the repository': commit({}, { path: '../crate' }),
  'an asset in a hidden folder': commit({}, { path: '.hooks/crate' }),
  'an asset inside another': commit({}, { path: 'prop/crate/v0001/inner' }),
  'a name that no URI can hold': commit({}, { path: 'prop/a#b' }),
  'reading above the asset': read('../../.repo_root'),
  'reading a record': read('.metadata/asset.json'),
  'reading a file that is linked in place': [
    'read',
    { path: 'prop/far', ranges: [{ at: 'v0001/a.txt', offset: 0, length: 1 }] },
  ],
  'reading past the end': read('v0001/a.txt', 4),
  'reading too much': read('v0001/a.txt', 1 << 30),
  'copying from outside the stores': write({ from: { at: '.asset', offset: 0 } }),
  'writing past the end': write({ offset: 1e12 }, 'x'),
  'fewer bytes than announced': write({ length: 2 }, 'x'),
  'more than the disk holds': [
    'want',
    { path, files: [{ ...file, sha256: sha256('x'), size: 1e15 }], arePictures: false },
  ],
  'one number for two versions': [
    'reconcile',
    {
      path,
      ids: ['x'],
      numbers: { ['a'.repeat(32)]: 5, ['b'.repeat(32)]: 5 },
      highest: 5,
      yields: 'sender',
      user: 'x',
    },
  ],
};

describe.each(Object.entries(BACK_ENDS))('with %s', (name, locate) => {
  test('bad requests are refused or ignored, and change nothing', async () => {
    const hub = person();
    await hub.publish('one');
    await hub.publish('far', 'prop/far', { linkInPlace: true });
    const peer = name === 'HTTP' ? httpPeer(await locate(hub)) : folderPeer({ ...hub, task: {} });
    const [id] = Object.keys((await peer.call('describe', { path })).asset.versions);
    const before = hub.state();
    for (const [what, call] of Object.entries(REFUSED)) {
      await expect(peer.call(...call), what).rejects.toMatchObject({
        name: 'SqError',
        message: expect.not.stringMatching(/unexpected/i),
      });
    }
    const field = (value) => ({ value, history: [['1'.repeat(16), value]] });
    const names = [
      'pin:../UP',
      'pin:LATEST',
      'pin:DATA',
      'keyword:A\nB',
      'metadata:A=B',
      'metadata:constructor',
      'notes:../x',
      'notes:constructor',
      'future:x',
    ];
    expect(await peer.call(...merge(Object.fromEntries(names.map((name) => [name, field(id)]))))).toEqual({
      changed: [],
      conflicts: [],
    });
    expect(hub.state()).toEqual(before);

    // The same request in good form is taken, and a place that it names for a file is not.
    const elsewhere = { original: join(hub.sq.folder, 'source/a.txt'), object: '../x' };
    await peer.call(...commit({ files: [{ ...file, ...elsewhere }], sources: [hub.sq.folder] }));
    expect(hub.texts()).toEqual({ 1: 'one', 2: 'one' });
    await hub.expectSound();
  });
});

test.for([
  [
    'a path that leaves the repository',
    200,
    encodeMessage({ protocol: 1, name: '../up', paths: ['../out'] }),
    /list\.paths/,
  ],
  ['a newer protocol', 200, encodeMessage({ protocol: 2, name: 'x' }), /version 2 of the protocol/],
  ['a web page', 200, '<html>', /cannot be used/],
  ['a redirect', 302, '', /HTTP 302/],
  ['the token', 401, JSON.stringify({ error: { code: 'unauthorized', message: 'Bad s3cret.' } }), /Bad …\./],
])('a server that answers with %s gets a clear error', async ([, status, body, message]) => {
  const server = createServer((_, response) => response.writeHead(status, { location: '/elsewhere' }).end(body));
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => server.close());
  const ana = person();
  const cloned = ana.clone(`http://127.0.0.1:${server.address().port}`, { directory: undefined, token: 's3cret' });
  await expect(cloned).rejects.toThrow(message);
  expect(readdirSync(ana.sq.root).filter((name) => !['home', 'work'].includes(name))).toEqual([]);
});
