// One round of each ordeal. It throws if something is lost.
import { publish } from './commands.mjs';
import { readLog } from './facts.mjs';

/** About as many writes as it takes to tidy after a dead process. */
const RECOVERY_STEPS = 12;

/** `isInside` says that the command died between the beginning and the end of its change. */
async function watchDeath(studio, action) {
  const before = studio.openChanges();
  const hasDied = await action();
  return { hasDied, isInside: hasDied && studio.openChanges().some((name) => !before.includes(name)) };
}

/** The power fails after some finished commands: at once, or in the middle of one more. */
export async function cutPower(studio) {
  const { assets, disk, random, tally } = studio;
  const isMidway = random.chance(0.6);
  for (let left = random.below(2) + (isMidway ? 0 : 1); left > 0; left--) await studio.work(random.pick(assets), false);
  const { isInside } = await watchDeath(studio, () => isMidway && studio.work(random.pick(assets), true));

  const keepJournal = random.chance(0.5);
  studio.note(keepJournal ? 'a power cut that spares the journal' : 'a power cut');
  disk.cutPower({ keepJournal });
  await disk.restorePower();
  tally.cuts++;
  if (isInside) tally.inside++;
  await studio.checkAll();
}

/** A command is killed, and at times also the one that tidies after it. */
export async function kill(studio) {
  const { assets, random, tally } = studio;
  const asset = random.pick(assets);
  const { hasDied, isInside } = await watchDeath(studio, () => studio.work(asset, random.chance(0.85)));
  if (!hasDied) return;
  tally.kills++;
  if (isInside) tally.inside++;
  if (isInside && random.chance(0.1)) await studio.run(['list-repos'], { killAt: 1 + random.below(RECOVERY_STEPS) });
  await studio.check(asset);
}

/** All publish to one new asset at once, each with a keyword and a pin of its own. */
export async function race(studio, writers) {
  const [asset] = studio.assets;
  const commands = Array.from({ length: writers }, (_, writer) => publish(asset, studio.means(), `WRITER${writer}`));
  const ends = await Promise.allSettled(commands.map(({ args }) => studio.run(args)));
  studio.tally.writers += writers;
  for (const [writer, { status, value, reason }] of ends.entries()) {
    if (status === 'rejected') throw reason;
    studio.acknowledge(asset, commands[writer], value);
  }
  const lines = readLog(asset.folder).match(/in version: v\d+/g) ?? [];
  if (new Set(lines).size !== writers) throw new Error(`the log names ${lines.length} of ${writers} versions`);
}
