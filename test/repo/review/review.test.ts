import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openWorkspace } from '../../../src/index.ts';
import { recordFolder } from '../../../src/repo/asset.ts';
import { folderPeer } from '../../../src/repo/sync/folder-peer.ts';
import { Tally } from '../../../src/repo/sync/report.ts';
import { Transfer } from '../../../src/repo/sync/transfer.ts';
import { actingAs } from '../../../src/repo/user/author.ts';
import { BACK_ENDS, person, team } from '../../support/clones.ts';
import { writeTree } from '../../support/folders.ts';
import { crateHistory } from '../../support/packed-crate.ts';

const libraryOf = ({ sq }) => openWorkspace({ home: sq.home, directory: sq.folder });
const saidIn = async (who, uri) =>
  (await libraryOf(who).review(uri)).threads.map((thread) =>
    [thread, ...thread.replies].map(({ text, status }) => text ?? status),
  );
const ARROW = [
  {
    color: '#ff3b30',
    points: [
      [0.1, 0.2],
      [0.5, 1],
    ],
  },
];

test('the commands comment, answer, set a status and find it, and text stays text', async () => {
  const ana = person();
  await ana.publish('one');
  await ana.publish('other', 'prop/barrel', { metadata: { status: 'wip' } });
  const { sq } = ana;
  sq.write({ 'arrow.json': `\ufeff${JSON.stringify(ARROW)}` });
  const { remark } = sq.json('comment', 'crate', 'Too thin\r\n\u001b[2J größer', '--drawing', 'arrow.json');
  expect(remark).toMatchObject({ text: 'Too thin\n\u001b[2J größer', drawing: ARROW });
  sq.ok('comment', 'crate@1', '-m', 'On it', '--reply', remark.id.slice(0, 6), '--frame', 7);
  sq.ok('review', 'crate', '--for', 'maria');
  const shown = sq.ok('review', 'crate');
  expect(shown).toMatch(
    /crate@1: in review\n\n.*with a drawing\n {2}Too thin\n.*größer\n {4}.*frame 7\n {6}On it\n\n.*for maria/,
  );
  expect(shown).not.toContain('\u001b');
  expect(sq.ok('inbox', '--for', 'Maria')).toMatch(/Waiting for Maria\n.*crate@1 +in review/);

  expect(sq.ok('show', 'crate')).toMatch(/review +in review/);

  const library = libraryOf(ana);
  const found = async (query) => (await library.search(query)).hits.map(({ name }) => name);
  expect([await found('status:in-review'), await found('status:approved'), await found('status:wip')]).toEqual([
    ['crate'],
    [],
    ['barrel'],
  ]);
  await library.setStatus('crate', 'approved');
  expect((await library.search('status:approved')).hits).toMatchObject([{ name: 'crate', status: 'approved' }]);
  await ana.publish('two');
  expect(await found('status:approved')).toEqual([]);
});

test('what is malformed or too large is refused, and a damaged file hides only itself', async () => {
  const ana = person();
  await ana.publish('one');
  const library = libraryOf(ana);
  const stroke = (points, color = '#ffffff') => ({ drawing: [{ color, points }] });
  const refusals = [
    [' ', {}, /needs some text/],
    ['x'.repeat(10_001), {}, /up to 10000 characters/],
    [7, {}, /text of this comment/],
    ['x', { frame: 0 }, /whole number/],
    ['x', { replyTo: 'zz' }, /no comment "zz"/],
    ['x', stroke([[0, 0]], 'url(#a)'), /list of strokes/],
    ['x', stroke([[0, '1']]), /list of strokes/],
    ['x', stroke([[0, 1.5]]), /list of strokes/],
    ['x', { drawing: [null] }, /list of strokes/],
    ['x', stroke(Array(5001).fill([0, 0])), /5000 points/],
    ['x', { ...stroke([[0, 0]]), frame: 3 }, /no frame 3/],
  ];
  for (const [text, options, message] of refusals)
    await expect(library.comment('crate', text, options)).rejects.toThrow(message);
  await expect(library.setStatus('crate', 'done')).rejects.toThrow(/not one of/);

  const largest = await library.comment('crate', '\u0001'.repeat(10_000), stroke(Array(5000).fill([1 / 3, 2 / 3])));
  const { remark } = await library.comment('crate', 'soon damaged');
  await library.comment('crate', 'an answer', { replyTo: remark.id });
  writeFileSync(join(recordFolder(ana.asset(), 1), `review-${remark.id}.json`), '{"format": 1, "id');
  const { threads, warnings } = await library.review('crate');
  expect(threads).toMatchObject([largest.remark, { text: 'an answer' }]);
  expect(warnings).toEqual([expect.stringContaining(remark.id)]);
});

