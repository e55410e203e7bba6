// `sq pack` beside restic, borg and git. `node bench/pack.mjs helmet speed` runs only those parts, and `--peers restic`
// only that peer. Histories and the peers' stores are kept in scratch/pack, so only the first run takes long.
import { execFileSync, spawnSync } from 'node:child_process';
import { createCipheriv, randomBytes } from 'node:crypto';
import { closeSync, existsSync, openSync, rmSync, truncateSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { openWorkspace } from '../dist/index.js';
import { alternate, measure, measureSq, report, scratch } from './measure.mjs';
import { history, LONG, SHORT } from './pack/histories.mjs';

const { values: options, positionals: chosen } = parseArgs({
  options: { rounds: { type: 'string', default: '3' }, peers: { type: 'string', default: 'restic,borg,git' } },
  allowPositionals: true,
});
const ROUNDS = Number(options.rounds);
const URI = 'library:/prop#history';

/** `add` runs in each version's folder, which is `$0`. The store is `$STORE`. */
const PEERS = {
  restic: { init: 'restic init', add: 'restic backup .' },
  borg: { init: 'borg init --encryption none', add: 'borg create --compression zstd "::$(basename "$0")" .' },
  git: {
    init: 'git init -q --bare "$STORE"',
    add: `export GIT_DIR="$STORE" GIT_WORK_TREE=. && git add -A &&
      git -c user.name=b -c user.email=b@example.com -c gc.auto=0 commit -qm edit`,
    finish: 'git -C "$STORE" gc -q --prune=now',
  },
};

const kept = (name) => scratch(`pack/${name}`, { keep: true });
const bytesIn = (folder) => Number.parseInt(execFileSync('du', ['-sb', folder], { encoding: 'utf8' }), 10);
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
const isInstalled = (program) => !spawnSync(program, ['--help']).error;

function shell(script, folder, cwd = folder) {
  const STORE = join(folder, 'store');
  const restic = { RESTIC_REPOSITORY: STORE, RESTIC_PASSWORD: 'bench', RESTIC_CACHE_DIR: join(folder, 'cache') };
  const env = { STORE, ...restic, BORG_REPO: STORE, BORG_BASE_DIR: join(folder, 'home') };
  return measure(['sh', '-c', script, cwd], { cwd, env });
}

/** Stores each version in turn. The time is that of adding them. */
async function backUp(peer, versions, folder) {
  const { init, add, finish = 'true' } = PEERS[peer];
  await shell(init, folder);
  let seconds = 0;
  for (const version of versions) seconds += (await shell(add, folder, version)).seconds;
  await shell(finish, folder);
  return { seconds };
}

/** The folder that holds a peer's store of a history. */
async function peerStore(peer, name, count) {
  const place = `${peer}-${name}-${count}`;
  if (existsSync(join(kept(place), 'done'))) return kept(place);
  await backUp(peer, history(name, count), scratch(`pack/${place}`));
  writeFileSync(join(kept(place), 'done'), '');
  return kept(place);
}

/** A home whose library holds these versions, without previews. */
async function published(versions, home = scratch('pack/home')) {
  const sq = openWorkspace({ home });
  for (const version of versions) await sq.publish(version, { uri: URI, preview: 'none', clean: true });
  spawnSync('sync');
  return home;
}

/** Prints what the history takes in each program, and returns the bytes. The packed home is kept for `oldest`. */
async function sizes(name, count = SHORT) {
  const home = await published(history(name, count), scratch(`pack/sq-${name}-${count}`));
  const bytes = { 'sq, plain': bytesIn(join(home, 'library')) };
  await measureSq(home, ['pack']);
  await measureSq(home, ['verify']);
  bytes['sq, packed'] = bytesIn(join(home, 'library'));
  for (const peer of options.peers.split(',').filter((each) => each && isInstalled(each))) {
    bytes[peer] = bytesIn(join(await peerStore(peer, name, count), 'store'));
  }
  bytes['of which the plain latest, which no peer holds'] = bytesIn(history(name, count).at(-1));
  const figures = Object.entries(bytes).map(([what, size]) => `${what}: ${megabytes(size)}`);
  console.log(`        ${name}, ${count} versions. ${figures.join('; ')}`);
  return bytes;
}

function reportRatio(what, { sq, restic }, atMost) {
  const detail = `${sq.seconds.toFixed(2)} s against ${restic.seconds.toFixed(2)} s`;
  report(what, sq.seconds / restic.seconds, { atMost, detail });
}

/** Half noise and half zeros, a mebibyte of each in turn. `edited` says where 100 bytes are inserted. */
function writeHuge(path, edited) {
  const [file, noise] = [openSync(path, 'w'), createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16))];
  const zeros = Buffer.alloc(1 << 20);
  for (let at = 0; at < 4096; at++) {
    if (edited(at)) writeSync(file, randomBytes(100));
    writeSync(file, at % 2 ? zeros : noise.update(zeros));
  }
  closeSync(file);
}

