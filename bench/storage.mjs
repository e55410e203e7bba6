// Publishing without previews, beside a plain durable copy and Git LFS, if it is installed.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, measure, measureSq, report, scratch } from './measure.mjs';

const SETS = { '16 x 64 MiB': [16, 64 << 20], '5,000 x 16 KiB': [5000, 16 << 10] };
const HUGE_FILE_BYTES = 10 * 2 ** 30;

const publish = (home, source) => measureSq(home, ['publish', source, '--preview', 'none']);

/** `$0` is the source. Each ends with its data on the disk. */
const PEERS = {
  cp: 'cp -r "$0" copy && sync -f .',
  'git-lfs': `git init -q . && git lfs install --local && echo '*.bin filter=lfs' > .git/info/attributes &&
    git --work-tree="$0" add -A && git -c user.name=bench -c user.email=bench@example.com commit -qm first && sync -f .`,
};

for (const [name, [count, size]] of Object.entries(SETS)) {
  const source = scratch('storage/source');
  for (let index = 0; index < count; index++) writeFileSync(join(source, `f${index}-x.bin`), randomBytes(size));
  const emptied = (folder) => {
    const path = scratch(`storage/${folder}`);
    spawnSync('sync', ['-f', path]);
    return path;
  };
  const peers = Object.entries(PEERS).filter(([program]) => !spawnSync(program, ['--version']).error);
  const { sq, again, ...others } = await alternate(
    {
      sq: () => publish(emptied('home'), source),
      again: () => publish(scratch('storage/home', { keep: true }), source),
      ...Object.fromEntries(
        peers.map(([program, script]) => [
          program,
          () => measure(['sh', '-c', script, source], { cwd: emptied('peer') }),
        ]),
      ),
    },
    3,
  );
  console.log(
    `${name}: first publish ${sq.seconds.toFixed(2)} s, unchanged ${again.seconds.toFixed(2)} s, ${sq.megabytes.toFixed(0)} MB`,
  );
  for (const [program, { seconds }] of Object.entries(others)) {
    console.log(`        ${(sq.seconds / seconds).toFixed(2)}x the time of ${program} (${seconds.toFixed(2)} s)`);
  }
}

// The source is sparse, but its copy is written out in full.
const huge = join(scratch('storage/source'), 'huge.bin');
writeFileSync(huge, '');
truncateSync(huge, HUGE_FILE_BYTES);
const { megabytes, seconds } = await publish(scratch('storage/home'), huge);
report('memory to publish a 10 GiB file', megabytes, { atMost: 250, unit: ' MB', detail: `${seconds.toFixed(1)} s` });
rmSync(scratch('storage'), { recursive: true });
