import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withFaults } from '../support/disk.ts';
import { user } from '../support/sq.ts';
import { studio } from '../support/studio.ts';

/** Runs the doctor where only the user's folder `bin` holds programs. */
function doctor(sq, { env } = {}, ...args) {
  return sq.run('doctor', ...args, { env: { PATH: join(sq.folder, 'bin'), ...env } });
}
const report = (sq, options) => JSON.parse(doctor(sq, options, '--json').stdout);
const everything = (sq) => readdirSync(sq.root, { recursive: true }).sort();

test('reports the set-up, the disk, rules, hooks and programs, and leaves nothing behind', () => {
  const declared = '[rules]\nmax_triangles = 9\n[hooks]\nafter_pin = touch ran';
  const sq = studio({ 'bin/ffmpeg': '#!/bin/sh\necho ffmpeg version 7.1.2', 'bin/blender': 'not runnable' }, declared);
  chmodSync(join(sq.folder, 'bin/ffmpeg'), 0o755);
  const before = everything(sq);
  const found = report(sq);
  expect(found).toMatchObject({
    problems: 0,
    setup: {
      search: { ok: true, detail: expect.stringMatching(/^SQLite 3/) },
      images: { ok: true },
      renderer: { ok: true },
    },
    repositories: [
      {
        name: 'studio',
        writable: true,
        supports: { symlinks: true, hardLinks: true },
        rules: ['max_triangles'],
        hooks: 1,
        trusted: false,
      },
    ],
  });
  expect(found.programs.slice(0, 2)).toMatchObject([
    { name: 'blender', path: null },
    { name: 'ffmpeg', version: '7.1.2' },
  ]);
  expect(everything(sq)).toEqual(before);
  expect(doctor(sq, withFaults({ noSymlinks: true })).stdout).toMatch(/Symbolic links +no: .*\n +Hard links +yes/);
});

test('says so when it cannot write', () => {
  const sq = studio();
  const before = everything(sq);
  const [repository] = report(sq, withFaults({ failAt: 2 })).repositories;
  expect(repository).toMatchObject({
    writable: false,
    supports: null,
    notes: [expect.stringContaining('Cannot write')],
  });
  expect(everything(sq)).toEqual(before);
});

test('fails for broken rules or a missing repository, but not for having none', () => {
  const newcomer = user();
  expect(doctor(newcomer)).toMatchObject({ status: 0, stdout: expect.stringContaining('No repository yet') });
  expect(everything(newcomer)).toEqual(['work']);
  const sq = studio({}, '[rules]\nmax_triangles = many');
  expect(doctor(sq)).toMatchObject({ status: 1, stdout: expect.stringContaining('max_triangles must be') });
  rmSync(sq.repository, { recursive: true });
  expect(doctor(sq)).toMatchObject({ status: 1, stdout: expect.stringContaining('is not there') });
});

test('knows the default repository in any letter case, as every other command does', () => {
  const sq = studio();
  const settings = { env: { SQUIRREL_DEFAULT_REPO: 'STUDIO' } };
  expect(sq.json('doctor', settings).repositories).toMatchObject([{ name: 'studio', isDefault: true }]);
  expect(sq.run('set-default-repo', 'studio', settings)).toMatchObject({ status: 0, stderr: '' });
});