const PARTS = {
  async helmet() {
    const bytes = await sizes('helmet');
    report('the helmet history, packed', bytes['sq, packed'] / 1e6, { atMost: 55, unit: ' MB' });
    if (bytes.restic) report('the helmet history, to restic', bytes['sq, packed'] / bytes.restic, { atMost: 1 });
  },
  hundred: () => sizes('helmet', LONG),
  compressed: () => sizes('compressed'),
  png: () => sizes('png'),
  tiff: () => sizes('tiff'),
  exr: () => sizes('exr'),

  async random() {
    const bytes = await sizes('random');
    report('growth of random data', 100 * (bytes['sq, packed'] / bytes['sq, plain'] - 1), { atMost: 1, unit: '%' });
  },

  /** Restic gets the versions that are packed, which are all but the latest. */
  async speed() {
    const versions = history('helmet');
    const contenders = {
      sq: async () => measureSq(await published(versions), ['pack']),
      restic: () => backUp('restic', versions.slice(0, -1), scratch('pack/peer')),
    };
    reportRatio('packing the helmet history, to restic backup', await alternate(contenders, ROUNDS), 1);
  },

  /** The oldest version begins its chains, and the 64th ends the longest. */
  async oldest() {
    const home = kept(`sq-helmet-${LONG}`);
    if (!existsSync(join(home, 'library'))) await sizes('helmet', LONG);
    const store = await peerStore('restic', 'helmet', LONG);
    const snapshots = JSON.parse((await shell('restic snapshots --json', store)).stdout);
    for (const version of [1, 64]) {
      const contenders = {
        sq: () => measureSq(home, ['get', `${URI}@${version}`, '-o', scratch('pack/out')]),
        restic: () => shell(`restic restore ${snapshots[version - 1].id} --target "$0"`, store, scratch('pack/out')),
      };
      reportRatio(`sq get of version ${version} of ${LONG}, to restic restore`, await alternate(contenders, ROUNDS), 2);
    }
  },

  /** Two versions of a 4 GiB file are packed, the second as a delta. It takes 13 GB of disk. */
  async huge() {
    const [source, home] = [scratch('pack/huge'), scratch('pack/home')];
    for (const edited of [() => false, (at) => at % 500 === 1]) {
      writeHuge(join(source, 'cache.bin'), edited);
      await published([source], home);
    }
    truncateSync(join(source, 'cache.bin'), 1);
    await published([source], home);
    const commands = { pack: ['pack'], get: ['get', `${URI}@2`, '-o', source, '--force'] };
    for (const [name, args] of Object.entries(commands)) {
      const run = await measureSq(home, args);
      const detail = `${megabytes(bytesIn(join(home, 'library')))} stored`;
      report(`memory to ${name} a 4 GiB file`, run.megabytes, { atMost: 400, unit: ' MB', detail });
    }
    for (const folder of [source, home]) rmSync(folder, { recursive: true });
  },

  /** Needs root, exfatprogs and exfat-fuse. The figure is what the disk says is in use. */
  async exfat() {
    if (process.getuid() !== 0 || !isInstalled('mount.exfat-fuse')) return console.log('skipped exFAT: see the source');
    const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' }).trim();
    const [image, disk, source] = [join(scratch('pack/exfat'), 'image'), kept('exfat/disk'), kept('exfat/source')];
    writeFileSync(image, '');
    truncateSync(image, 400 << 20);
    run('mkfs.exfat', image);
    const device = run('losetup', '--find', '--show', image);
    try {
      run('mount.exfat-fuse', device, disk);
      const used = () => Number(run('df', '-B1', '--output=used', disk).split('\n')[1]) / 2 ** 20;
      const [empty, home] = [used(), scratch('pack/home')];
      await measureSq(home, ['make-repo', '-d', join(disk, 'library')]);
      writeFileSync(join(source, 'shared.bin'), randomBytes(10 << 20));
      for (let version = 1; version <= 10; version++) {
        writeFileSync(join(source, 'notes.txt'), `version ${version}`);
        await published([source], home);
      }
      const detail = `${(used() - empty).toFixed(0)} MiB before`;
      await measureSq(home, ['pack']);
      report('ten versions that share 10 MiB, on exFAT', used() - empty, { atMost: 45, unit: ' MiB', detail });
    } finally {
      spawnSync('umount', [disk]);
      run('losetup', '--detach', device);
      rmSync(image);
    }
  },
};

for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) await PARTS[name]();