test('a status gates a pin and fires a hook', async () => {
  const ana = person();
  await ana.publish('one');
  writeTree(ana.library, { '.hooks/keep.sh': 'cat >> ../heard; echo >> ../heard\n' });
  const hooks = '[hooks]\nafter_status = sh .hooks/keep.sh\nafter_comment = sh .hooks/keep.sh\n';
  appendFileSync(join(ana.library, '.repo_root'), `[rules]\napproved_pins = final, Delivery\n${hooks}`);
  ana.sq.ok('trust', 'library', '--yes');
  const library = libraryOf(ana);
  await library.pin('crate', 'previs');
  await expect(library.pin('crate', 'delivery')).rejects.toThrow(
    /approved_pins: DELIVERY may point only at an approved/,
  );
  await expect(ana.publish('two', undefined, { pins: ['final'] })).rejects.toThrow(/approved_pins/);
  await actingAs('maria', () => library.setStatus('crate', 'approved', { text: '$(lovely)' }));
  expect(await library.pin('crate', 'final')).toMatchObject({ version: 1 });
  await library.comment('crate', 'Hm');
  expect((await library.setStatus('crate', 'changes-asked')).warnings).toEqual([
    expect.stringMatching(/FINAL still points/),
  ]);
  const ben = person();
  await ben.clone(ana.library);
  await actingAs('ben', () => libraryOf(ben).setStatus('crate', 'in-review'));
  ben.sq.ok('push', ana.library, { env: { SQ_HOME: ana.sq.home }, cwd: ben.library });
  const heard = readFileSync(join(ana.sq.home, 'heard'), 'utf8').split('\n').filter(Boolean);
  expect(heard.map((line) => JSON.parse(line))).toMatchObject([
    { event: 'after_status', user: 'maria', version: 1, status: 'approved', text: '$(lovely)' },
    { event: 'after_comment', text: 'Hm' },
    { event: 'after_status', status: 'changes-asked' },
    { event: 'after_status', status: 'in-review', author: 'ben' },
  ]);
});

test.each(Object.keys(BACK_ENDS))(
  'remarks merge through %s, and follow a version that is renumbered',
  async (backEnd) => {
    const { hub, ana, ben } = await team(BACK_ENDS[backEnd]);
    const [anas, bens] = [libraryOf(ana), libraryOf(ben)];
    const { remark } = await anas.comment('crate@1', 'question');
    await ana.push();
    await ben.pull();
    for (const [who, name] of [
      [ana, 'ana'],
      [ben, 'ben'],
    ]) {
      await who.publish(name);
      await libraryOf(who).comment('crate@2', `on the version by ${name}`, { drawing: ARROW });
      await libraryOf(who).comment('crate@1', name, { replyTo: remark.id });
    }
    // The approval is the later by the clock, but was given without knowing of the objection.
    await bens.setStatus('crate@1', 'changes-asked');
    await anas.setStatus('crate@1', 'approved');
    for (const step of [ana.push, ben.push, ana.pull, ben.pull])
      expect(await step()).toMatchObject({ conflicts: [], failures: [] });
    for (const who of [hub, ana, ben]) {
      expect(await saidIn(who, 'crate@1')).toEqual([['question', 'ana', 'ben'], ['changes-asked'], ['approved']]);
      expect([await saidIn(who, 'crate@2'), await saidIn(who, 'crate@3')]).toEqual([
        [['on the version by ana']],
        [['on the version by ben']],
      ]);
      expect((await libraryOf(who).review('crate@1')).status).toBe('changes-asked');
      await who.expectSound();
    }
    await anas.setStatus('crate@1', 'approved');
    await ana.push();
    expect((await libraryOf(hub).review('crate@1')).status).toBe('approved');
    expect((await ana.push()).assets).toEqual([]);
  },
);

