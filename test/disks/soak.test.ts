import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/installed.ts';
import { lacksDisk } from '../support/machines/disks.mjs';
import { skipReason } from '../support/machines/needs.mjs';

const reason = skipReason('The soak', lacksDisk('ext4') ?? lacksDisk('xfs'));

function soak(options, env = {}) {
  const args = [join(PROJECT, 'bench/soak.mjs'), '--seed', '1', ...options.split(' ')];
  return spawnSync(process.execPath, args, { encoding: 'utf8', env: { PATH: process.env.PATH, ...env } });
}

test('a short soak loses nothing', { timeout: 600_000 }, ({ skip }) => {
  skip(Boolean(reason), reason);
  const { status, stdout, stderr } = soak('--disks ext4,xfs --cuts 16 --kills 60 --writers 8');
  expect(status, stdout + stderr).toBe(0);
  for (const disk of ['ext4', 'xfs']) {
    expect(stdout).toMatch(new RegExp(`${disk}: 8 of 8 cuts, [1-8] inside`));
    expect(stdout).toMatch(new RegExp(`${disk}: 30 of 30 kills, [23]\\d inside`));
    expect(stdout).toContain(`${disk}: 8 of 8 writers`);
  }
});

test('the soak fails a build that does not flush', ({ skip }) => {
  skip(Boolean(reason), reason);
  const NODE_OPTIONS = `--require "${join(import.meta.dirname, 'never-flush.cjs')}"`;
  const { status, stdout } = soak('--disks ext4 --cuts 2 --kills 0 --writers 0', { NODE_OPTIONS });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/WRONG ext4, after \d cuts/)]);
});
