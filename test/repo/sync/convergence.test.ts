import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listVersions } from '../../../src/repo/asset.ts';
import { setPin } from '../../../src/repo/pin.ts';
import { editKeywords, editMetadata, editNotes } from '../../../src/repo/records/annotations.ts';
import { EMPTY, edited, mergeField } from '../../../src/repo/sync/merge-field.ts';
import { agreeNumbers } from '../../../src/repo/sync/numbering.ts';
import { team, using } from '../../support/clones.ts';

const who = fc.nat(2);
const ACTIONS = ['publish', 'publish', 'use', 'tag', 'untag', 'set', 'pin', 'note', 'push', 'pull', 'pull'];
const script = fc.array(fc.tuple(fc.constantFrom(...ACTIONS), who, fc.nat(1)), { minLength: 25, maxLength: 25 });

test('three clones converge, with every version, note and reference kept', async () => {
  const property = fc.asyncProperty(script, async (steps) => {
    const { hub, ana, ben } = await team();
    const people = [hub, ana, ben];
    const [published, noted, meant] = [['one'], [], {}];
    for (const [step, [action, index, choice]] of steps.entries()) {
      const [me, other] = [people[index], people[(index + 1 + choice) % 3]];
      const latest = listVersions(me.asset()).at(-1);
      if (action === 'publish') await me.publish(published[published.push(`text ${step}`) - 1]);
      if (action === 'use') await me.publish({ ...using(latest), 'a.txt': `user ${step}` }, 'set/room');
      if (action === 'use') meant[`user ${step}`] = me.texts()[latest];
      if (action === 'tag') await me.edit(editKeywords, { add: [`k${choice}`] });
      if (action === 'untag') await me.edit(editKeywords, { remove: [`k${choice}`] });
      if (action === 'set') await me.edit(editMetadata, { set: { [`m${choice}`]: `${step}` } });
      if (action === 'pin') await me.edit(setPin, `p${choice}`, latest);
      if (action === 'note') await me.edit(editNotes, noted[noted.push(`note ${step}`) - 1]);
      if (action in me && action !== 'publish')
        expect((await me[action]({ remote: other.library })).failures).toEqual([]);
    }
    // One gathers from the others, deciding any conflict, and they fetch the outcome.
    for (const other of [ana, ben]) await hub.pull({ remote: other.library, prefer: 'local' });
    for (const other of [ana, ben]) expect(await other.pull()).toMatchObject({ conflicts: [], failures: [] });

    const state = hub.state();
    for (const other of [ana, ben]) expect(other.state()).toEqual(state);
    expect(Object.values(hub.texts()).sort()).toEqual(published.sort());
    expect(state['prop/crate'].notes.split('\n').filter(Boolean).sort()).toEqual(noted.sort());
    const users = (state['set/room']?.versions ?? []).map(({ files, uses }) => [
      files['a.txt'],
      hub.texts()[uses[0].split('@')[1]],
    ]);
    expect(Object.fromEntries(users)).toEqual(meant);
    for (const each of people) await each.expectSound();
  });
  await fc.assert(property, { seed: 7, numRuns: 8, endOnFailure: true });
});

test('numbers stay distinct, never fall, and agree after one round among any number of clones', () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(4), fc.nat(4), fc.boolean()), { maxLength: 60 }), (steps) => {
    const clones = Array.from({ length: 5 }, () => ({}));
    const take = (to, from, senderYields) => {
      const [firm, yielding] = senderYields ? [clones[to], clones[from]] : [clones[from], clones[to]];
      const agreed = agreeNumbers(firm, yielding, 0);
      expect(new Set(Object.values(agreed)).size).toBe(Object.keys({ ...firm, ...yielding }).length);
      expect([firm, yielding].flatMap(Object.entries).filter(([id, number]) => agreed[id] < number)).toEqual([]);
      clones[to] = agreed;
    };
    for (const [step, [to, from, senderYields]] of steps.entries()) {
      if (to === from || step % 2) clones[to][`id${step}`] = Math.max(0, ...Object.values(clones[to])) + 1;
      else take(to, from, senderYields);
    }
    for (let other = 1; other < 5; other++) take(0, other, false);
    for (let other = 1; other < 5; other++) take(other, 0, false);
    for (const clone of clones) expect(clone).toEqual(clones[0]);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

const RULES = { sender: { key: 'a', isRecorded: true } };

test.for([
  ['a\nb', 'a\nb\nc', 'a\nb\nd', 'a\nb\nc\nd'],
  ['a\nb', 'a', 'a\nb\nd', 'a\nd'],
  ['a\nb', 'x\nb', 'a\nb\nd', 'b\nd\nx'],
  ['a', null, 'a\nd', 'd'],
  ['a', 'x', 'y', undefined],
])('notes %j, edited to %j and %j', ([base, ours, theirs, expected]) => {
  const [mine, other] = [ours, theirs].map((value) => edited(edited(EMPTY, base), value));
  expect(mergeField('notes:', mine, other, RULES)?.value).toBe(expected);
  expect(mergeField('notes:', other, mine, RULES)?.value).toBe(expected);
});

test('edits keep arriving from a repository that cannot record what it has sent', () => {
  const rules = { sender: { key: 'a', isRecorded: false } };
  let mine = EMPTY;
  for (const value of ['x', 'y', 'x', null]) {
    mine = mergeField('metadata:K', mine, value === null ? EMPTY : edited(EMPTY, value), rules);
    expect(mine.value).toBe(value);
  }
  expect(mergeField('metadata:K', edited(mine, 'mine'), edited(EMPTY, 'z'), rules)).toBeUndefined();
});

test("a user's own thumbnails win over rendered ones, and never over another user's", () => {
  const merge = (...values) => mergeField('previews:v', ...values.map((value) => edited(EMPTY, value)), RULES)?.value;
  expect([merge('rendered f', 'user 0'), merge('rendered 0', 'card f'), merge('user 0', 'user 1')]).toEqual([
    'user 0',
    'rendered 0',
    undefined,
  ]);
});
