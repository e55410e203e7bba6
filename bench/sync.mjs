// Pushes a 1 GiB file, inserts 1 MiB into it, and counts every byte that the next push puts on the wire, both ways.
import { spawn } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { measure, measureSq, report, SQ, scratch } from './measure.mjs';

const MIB = 1 << 20;
const SIZE = 1024 * MIB;
/** On no boundary that a fixed block size could profit from. */
const INSERT_AT = 400 * MIB + 12_345;

const folder = scratch('sync');
const [artist, hub, file] = ['artist', 'hub', 'cache.bin'].map((name) => join(folder, name));

/** The same noise each time, with `inserted` at INSERT_AT. */
function writeNoise(inserted) {
  const cipher = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
  const output = openSync(file, 'w');
  for (let offset = 0; offset < SIZE; offset += MIB) {
    const [block, cut] = [cipher.update(Buffer.alloc(MIB)), INSERT_AT - offset];
    const parts = cut >= 0 && cut < MIB ? [block.subarray(0, cut), inserted, block.subarray(cut)] : [block];
    for (const part of parts) writeFileSync(output, part);
  }
  closeSync(output);
}

/** A relay in front of the server, which counts what passes. */
async function startRelay(port) {
  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ port, host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      from
        .on('data', (chunk) => (relay.bytes += chunk.length))
        .on('error', () => to.destroy())
        .pipe(to);
    }
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  return relay;
}

await measureSq(hub, ['make-repo', '-d', join(hub, 'library')]);
const server = spawn(process.execPath, [SQ, 'serve', '--json', '--port', '0'], {
  env: { ...process.env, SQ_HOME: hub },
});
try {
  const [announced] = await once(server.stdout, 'data');
  const relay = await startRelay(new URL(JSON.parse(announced).url).port);
  const publishAndPush = async (inserted) => {
    writeNoise(inserted);
    await measureSq(artist, ['publish', file, '-u', '/other/cache', '--preview', 'none']);
    relay.bytes = 0;
    const run = await measureSq(artist, ['push', `http://127.0.0.1:${relay.address().port}`]);
    return { ...run, bytes: relay.bytes };
  };
  const first = await publishAndPush(Buffer.alloc(0));
  const second = await publishAndPush(
    createCipheriv('aes-128-ctr', Buffer.alloc(16, 1), Buffer.alloc(16)).update(Buffer.alloc(MIB)),
  );
  relay.close();
  await measure(['cmp', file, join(hub, 'library/other/cache/v0002/cache.bin')]);

  for (const [name, { bytes, seconds, megabytes }] of Object.entries({ first, second })) {
    console.log(
      `${name} push: ${bytes} bytes on the wire, ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB of memory`,
    );
  }
  report('push after inserting 1 MiB into 1 GiB, of the file', (100 * second.bytes) / SIZE, { atMost: 1, unit: '%' });
} finally {
  server.kill();
  await once(server, 'exit');
  rmSync(folder, { recursive: true, force: true });
}
