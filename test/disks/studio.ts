import { mkdirSync, mkdtempSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'vitest';
import { readTree, sha256, withFaults } from '../support/disk.ts';
import { scratchFolder } from '../support/folders.ts';
import { user } from '../support/sq.ts';
import { windowsUser } from '../support/wine.ts';

export const CRATE = 'studio:/prop#crate';

/** A command that hangs fails its test. */
const LIMITS = { timeout: 150_000, killSignal: 'SIGKILL' };

const versionName = (version) => `v${String(version).padStart(4, '0')}`;

/** The files of the crate's version `number`. One never changes, so the versions share it. */
export const crateFiles = (number) => ({ 'model.txt': `model ${number}`, 'tex/old wood é.txt': 'wood' });

/**
 * A new repository `studio` on a running set-up. `ann` and `bob` are `user`s who have registered it. By custom Ann
 * prepares and Bob acts, so that in a mixed set-up he meets what another kind of machine wrote.
 */
export function openStudio(setUp, running) {
  const place = basename(mkdtempSync(join(running.disk.folder, 'test-')));
  const root = join(running.disk.folder, place, 'studio');
  const people = {};
  const person = (name) => {
    if (!people[name]) {
      const sq = colleague(running[name], place);
      sq.ok(Object.keys(people).length === 0 ? 'make-repo' : 'add-repo', '-d', sq.repository);
      people[name] = sq;
    }
    return people[name];
  };
  return {
    setUp,
    disk: running.disk,
    /** The repository, and the crate in it, on the disk itself: what a share's server sees. */
    root,
    crate: join(root, 'prop/crate'),
    get ann() {
      return person('ann');
    },
    get bob() {
      return person('bob');
    },
  };
}

/** Somebody on Linux with a repository `studio` of their own, on a disk that has links and tells cases apart. */
export function freelancer() {
  const sq = colleague({ folder: scratchFolder() }, '.');
  sq.ok('make-repo', '-d', sq.repository);
  return sq;
}

function colleague({ folder, windows }, place) {
  const sq = windows ? windowsUser(windows.wine, [windows.node, windows.sq], {}, LIMITS) : user({}, LIMITS);
  const disk = join(folder, place);
  return {
    ...sq,
    /** This test's folder on the disk, the repository and the crate, as this person's machine sees them. */
    disk,
    repository: join(disk, 'studio'),
    crate: join(disk, 'studio/prop/crate'),
    /** Publishes `crateFiles(number)`. */
    publishCrate(number, ...options) {
      sq.write(Object.fromEntries(Object.entries(crateFiles(number)).map(([path, text]) => [`crate/${path}`, text])));
      return sq.publish('crate', '-u', CRATE, ...options);
    },
    /** Like `withFaults`, on any machine. */
    faults(faults) {
      const { env } = withFaults(faults);
      return { env: { ...env, NODE_OPTIONS: `${windows?.wine.env.NODE_OPTIONS ?? ''} ${env.NODE_OPTIONS}` } };
    },
    /** Starts a script in this machine's Node. */
    startNode: (...args) =>
      (windows ? windowsUser(windows.wine, [windows.node]) : user({}, { command: [process.execPath] })).start(args),
    /** Makes and registers another repository on the disk, and returns its folder. */
    makeRepository(name) {
      mkdirSync(join(disk, name));
      sq.ok('make-repo', '-d', join(disk, name));
      return join(disk, name);
    },
  };
}

/** Without asking `sq`: each version's folder, manifest and stored content hold exactly `filesOf(version)`. */
export function expectVersions(asset, versions, filesOf = crateFiles) {
  for (const version of versions) {
    const [name, files] = [versionName(version), filesOf(version)];
    expect(readTree(join(asset, name)), name).toEqual(files);
    const manifest = JSON.parse(readFileSync(join(asset, `.${name}/manifest.json`), 'utf8'));
    const stored = manifest.files.map(({ path, object }) => [path, sha256(readFileSync(join(asset, '.data', object)))]);
    const wanted = Object.entries(files).map(([path, text]) => [path, sha256(text)]);
    expect(Object.fromEntries(stored), `.${name}`).toEqual(Object.fromEntries(wanted));
  }
}

/** `sq` names exactly these pins, and each opens as a folder with its version's files. */
export function expectPins(sq, pins) {
  expect(sq.json('show', CRATE).pins).toEqual(pins);
  for (const [pin, version] of Object.entries(pins))
    expect(readTree(join(sq.crate, pin)), pin).toEqual(crateFiles(version));
}

export function expectIntact(sq, ...scope) {
  const { stdout, stderr } = sq.run('verify', '--json', ...scope);
  expect(JSON.parse(stdout || '{}'), stderr).toMatchObject({ ok: true, problems: [], unstored: [] });
}
