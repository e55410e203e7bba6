import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { SQ, user } from '../../support/sq.ts';
import { on, scenario } from '../scenario.ts';
import { CRATE, expectIntact, expectPins, expectVersions } from '../studio.ts';

scenario('a publish whose files cannot be flushed fails', on('ext4', 'windows'), ({ bob, crate }) => {
  bob.publishCrate(1);
  bob.write({ 'model.txt': 'model 2' });
  // A folder may answer so, and Windows does for a file that is not open for writing.
  const refused = bob.faults({ refuse: { fsync: 'EPERM' } });
  bob.fails('publish', 'model.txt', '-u', CRATE, '--preview', 'none', refused);
  expect(existsSync(join(crate, 'v0002'))).toBe(false);
  expectIntact(bob);
});

scenario('links that are refused with EIO give way to copies', on('ext4'), ({ bob, crate }) => {
  bob.publishCrate(1, '--pin', 'previs', bob.faults({ refuse: { symlink: 'EIO', link: 'EIO' } }));
  expectVersions(crate, [1]);
  expectPins(bob, { LATEST: 1, PREVIS: 1 });
});

scenario('two machines with one home folder share no SQLite file', on('nfs'), ({ bob }) => {
  const env = { SQ_HOME: join(bob.disk, 'home') };
  bob.publishCrate(1, '-k', 'wood');
  bob.ok('add-repo', '-d', bob.repository, { env });

  for (const host of ['desk', 'laptop']) {
    const asHost = ['unshare', '--uts', 'sh', '-c', 'hostname "$0" && exec "$@"', host];
    const sq = user({}, { command: [...asHost, process.execPath, SQ], env });
    expect(sq.json('search', 'wood')).toMatchObject([{ uri: CRATE }]);
  }
  const files = readdirSync(join(env.SQ_HOME, 'cache'), { recursive: true });
  expect(files.filter((path) => path.endsWith('.sqlite'))).toHaveLength(2);
});