test('a peer that knows no reviews gets all else, and the sender is told', async () => {
  const { hub, ana } = await team();
  await ana.publish('two');
  await libraryOf(ana).comment('crate', 'stays behind');
  const [sender, current] = [ana, hub].map(({ workspace, repository }) =>
    folderPeer({ workspace, repository, task: {} }),
  );
  const call = async (name, request) => {
    const answer = await current.call(name, request);
    delete answer.asset?.reviews;
    return answer;
  };
  const tally = new Tally('library', 'hub', 'sender');
  await new Transfer(sender, { location: 'hub', call }, { path: '', bare: false }, tally, {}).run();
  expect(tally.report).toMatchObject({ failures: [], warnings: [expect.stringMatching(/hub runs an older sq/)] });
  expect([hub.texts()[2], await saidIn(hub, 'crate')]).toEqual(['two', []]);
});

test('remarks follow their version through packing, the trash, a move and a copy', async () => {
  const ana = await crateHistory(3);
  const { sq } = ana;
  await libraryOf(ana).comment('crate@1', 'before');
  expect(await ana.pack()).toMatchObject({ versions: 2 });
  await libraryOf(ana).setStatus('crate@1', 'approved');
  expect(ana.packed()).toEqual([1, 2]);
  sq.ok('delete-version', 'crate@1');
  expect(readdirSync(join(ana.crate, '.trash', '.v0001')).filter((name) => name.startsWith('review-'))).toHaveLength(2);
  sq.ok('restore', 'crate@1');
  sq.ok('move', 'crate', 'library:/set#box');
  sq.ok('copy', 'box', 'library:/set#chest');
  for (const command of ['unpack', 'gc', 'repair']) sq.ok(command, 'library:');
  for (const uri of ['box@1', 'chest@1']) expect(await saidIn(ana, uri)).toEqual([['before'], ['approved']]);
});

test('an inbox holds what waits for its reader, until they have acted', async () => {
  const hub = person();
  const library = libraryOf(hub);
  const waiting = async () => {
    const all = [];
    for (const user of ['ana', 'ben', 'maria']) {
      for (const { what, version } of (await library.inbox({ user })).waiting) all.push(`${user}: ${what} ${version}`);
    }
    return all;
  };
  await actingAs('ana', () => hub.publish('one'));
  await actingAs('ana', () => library.setStatus('crate', 'in-review'));
  expect(await waiting()).toEqual(['ben: in-review 1', 'maria: in-review 1']);
  await actingAs('maria', () => library.setStatus('crate', 'changes-asked', { text: 'Taller' }));
  expect(await waiting()).toEqual(['ana: changes-asked 1']);
  await actingAs('ana', () => hub.publish('two', undefined, { notes: 'Taller now' }));
  expect(await waiting()).toEqual([]);
  const { remark } = await actingAs('ben', () => library.comment('crate', 'Why?'));
  expect(await waiting()).toEqual(['ana: comment 2']);
  await actingAs('ana', () => library.comment('crate', 'Because', { replyTo: remark.id }));
  await actingAs('ana', () => library.setStatus('crate', 'in-review', { reviewers: ['maria'] }));
  expect(await waiting()).toEqual(['ben: comment 2', 'maria: in-review 2']);
  await actingAs('maria', () => library.setStatus('crate', 'approved'));
  expect(await waiting()).toEqual([]);
  const { changes } = await library.inbox({ limit: 6 });
  expect(changes.map(({ author, what, text }) => `${author} ${what} ${text}`.trim())).toEqual([
    'maria approved',
    'ana in-review',
    'ana comment Because',
    'ben comment Why?',
    'ana published Taller now',
    'maria changes-asked Taller',
  ]);
  await actingAs('Acme', () => library.comment('crate', 'One more thing'));
  expect(await waiting()).toEqual(['ana: comment 2', 'maria: comment 2']);
});
