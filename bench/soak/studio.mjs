import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { chooseCommand } from './commands.mjs';
import { observe, readLog, versionFolders } from './facts.mjs';

const ASSETS = ['prop/crate', 'prop/barrel', 'set/harbour'];

/** A new repository, with a ledger of all that `sq` has acknowledged in it. The ledger is in memory, off the disk. */
export async function openStudio({ site, build, disk, random, tally }) {
  const desk = site.newFolder('desk');
  const root = join(disk.folder, basename(desk));
  const homes = disk.folders.map((_, machine) => join(desk, `home-${machine}`));
  for (const [machine, home] of homes.entries()) {
    mkdirSync(home);
    const seen = join(disk.folders[machine], basename(desk));
    await build.run(home, [machine === 0 ? 'make-repo' : 'add-repo', '-d', seen, '--name', 'studio']);
  }
  const assets = ASSETS.map((path) => ({
    uri: `studio:/${path}`,
    folder: join(root, path),
    facts: {},
    logLines: [],
    /** The digest of every version that it has had. */
    contents: new Map(),
    /** A command that was killed since the last check. */
    interrupted: undefined,
  }));
  const history = [];
  let tokens = 0;

  /** What a command is made with. */
  function means() {
    const token = `K${++tokens}`;
    const writeSource = (files) => {
      for (const [path, bytes] of Object.entries(files)) {
        mkdirSync(dirname(join(desk, token, path)), { recursive: true });
        writeFileSync(join(desk, token, path), bytes);
      }
      return join(desk, token);
    };
    return { random, token, writeSource };
  }

  function run(args, faults, home = random.pick(homes)) {
    history.push(`sq ${args.join(' ')}${faults?.killAt ? `, to be killed at step ${faults.killAt}` : ''}`);
    return build.run(home, args, faults);
  }

  /**
   * Runs some command on an asset. With `isDoomed` it is killed just before one of its writes to the disk, chosen among
   * as many as the last such command made. Returns whether it died.
   */
  async function work(asset, isDoomed) {
    const command = chooseCommand(asset, means());
    const [name] = command.args;
    const stepsFile = join(desk, 'steps.json');
    const killAt = isDoomed && tally.steps[name] ? 1 + random.below(tally.steps[name]) : undefined;
    const logged = readLog(asset.folder).length;
    const result = await run(command.args, { killAt, stepsFile });
    if (result === undefined) {
      asset.interrupted = command;
      return true;
    }
    tally.steps[name] = JSON.parse(readFileSync(stepsFile, 'utf8')).length;
    const lines = readLog(asset.folder).slice(logged).match(/.+/g) ?? [];
    if (lines.length === 0 && !command.isSilent) throw new Error(`${name} wrote nothing to the log`);
    asset.logLines.push(...lines);
    acknowledge(asset, command, result);
    return false;
  }

  function acknowledge(asset, command, result) {
    Object.assign(asset.facts, command.changes(result.version));
    tally.acknowledged++;
  }

  /** Each fact must be as it was acknowledged, or as the interrupted command would have left it. */
  async function check(asset) {
    const numbers = versionFolders(asset.folder).map(([version]) => version);
    const details = numbers.length > 0 ? await describe(asset) : undefined;
    const copies = new Map(details?.packedVersions?.map((version) => [version, join(desk, 'copies', String(version))]));
    for (const [version, folder] of copies) await build.get(homes[0], `${asset.uri}@${version}`, folder);
    const found = observe(asset.folder, details, copies);
    rmSync(join(desk, 'copies'), { recursive: true, force: true });
    const allowed = asset.interrupted?.changes(numbers.find((version) => !asset.contents.has(version))) ?? {};
    for (const fact of new Set([...Object.keys(asset.facts), ...Object.keys(found)])) {
      if (found[fact] === asset.facts[fact] || (fact in allowed && found[fact] === allowed[fact])) continue;
      throw new Error(
        `${asset.uri}: ${fact} should be ${asset.facts[fact] ?? 'absent'}, and is ${found[fact] ?? 'absent'}`,
      );
    }
    const log = readLog(asset.folder);
    const lost = asset.logLines.find((line) => !log.includes(line));
    if (lost) throw new Error(`${asset.uri}: the log has lost "${lost}"`);
    Object.assign(asset, { facts: found, hasPacked: copies.size > 0, interrupted: undefined });
  }

  const describe = ({ uri }) => build.describe(homes[0], uri);

  return {
    assets,
    disk,
    random,
    tally,
    means,
    run,
    work,
    acknowledge,
    check,
    /** `sq verify` fails on any problem. */
    async checkAll() {
      for (const asset of assets) await check(asset);
      const { unstored } = await run(['verify']);
      if (unstored.length > 0)
        throw new Error(`verify finds files that were never published: ${JSON.stringify(unstored)}`);
    },
    /** The changes that have begun and not ended, by the repository's own journal. */
    openChanges: () => (existsSync(join(root, '.journal/open')) ? readdirSync(join(root, '.journal/open')) : []),
    note: (event) => history.push(event),
    lastCommands: () =>
      history
        .slice(-6)
        .map((line) => `        ${line}`)
        .join('\n'),
    remove() {
      rmSync(join(disk.folders[0], basename(desk)), { recursive: true, force: true });
      rmSync(desk, { recursive: true });
    },
  };
}
