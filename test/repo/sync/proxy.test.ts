import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { editKeywords } from '../../../src/repo/records/annotations.ts';
import { BACK_ENDS, noise, team } from '../../support/clones.ts';

/** A team whose hub is behind a proxy. `proxy.meddle` may answer in its place, and `forward` asks the hub. */
async function behindProxy() {
  const proxy = { meddle: undefined, operations: [] };
  const people = await team(async (hub) => {
    const { port } = new URL(await BACK_ENDS.HTTP(hub));
    const server = createServer((asked, reply) => {
      const options = { host: '127.0.0.1', port, method: asked.method, path: asked.url };
      const headers = { ...asked.headers, host: `127.0.0.1:${port}` };
      const forward = () => new Promise((done) => asked.pipe(request({ ...options, headers }, done)));
      const pass = async () => {
        const answer = await forward();
        answer.pipe(reply.writeHead(answer.statusCode, answer.headers));
      };
      // `Retry-After` spares the test the pauses.
      const refuse = (status, headers = { 'retry-after': 0 }) =>
        reply.writeHead(status, headers).end('<html>No</html>');
      const operation = /sync\/(\w+)/.exec(asked.url)[1];
      proxy.operations.push(operation);
      (proxy.meddle ?? pass)({ operation, asked, forward, pass, refuse });
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    return `http://127.0.0.1:${server.address().port}/library`;
  });
  proxy.operations.length = 0;
  return { ...people, proxy };
}

test('a push and a pull go on when every request is carried out, but its first answer is lost', async () => {
  const { hub, ana, ben, proxy } = await behindProxy();
  await hub.publish('theirs');
  await ana.publish({ 'a.txt': 'ours', 'big.bin': noise(100_000) });
  await ana.edit(editKeywords, { add: ['oak'] });
  proxy.meddle = async ({ forward, pass, refuse }) => {
    const count = proxy.operations.length;
    if (count % 2 === 0) return pass();
    await (await forward()).toArray();
    refuse([502, 503, 504][count % 3]);
  };
  expect(await ana.push()).toMatchObject({ failures: [], conflicts: [], renumbered: [{ from: 2, to: 3 }] });
  expect(proxy.operations).toEqual(expect.arrayContaining(['reconcile', 'want', 'write', 'commit', 'merge']));
  expect(await ben.pull()).toMatchObject({ failures: [], conflicts: [] });
  expect(hub.texts()).toEqual({ 1: 'one', 2: 'theirs', 3: 'ours' });
  expect(hub.state()['prop/crate'].keywords).toEqual(['OAK']);
  expect(ben.state()).toEqual(hub.state());
  await hub.expectSound();
});

test('a push outlasts a 502 with no Retry-After, and connections that are cut', async () => {
  const { hub, ana, proxy } = await behindProxy();
  await ana.publish('two');
  const troubles = [({ refuse }) => refuse(502, {}), ({ asked }) => asked.socket.destroy()];
  proxy.meddle = (call) => ((call.operation === 'write' && troubles.shift()) || call.pass)(call);
  expect((await ana.push()).failures).toEqual([]);
  expect([troubles, hub.texts()]).toEqual([[], { 1: 'one', 2: 'two' }]);
});

test('a proxy that keeps failing is named after six tries, and a wrong address after one', async () => {
  const { ana, proxy } = await behindProxy();
  proxy.meddle = ({ refuse }) => refuse(502);
  await expect(ana.push()).rejects.toThrow(/proxy .* no answer from sq serve \(HTTP 502\)/);
  expect(proxy.operations).toHaveLength(6);
  proxy.meddle = ({ refuse }) => refuse(404);
  await expect(ana.push()).rejects.toThrow(/Check the address/);
  expect(proxy.operations).toHaveLength(7);
});

test("a 413 names the proxy's limit, and smaller assets still travel", async () => {
  const { hub, ana, proxy } = await behindProxy();
  await ana.publish({ 'big.bin': noise(6_000_000) }, 'prop/big');
  await ana.publish('small', 'prop/small');
  // As nginx does by default: it answers without waiting for the body.
  proxy.meddle = ({ asked, pass, refuse }) => (asked.headers['content-length'] > 1 << 20 ? refuse(413, {}) : pass());
  const { failures } = await ana.push();
  expect(failures).toEqual([
    { uri: 'library:/prop#big', message: expect.stringMatching(/proxy .* 6(\.0)? MB .*client_max_body_size/) },
  ]);
  expect(hub.paths()).toEqual(['prop/crate', 'prop/small']);
  proxy.meddle = undefined;
  expect((await ana.push()).failures).toEqual([]);
  expect(hub.paths()).toContain('prop/big');
});
