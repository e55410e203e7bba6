// Random sequences of operations on real folders, against a model that is a few maps.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { publish } from '../../src/checkin/publish/publish.ts';
import { assetAt, versionFolder } from '../../src/repo/asset.ts';
import { openCache } from '../../src/repo/cache/cache.ts';
import { changeAsset } from '../../src/repo/change.ts';
import { collectGarbage } from '../../src/repo/integrity/gc.ts';
import { measure } from '../../src/repo/integrity/stats.ts';
import { verify } from '../../src/repo/integrity/verify.ts';
import { deletePin, setPin, setPinLock } from '../../src/repo/pin.ts';
import { editKeywords } from '../../src/repo/records/annotations.ts';
import { collapseAsset, deleteVersion, restoreVersion } from '../../src/repo/trash.ts';
import { makeRepository } from '../../src/repo/user/repository-list.ts';
import { openWorkspace } from '../../src/repo/user/workspace.ts';
import { readTree } from '../support/disk.ts';
import { scratchFolder, writeTree } from '../support/folders.ts';

const NAMES = ['crate', 'barrel'];
const version = fc.integer({ min: 1, max: 4 });
const pin = fc.constantFrom('PREVIS', 'FINAL');
const files = fc.dictionary(fc.constantFrom('a.txt', 'b.dat', 'tex/c.txt'), fc.constantFrom('', 'x', 'y', 'longer'), {
  minKeys: 1,
  noNullPrototype: true,
});
const step = (type, fields = {}) =>
  fc.record({ type: fc.constant(type), name: fc.constantFrom('crate', ...NAMES), ...fields });
const STEP = fc.oneof(
  { weight: 5, arbitrary: step('publish', { files, clean: fc.boolean(), ifChanged: fc.boolean() }) },
  { weight: 2, arbitrary: step('pin', { pin, version }) },
  { weight: 3, arbitrary: step('delete', { version }) },
  { weight: 2, arbitrary: step('restore', { version }) },
  step('lock', { pin, locked: fc.boolean() }),
  step('unpin', { pin }),
  step('keyword', { word: fc.constantFrom('WOOD', 'OLD'), add: fc.boolean() }),
  step('collapse'),
  step('gc'),
);

const sortedKeys = (map) => [...map.keys()].sort((a, b) => a - b);
const canonical = (tree) => JSON.stringify(Object.entries(tree ?? {}).sort());

/** Applies a step to one asset's model, and says whether it is allowed. */
function applyToModel(model, step) {
  const { versions, trash, pins, locked, keywords } = model;
  const latest = sortedKeys(versions).at(-1);
  const isPinned = (number) => [...pins.values()].includes(number);
  const shift = (number, from, to) => to.set(number, from.get(number)) && from.delete(number);
  switch (step.type) {
    case 'publish': {
      const tree = { ...(step.clean ? {} : versions.get(latest)), ...step.files };
      if (!step.ifChanged || canonical(tree) !== canonical(versions.get(latest))) versions.set(++model.highest, tree);
      return true;
    }
    case 'pin':
      if (!versions.has(step.version) || (locked.has(step.pin) && pins.get(step.pin) !== step.version)) return false;
      return Boolean(pins.set(step.pin, step.version));
    case 'lock':
      if (pins.has(step.pin)) locked[step.locked ? 'add' : 'delete'](step.pin);
      return pins.has(step.pin);
    case 'unpin':
      return !locked.has(step.pin) && pins.delete(step.pin);
    case 'keyword':
      keywords[step.add ? 'add' : 'delete'](step.word);
      return true;
    case 'delete':
      return (
        versions.has(step.version) &&
        !isPinned(step.version) &&
        versions.size > 1 &&
        shift(step.version, versions, trash)
      );
    case 'restore':
      return trash.has(step.version) && shift(step.version, trash, versions);
    case 'collapse':
      for (const number of sortedKeys(versions))
        if (number !== latest && !isPinned(number)) shift(number, versions, trash);
      return true;
    case 'gc':
      trash.clear();
      return true;
  }
}

function applyToDisk(workspace, asset, step) {
  const source = join(workspace.directory, 'source');
  const change = (action) => changeAsset(asset, action);
  return {
    publish() {
      rmSync(source, { recursive: true, force: true });
      return publish(workspace, { ...step, paths: [writeTree(source, step.files)], uri: asset.uri, preview: 'none' });
    },
    pin: () => change(() => setPin(asset, step.pin, step.version)),
    lock: () => change(() => setPinLock(asset, step.pin, step.locked)),
    unpin: () => change(() => deletePin(asset, step.pin)),
    keyword: () => change(() => editKeywords(asset, { [step.add ? 'add' : 'remove']: [step.word] })),
    delete: () => deleteVersion(workspace, { asset, version: step.version }),
    restore: () => restoreVersion(asset, step.version),
    collapse: () => collapseAsset(workspace, asset),
    gc: () => collectGarbage(workspace, [asset]),
  }[step.type]();
}

test('the repository and its cache behave as the model does', { timeout: 300_000 }, async () => {
  const property = fc.asyncProperty(fc.array(STEP, { minLength: 15, maxLength: 30 }), async (steps) => {
    const directory = scratchFolder();
    const workspace = openWorkspace({ directory, home: 'home' });
    const repository = await makeRepository(workspace, 'studio');
    const models = new Map(
      NAMES.map((name) => [
        name,
        { highest: 0, versions: new Map(), trash: new Map(), pins: new Map(), locked: new Set(), keywords: new Set() },
      ]),
    );

    for (const step of steps) {
      const [model, asset] = [models.get(step.name), assetAt(repository, `prop/${step.name}`)];
      if (model.highest === 0 && step.type !== 'publish') continue;
      if (applyToModel(model, step)) await applyToDisk(workspace, asset, step);
      else await expect(applyToDisk(workspace, asset, step)).rejects.toHaveProperty('name', 'SqError');

      const versions = sortedKeys(model.versions);
      const listed = (await openCache(workspace, repository)).list().find(({ name }) => name === step.name);
      expect([listed.versions, listed.keywords]).toEqual([versions, [...model.keywords].sort()]);
      expect(listed.pins).toEqual({ ...Object.fromEntries(model.pins), LATEST: versions.at(-1) });
      for (const [number, tree] of model.versions) expect(readTree(versionFolder(asset, number))).toEqual(tree);
      for (const [name, number] of Object.entries(listed.pins))
        expect(readTree(join(asset.folder, name))).toEqual(model.versions.get(number));
      if (step.type === 'gc') {
        const contents = new Set(
          [...model.versions.values()].flatMap((tree) =>
            Object.entries(tree).map(([path, text]) => `${path.slice(-3)}${text}`),
          ),
        );
        expect(measure([asset]).storedBytes).toBeLessThanOrEqual(
          [...contents].reduce((sum, text) => sum + text.length - 3, 0),
        );
      }
    }
    const assets = NAMES.map((name) => ({ asset: assetAt(repository, `prop/${name}`) }));
    expect((await verify(workspace, assets)).problems).toEqual([]);
  });
  await fc.assert(property, { seed: 20_260_101, numRuns: 20 });
});
