// Publishing without previews, beside restic, borg, Git LFS and a plain durable copy, where they are installed.
// `node bench/storage.mjs large history --rounds 1` runs only those parts; `--keep` leaves their data for the next run.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { openWorkspace } from '../dist/index.js';
import { alternate, measure, measureSq, report, scratch } from './measure.mjs';

const { values: options, positionals: chosen } = parseArgs({
  options: { rounds: { type: 'string', default: '3' }, keep: { type: 'boolean' } },
  allowPositionals: true,
});
const ROUNDS = Number(options.rounds);
const HUGE_FILE_BYTES = 10 * 2 ** 30;
const LONG_HISTORY = 1000;

/** Each runs with its defaults, and ends with its data on the disk. `$0` is the source, and `init` is not timed. */
const PEERS = {
  restic: { init: 'restic init', store: 'restic backup "$0"' },
  borg: { init: 'borg init --encryption none', store: 'borg create ::first "$0"' },
  'git-lfs': {
    init: "git init -q . && git lfs install --local && echo '*.bin filter=lfs' > .git/info/attributes",
    store:
      'git --work-tree="$0" add -A && git -c user.name=b -c user.email=b@example.com commit -qm first && sync -f .',
  },
  cp: { init: 'true', store: 'cp -r "$0" copy && sync -f .' },
};
const PEER_SETTINGS = {
  RESTIC_REPOSITORY: 'store',
  RESTIC_PASSWORD: 'bench',
  RESTIC_CACHE_DIR: 'cache',
  BORG_REPO: 'store',
  BORG_BASE_DIR: 'home',
};

const kept = (name) => scratch(`storage/${name}`, { keep: true });

/**
 * Small files are only put aside until the part ends. For minutes after a deletion, ext4 without a journal steps over
 * each freed inode whenever a file is made, which would charge one round for the last one's files.
 */
function emptied(name) {
  spawnSync('find', [kept(name), '-type', 'f', '-size', '+1M', '-delete']);
  renameSync(kept(name), mkdtempSync(join(kept('aside'), name)));
  return kept(name);
}

/** What earlier runs wrote must not be flushed on this one's time, and borg drops what it reads from the file cache. */
function settle(source) {
  if (source !== undefined) spawnSync('find', [source, '-type', 'f', '-exec', 'cat', '{}', '+'], { stdio: 'ignore' });
  spawnSync('sync');
}

function publish(home, source, { warm = true } = {}) {
  settle(warm ? source : undefined);
  return measureSq(home, ['publish', source, '--preview', 'none']);
}

function shell(script, source, cwd) {
  settle(source);
  return measure(['sh', '-c', script, source], { cwd, env: PEER_SETTINGS });
}

function randomFiles(count, size) {
  const source = kept(`${count}-files`);
  for (let index = readdirSync(source).length; index < count; index++) {
    writeFileSync(join(source, `f${index}-x.bin`), randomBytes(size));
  }
  return source;
}

/** The figures of `sq`, `sq again` and each installed peer, with `restic again`. */
function compare(source, peers) {
  const contenders = { sq: () => publish(emptied('home'), source), 'sq again': () => publish(kept('home'), source) };
  for (const name of peers.filter((program) => !spawnSync(program, ['--help']).error)) {
    contenders[name] = async () => {
      await shell(PEERS[name].init, source, emptied('peer'));
      return shell(PEERS[name].store, source, kept('peer'));
    };
    if (name === 'restic') contenders['restic again'] = () => shell(PEERS.restic.store, source, kept('peer'));
  }
  return alternate(contenders, ROUNDS);
}

function reportRatio(what, ours, theirs, atMost) {
  if (!theirs) return console.log(`skipped ${what}: not installed`);
  const detail = `${ours.seconds.toFixed(3)} s against ${theirs.seconds.toFixed(3)} s`;
  report(what, ours.seconds / theirs.seconds, { atMost, detail });
}

async function reportSet(name, source, targets) {
  const figures = await compare(source, Object.keys(targets.first));
  for (const [peer, atMost] of Object.entries(targets.first)) {
    reportRatio(`first publish of ${name}, to ${peer}`, figures.sq, figures[peer], atMost);
  }
  reportRatio(`unchanged publish of ${name}, to restic`, figures['sq again'], figures['restic again'], targets.again);
  report(`memory to publish ${name}`, figures.sq.megabytes, { atMost: 250, unit: ' MB' });
}

const PARTS = {
  large: () =>
    reportSet('16 x 64 MiB', randomFiles(16, 64 << 20), {
      first: { restic: 0.35, borg: 0.35, 'git-lfs': 0.35, cp: 1.3 },
      again: 0.5,
    }),

  small: () =>
    reportSet('5,000 x 16 KiB', randomFiles(5000, 16 << 10), { first: { restic: 1, borg: 1, 'git-lfs': 1 }, again: 1 }),

  async many() {
    const [few, many] = [5000, 50_000].map((count) => randomFiles(count, 16 << 10));
    const contenders = { few: () => publish(emptied('few'), few), many: () => publish(emptied('many'), many) };
    const figures = await alternate(contenders, ROUNDS);
    reportRatio('first publish of 50,000 files, to 5,000', figures.many, figures.few, 11);
  },

  /** One file of ten changes in each version. The long history goes on from its 1,000th version, round by round. */
  async history() {
    const source = randomFiles(10, 16 << 10);
    const edited = () => {
      writeFileSync(join(source, 'f0-x.bin'), randomBytes(16 << 10));
      return source;
    };
    const sq = openWorkspace({ home: kept('long') });
    for (let version = 0; version < LONG_HISTORY - 1; ) ({ version } = await sq.publish(edited(), { preview: 'none' }));
    const second = async () => {
      // The repository and its cache are there already, as they are for the long history.
      await publish(emptied('short'), randomFiles(1, 1));
      await publish(kept('short'), edited());
      return publish(kept('short'), edited());
    };
    const figures = await alternate({ second, late: () => publish(kept('long'), edited()) }, 5 * ROUNDS);
    reportRatio('the 1,000th version, to the second', figures.late, figures.second, 1.3);
  },

  /** The source is sparse, but its copy is written out in full. */
  async huge() {
    const huge = join(emptied('huge'), 'huge.bin');
    writeFileSync(huge, '');
    truncateSync(huge, HUGE_FILE_BYTES);
    const { megabytes, seconds } = await publish(emptied('home'), huge, { warm: false });
    const detail = `${seconds.toFixed(1)} s`;
    report('memory to publish a 10 GiB file', megabytes, { atMost: 250, unit: ' MB', detail });
  },
};

for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
  await PARTS[name]();
  rmSync(kept('aside'), { recursive: true });
}
if (!options.keep) rmSync(kept(''), { recursive: true });
