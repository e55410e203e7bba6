import { appendFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pushGate } from '../../../src/checkin/rules/push-gate.ts';
import { claimAsset, readClaim, releaseAsset, shownClaim } from '../../../src/repo/claim.ts';
import { readPins, setPin } from '../../../src/repo/pin.ts';
import { readLog } from '../../../src/repo/records/log.ts';
import { claim, release } from '../../../src/repo/sync/claims.ts';
import { BACK_ENDS, person, team, using } from '../../support/clones.ts';
import { serve } from '../../support/server.ts';
import { checkedOut } from '../../support/working-copies.ts';

test("locks and pushes go by the token's name, though all accounts have one name", async () => {
  const [hub, ana, ben] = [person(), person(), person()];
  await hub.publish('one');
  const tokenOf = (name) => hub.sq.json('token', 'create', name, '--role', 'publish').token;
  const tokens = [tokenOf('ana'), tokenOf('ben')];
  const remote = `${(await serve(hub.sq, '--require-token')).url}/library`;
  for (const [at, each] of [ana, ben].entries()) await each.clone(remote, { token: tokens[at] });

  const anas = await checkedOut(ana, 'work', 'crate', { lock: true });
  expect(readClaim(hub.asset()).user).toBe('ana');
  await expect(claim(ben.workspace, ben.asset())).rejects.toThrow(/locked by ana/);
  await expect(release(ben.workspace, ben.asset(), { force: true })).rejects.toThrow(/admin/);
  await ben.pull();
  expect(ben.sq.json('show', 'crate').lock).toMatchObject({ user: 'ana', remote });
  expect((await ben.publish('ben')).warnings).toEqual([expect.stringMatching(/ana has had .* locked/)]);
  expect((await ben.push()).failures[0].message).toMatch(/locked by ana/);

  await anas.publish({ keywords: ['oak'] });
  expect((await ana.push()).failures).toEqual([]);
  const logged = readLog(hub.asset()).filter(({ user }) => user === 'ana');
  expect(logged.map(({ text }) => text.split(',')[0])).toEqual([
    'Locked the asset',
    'Pushed v0002',
    'Pushed edits of keyword:OAK',
  ]);
  expect(ana.sq.json('unlock', 'crate')).toMatchObject({ heldBy: 'ana', remote });
  expect((await ben.pull()).superseded).toMatchObject([{ lacks: { author: 'ana' } }]);
  expect(shownClaim(ben.asset())).toBeNull();

  await hub.edit(claimAsset);
  expect((await ben.push()).failures[0].message).toMatch(/locked by/);
});

test('a lock that the origin has not heard of, or has lifted, is said to be so', async () => {
  const { hub, ana } = await team();
  await hub.publish('two');
  expect((await claim(ana.workspace, ana.asset())).warnings).toEqual([expect.stringMatching(/has a newer version/)]);
  await hub.edit(releaseAsset, true);
  expect((await ana.pull()).warnings).toEqual([expect.stringMatching(/has been lifted/)]);
  expect(readClaim(ana.asset())).toBeUndefined();
  renameSync(hub.library, `${hub.library}-away`);
  const warnings = [expect.stringMatching(/locked only in this clone/)];
  expect(await claim(ana.workspace, ana.asset())).toMatchObject({ remote: null, warnings });
});

describe.each(Object.entries(BACK_ENDS))('the rules, over %s', (_, locate) => {
  const TWO_TRIANGLES = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3\nf 2 4 3\n';

  test('check versions and pins in a new repository, and not where that is switched off', async () => {
    const { hub, ana } = await team(locate);
    const settings = join(hub.library, '.repo_root');
    const rules = [
      'max_triangles = 1',
      'require_notes = yes',
      'required_keywords = oak',
      'no_missing_references = yes',
    ];
    appendFileSync(settings, `[rules]\n${rules.join('\n')}\npin_pattern = final\n`);
    const push = async () =>
      (await ana.push({ gate: pushGate(ana.workspace, {}) })).failures.map((each) => each.message);

    await ana.publish({ 'heavy.obj': TWO_TRIANGLES, 'm.mtl': 'newmtl m\nmap_Kd gone.png\n' });
    await ana.publish('three', undefined, { notes: 'fixed', keywords: ['oak'] });
    await ana.publish(using(3), 'prop/user', { notes: 'uses it', keywords: ['oak'], pins: ['final'] });
    await ana.publish('bare', 'prop/unlabelled');
    const [heavy, unlabelled, ...others] = await push();
    for (const rule of ['max_triangles', 'require_notes', 'no_missing_references']) expect(heavy).toContain(rule);
    expect([unlabelled, others]).toEqual([expect.stringContaining('required_keywords'), []]);
    expect([hub.texts(), hub.paths()]).toEqual([{ 1: 'one', 3: 'three' }, ['prop/crate', 'prop/user']]);

    await ana.edit(setPin, 'WIP', 3);
    await ana.edit(setPin, 'FINAL', 3);
    expect((await push())[0]).toContain('pin_pattern');
    expect(readPins(hub.asset())).toEqual({ FINAL: 3, LATEST: 3 });

    writeFileSync(settings, readFileSync(settings, 'utf8').replace('check_pushes = yes', ''));
    expect(await push()).toEqual([]);
    await hub.expectSound();
  });
});
