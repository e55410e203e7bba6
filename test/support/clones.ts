import { createCipheriv } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { publish } from '../../src/checkin/publish/publish.ts';
import { assetAt, listVersions, versionFolder } from '../../src/repo/asset.ts';
import { changeAsset } from '../../src/repo/change.ts';
import { verify } from '../../src/repo/integrity/verify.ts';
import { readPins } from '../../src/repo/pin.ts';
import { readKeywords, readMetadata, readNotes } from '../../src/repo/records/annotations.ts';
import { readManifest } from '../../src/repo/records/manifest.ts';
import { clone, pull, push } from '../../src/repo/sync/exchange.ts';
import { makeRepository } from '../../src/repo/user/repository-list.ts';
import { openWorkspace } from '../../src/repo/user/workspace.ts';
import { walkAssets } from '../../src/repo/walk-assets.ts';
import { leftovers, readTree } from './disk.ts';
import { writeTree } from './folders.ts';
import { serve } from './server.ts';
import { user } from './sq.ts';

/** The location of a person's repository, for each back end. */
export const BACK_ENDS = {
  'a folder': async (hub) => hub.library,
  HTTP: async (hub) => `${(await serve(hub.sq)).url}/library`,
};

/** Bytes that do not repeat, the same for each seed. */
export const noise = (size, seed = 0) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16)).update(Buffer.alloc(size));

/** Somebody with a repository named `library`, used through the functions; `sq` is the same person at the command. */
export function person() {
  const sq = user();
  const workspace = openWorkspace({ home: sq.home, directory: sq.folder });
  const repository = { name: 'library', root: sq.library };
  const asset = (path = 'prop/crate') => assetAt(repository, path);
  return {
    sq,
    workspace,
    repository,
    library: sq.library,
    asset,
    create: () => makeRepository(workspace, sq.library, 'library'),
    clone: (remote, options) => clone(workspace, { remote, directory: sq.library, ...options }),
    push: (options) => push(workspace, options),
    pull: (options) => pull(workspace, options),
    /** `files` may be just the text of `a.txt`. */
    publish(files, path = 'prop/crate', options = {}) {
      const source = join(sq.folder, 'source');
      rmSync(source, { recursive: true, force: true });
      writeTree(source, typeof files === 'string' ? { 'a.txt': files } : files);
      return publish(workspace, { paths: [source], uri: `library:/${path}`, preview: 'none', clean: true, ...options });
    },
    /** Calls a function such as `editKeywords` on the crate. */
    edit: (change, ...args) => changeAsset(asset(), () => change(asset(), ...args)),
    /** Each version's `a.txt`. */
    texts: (path) =>
      Object.fromEntries(listVersions(asset(path)).map((n) => [n, readTree(versionFolder(asset(path), n))['a.txt']])),
    paths: () => [...walkAssets(repository)].map(({ path }) => path),
    /** All that should be the same in two clones that agree. */
    state: () => Object.fromEntries([...walkAssets(repository)].map((each) => [each.path, stateOf(each)])),
    async expectSound() {
      const targets = [...walkAssets(repository)].map((each) => ({ asset: each }));
      expect((await verify(workspace, targets)).problems).toEqual([]);
      expect(leftovers(sq.library)).toEqual([]);
    },
  };
}

function stateOf(asset) {
  const describe = (version) => ({
    version,
    files: readTree(versionFolder(asset, version)),
    notes: readNotes(asset, version),
    uses: readManifest(asset, version)?.references.map((use) => `${use.uri}@${use.version}`) ?? [],
  });
  const [keywords, metadata, notes, pins] = [readKeywords, readMetadata, readNotes, readPins].map((read) =>
    read(asset),
  );
  return { keywords, metadata, notes, pins, versions: listVersions(asset).map(describe) };
}

/** A hub with one version of a crate, and two people who have cloned it. */
export async function team(locate = BACK_ENDS['a folder'], options = {}) {
  const [hub, ana, ben] = [person(), person(), person()];
  await hub.publish('one', undefined, options);
  const location = await locate(hub);
  for (const each of [ana, ben]) await each.clone(location);
  return { hub, ana, ben, location };
}

/** A material that uses `a.txt` of the crate at a version or pin. */
export const using = (version) => ({
  'a.txt': 'user',
  'm.mtl': `newmtl m\nmap_Kd library:/prop#crate@${version}/a.txt\n`,
});
