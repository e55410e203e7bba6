// The work that is interrupted. Each command gives its `args` and the facts that it `changes`, or nothing if the asset
// is in no state for it.
import { digestOf, IN_TRASH, namesOf } from './facts.mjs';

const PINS = ['PREVIS', 'FINAL', 'WIP'];
/** Files from some size on take another way to the disk, so there are both kinds. */
const SIZES = [1, 5_000, 70_000, 1_200_000];

const versionsOf = (facts) => namesOf(facts, 'version').map(Number);
const liveVersions = (facts) => versionsOf(facts).filter((version) => facts[`version ${version}`] !== IN_TRASH);
const trashedVersions = (facts) => versionsOf(facts).filter((version) => facts[`version ${version}`] === IN_TRASH);
const movablePins = (facts) => PINS.filter((pin) => !facts[`lock ${pin}`]);

/** `token` is a word that no other command has. */
export function publish(
  { uri, facts, contents },
  { random, token, writeSource },
  pin = random.chance(0.3) && random.pick(movablePins(facts)),
) {
  const files = {
    'model.txt': Buffer.from(token),
    // The first is shared by all assets, and the second at times with another version, which may be in the trash.
    'tex/common.bin': Buffer.alloc(20_000, 'common'),
    'tex/paint.bin': Buffer.alloc(random.pick(SIZES), random.chance(0.5) ? token : 'seen before'),
  };
  const digest = digestOf(files);
  return {
    args: ['publish', writeSource(files), '-u', uri, '-k', token, '--preview', 'none', ...(pin ? ['--pin', pin] : [])],
    changes(version) {
      if (version === undefined) return {};
      if (contents.has(version)) throw new Error(`the number ${version} was given twice`);
      contents.set(version, digest);
      return { [`version ${version}`]: digest, [`keyword ${token}`]: true, ...(pin && { [`pin ${pin}`]: version }) };
    },
  };
}

const command = (args, changes) => ({ args, changes: () => changes });

function setPin({ uri, facts }, { random }) {
  const [pin, version] = [random.pick(movablePins(facts)), random.pick(liveVersions(facts))];
  if (!pin || facts[`pin ${pin}`] === version) return undefined;
  return random.chance(0.4)
    ? command(['pin', pin, `${uri}@${version}`, '--lock'], { [`pin ${pin}`]: version, [`lock ${pin}`]: true })
    : command(['pin', pin, `${uri}@${version}`], { [`pin ${pin}`]: version });
}

function releasePin({ uri, facts }, { random }) {
  const pin = random.pick(namesOf(facts, 'pin'));
  if (!pin) return undefined;
  return facts[`lock ${pin}`]
    ? command(['unlock-pin', pin, uri], { [`lock ${pin}`]: undefined })
    : command(['delete-pin', pin, uri], { [`pin ${pin}`]: undefined });
}

const addKeyword = ({ uri }, { token }) => command(['add-keywords', uri, '-k', token], { [`keyword ${token}`]: true });

const claim = ({ uri, facts }, { token }) =>
  facts.claim ? command(['unlock', uri], { claim: undefined }) : command(['lock', uri, '-n', token], { claim: token });

function deleteVersion({ uri, facts }, { random }) {
  const pinned = namesOf(facts, 'pin').map((pin) => facts[`pin ${pin}`]);
  const version = random.pick(liveVersions(facts).filter((version) => !pinned.includes(version)));
  if (!version || liveVersions(facts).length < 2) return undefined;
  return command(['delete-version', `${uri}@${version}`], { [`version ${version}`]: IN_TRASH });
}

function restore({ uri, facts, contents }, { random }) {
  const version = random.pick(trashedVersions(facts));
  return version && command(['restore', uri, '-v', version], { [`version ${version}`]: contents.get(version) });
}

function gc({ uri, facts }) {
  const freed = trashedVersions(facts).map((version) => [`version ${version}`, undefined]);
  return freed.length > 0 && { ...command(['gc', uri], Object.fromEntries(freed)), isSilent: true };
}

/** Neither changes a fact. */
const pack = ({ uri, facts }) => liveVersions(facts).length > 1 && { ...command(['pack', uri], {}), isSilent: true };
const unpack = ({ uri, hasPacked }) => hasPacked && { ...command(['unpack', uri], {}), isSilent: true };

const MIX = [
  publish,
  publish,
  publish,
  publish,
  setPin,
  setPin,
  releasePin,
  addKeyword,
  claim,
  deleteVersion,
  deleteVersion,
  restore,
  gc,
  pack,
  pack,
  unpack,
];

export function chooseCommand(asset, means) {
  if (liveVersions(asset.facts).length === 0) return publish(asset, means);
  return means.random.pick(MIX)(asset, means) || chooseCommand(asset, means);
}
