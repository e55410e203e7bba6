import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lacksPrograms, lacksRoot, skipReason } from '../support/machines/needs.mjs';
import { SQ, user } from '../support/sq.ts';

const reason = skipReason('Host names and mounts', lacksRoot() ?? lacksPrograms('hostname'));

/** Runs in namespaces of its own, where the mount and the host name are nobody else's. */
const ON_TWO_MACHINES = `set -e
  mount -t "$2" none "$SQUIRREL_CACHE_PATH"
  for name in desk laptop desk; do hostname $name; "$0" "$1" search crate | grep -q '#crate'; done
  ls "$SQUIRREL_CACHE_PATH"`;

// Like NFS, ramfs is not among the disks that sq knows to be local.
test.for([
  ['ramfs', 2],
  ['tmpfs', 1],
])('on %s, two machines keep %i cache files', ([disk, count], { skip }) => {
  skip(Boolean(reason), reason);
  const sq = user({ 'crate/a.txt': 'a', 'caches/.keep': '' });
  sq.publish('crate');
  const command = ['unshare', '--mount', '--uts', 'sh', '-c', ON_TWO_MACHINES, process.execPath, SQ];
  const env = { SQ_HOME: sq.home, SQUIRREL_CACHE_PATH: join(sq.folder, 'caches') };
  const listing = user({}, { command, env }).ok(disk);
  expect(listing.match(/\.sqlite$/gm)).toHaveLength(count);
});
