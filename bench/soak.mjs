// Cuts the power, kills and races the built command on real disks, and checks that nothing it acknowledged is lost.
// It needs root. docs/guides/disks.md has the options and the method.
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CUTTABLE, lacksDisk, mountDisk } from '../test/support/machines/disks.mjs';
import { lacksShare, serveFolder } from '../test/support/machines/shares.mjs';
import { openSite } from '../test/support/machines/site.mjs';
import { openBuild } from './soak/build.mjs';
import { cutPower, kill, race } from './soak/ordeals.mjs';
import { seededRandom } from './soak/random.mjs';
import { openStudio } from './soak/studio.mjs';

const SHARES = ['smb', 'nfs'];
/** Checking takes longer as a repository grows, so after this many rounds a new one is begun. */
const ROUNDS_IN_A_REPOSITORY = 40;
const PROGRESS_MS = 30_000;

const { values: options } = parseArgs({
  options: {
    cuts: { type: 'string', default: '1000' },
    kills: { type: 'string', default: '10000' },
    writers: { type: 'string', default: '64' },
    seed: { type: 'string', default: '1' },
    disks: { type: 'string', default: 'ext4,xfs,btrfs,exfat,smb,nfs' },
    sq: { type: 'string', default: join(import.meta.dirname, '../dist/sq.cjs') },
    node: { type: 'string', default: process.execPath },
  },
});
const [cuts, kills, writers] = ['cuts', 'kills', 'writers'].map((name) => {
  if (!/^\d+$/.test(options[name])) refuse(`--${name} takes a whole number`);
  return Number(options[name]);
});
const names = options.disks.split(',');
const cuttable = names.filter((name) => CUTTABLE.includes(name));
if (cuts > 0 && cuttable.length === 0) refuse(`Power can be cut only on ${CUTTABLE.join(' and ')}`);
for (const name of names) {
  const reason = SHARES.includes(name) ? (lacksDisk('ext4') ?? lacksShare(name)) : lacksDisk(name);
  if (reason) refuse(`${name}: ${reason}`);
}

const site = openSite();
let problems = 0;
try {
  const build = await openBuild(site, resolve(options.node), resolve(options.sq));
  const disks = {};
  for (const name of names) disks[name] = await connect(name);
  for (const [name, count] of shareOut(cuts, cuttable)) await endure(build, disks[name], 'cuts', count, cutPower);
  for (const [name, count] of shareOut(kills, names)) await endure(build, disks[name], 'kills', count, kill);
  for (const name of writers > 0 ? names : []) {
    await endure(build, disks[name], 'writers', writers, (studio) => race(studio, writers));
  }
} finally {
  await site.close();
}
console.log(problems === 0 ? 'Nothing acknowledged was lost.' : `FAILED: ${problems} rounds went wrong.`);
process.exitCode = problems === 0 ? 0 : 1;

function refuse(reason) {
  console.error(reason);
  process.exit(2);
}

/** `folders` has the disk as each of its machines sees it. */
async function connect(name) {
  const disk = mountDisk(site, SHARES.includes(name) ? 'ext4' : name);
  const share = SHARES.includes(name) && (await serveFolder(site, name, disk.folder));
  return { ...disk, name, folders: share ? [await share.mount(), await share.mount()] : [disk.folder] };
}

/** A round through FUSE costs several times more, so such a disk gets a fifth of a kernel disk's part. */
function shareOut(total, names) {
  const weight = (name) => ([...SHARES, 'exfat'].includes(name) ? 1 : 5);
  const upTo = (end) => names.slice(0, end).reduce((sum, name) => sum + weight(name), 0);
  const boundary = (end) => Math.round((total * upTo(end)) / upTo(names.length));
  return names.map((name, at) => [name, boundary(at + 1) - boundary(at)]).filter(([, count]) => count > 0);
}

/** Repeats `round` until it has counted `wanted` of `what`. */
async function endure(build, disk, what, wanted, round) {
  const random = seededRandom(`${options.seed} ${disk.name} ${what}`);
  const tally = { cuts: 0, kills: 0, writers: 0, inside: 0, acknowledged: 0, wrong: 0, steps: {} };
  const began = Date.now();
  let reported = began;
  const report = (state) => {
    reported = Date.now();
    const inside = what === 'writers' ? '' : `, ${tally.inside} inside a change`;
    const outcome = `${tally.acknowledged} commands acknowledged, ${tally.wrong} rounds wrong`;
    const seconds = ((reported - began) / 1000).toFixed(0);
    console.log(`${state} ${disk.name}: ${tally[what]} of ${wanted} ${what}${inside}; ${outcome}; ${seconds} s`);
  };

  while (tally[what] < wanted) {
    const studio = await openStudio({ site, build, disk, random, tally });
    const before = tally[what];
    try {
      for (let rounds = 0; rounds < ROUNDS_IN_A_REPOSITORY && tally[what] < wanted; rounds++) await round(studio);
      await studio.checkAll();
    } catch (error) {
      console.log(`WRONG ${disk.name}, after ${tally[what]} ${what}: ${error.message}\n${studio.lastCommands()}`);
      problems++;
      tally.wrong++;
      // A build that cannot even get as far as the ordeal would go round for ever.
      if (tally[what] === before) break;
    } finally {
      studio.remove();
    }
    if (Date.now() - reported > PROGRESS_MS) report('...  ');
  }
  report('done ');
}
