// The takes of FBX 6, as the stacks, layers and curves of FBX 7.
import { childNamed, childrenNamed, type FbxNode, type FbxValue, stringIn } from './fbx-node.ts';
import { properties, record, type Upgrade } from './upgrade.ts';

const TRANSFORMS: Record<string, string> = { T: 'Lcl Translation', R: 'Lcl Rotation', S: 'Lcl Scaling' };
const FLAG = { constant: 0x2, linear: 0x4, cubic: 0x8, takesNext: 0x100 };
/** How many numbers follow each letter that says how a cubic key finds its slopes, and how it weighs them. */
const AFTER_SLOPES: Record<string, number> = { s: 2, b: 2, a: 0, p: 2, q: 2, t: 3, d: 1 };
const AFTER_WEIGHTS: Record<string, number> = { n: 0, c: 0, l: 1, r: 1, a: 2 };

/** The current take comes first. `shapes` has the id of each blend shape, by its model's id and its name. */
export function addTakes(upgrade: Upgrade, takes: FbxNode | undefined, shapes: ReadonlyMap<string, string>): void {
  const isCurrent = (take: FbxNode): number => Number(take.values[0] === stringIn(takes, 'Current'));
  for (const take of childrenNamed(takes, 'Take').sort((a, b) => isCurrent(b) - isCurrent(a))) {
    const [LocalStart = 0, LocalStop = 0] = childNamed(take, 'LocalTime')?.values ?? [];
    const layer = upgrade.add('AnimationLayer', '', '', []);
    upgrade.connect(
      layer,
      upgrade.add('AnimationStack', String(take.values[0]), '', [properties({ LocalStart, LocalStop })]),
    );

    const addTrack = (owner: FbxValue, property: string, lanes: [name: FbxValue, channel: FbxNode][]): void => {
      const stills = lanes.map(([name, channel]) => [`d|${name}`, childNamed(channel, 'Default')?.values[0] ?? '']);
      const track = upgrade.add('AnimationCurveNode', '', '', [properties(Object.fromEntries(stills))]);
      upgrade.connect(track, layer);
      upgrade.connect(track, owner, property);
      for (const [name, channel] of lanes)
        upgrade.connect(upgrade.add('AnimationCurve', '', '', curveOf(channel)), track, `d|${name}`);
    };
    for (const model of childrenNamed(take, 'Model')) {
      for (const channel of childrenNamed(model, 'Channel')) {
        const shape = shapes.get(`${model.values[0]}\0${channel.values[0]}`);
        if (shape) addTrack(shape, 'DeformPercent', [['DeformPercent', channel]]);
        for (const part of channel.values[0] === 'Transform' ? childrenNamed(channel, 'Channel') : []) {
          const lanes = childrenNamed(part, 'Channel').map((lane): [FbxValue, FbxNode] => [lane.values[0], lane]);
          addTrack(model.values[0], TRANSFORMS[String(part.values[0])] ?? '', lanes);
        }
      }
    }
  }
}

/** A key is a time, a value, and letters with their numbers. Keys that cannot be told apart give no curve. */
function curveOf(channel: FbxNode): FbxNode[] {
  const words = childNamed(channel, 'Key')?.values ?? [];
  const version = Number(childNamed(channel, 'KeyVer')?.values[0] ?? 4005);
  const [times, values, flags, slopes]: number[][] = [[], [], [], []];
  let at = 0;
  // The binary form has a letter's code.
  const letter = (): string =>
    typeof words[at] === 'number' ? String.fromCharCode(Number(words[at++])) : String(words[at++]);
  while (at < words.length) {
    times.push(Number(words[at++]));
    values.push(Number(words[at++]));
    const kind = letter();
    const mode = kind === 'U' || (kind === 'C' && version >= 4004) ? letter() : '';
    const hasSlopes = kind === 'U' && (mode === 's' || mode === 'b');
    slopes.push(...(hasSlopes ? words.slice(at, at + 2).map(Number) : [0, 0]), 0, 0);
    flags.push(
      kind === 'C' ? FLAG.constant | (mode === 'n' ? FLAG.takesNext : 0) : hasSlopes ? FLAG.cubic : FLAG.linear,
    );
    if (kind === 'U') {
      at += AFTER_SLOPES[mode];
      for (let left = weightLetters(mode, version); left > 0; left--) {
        const skipped = AFTER_WEIGHTS[letter()];
        at += skipped;
      }
    }
    if (!/^[ULC]$/.test(kind) || Number.isNaN(at)) return [];
  }
  const arrays = {
    KeyTime: Float64Array.from(times),
    KeyValueFloat: Float64Array.from(values),
    KeyAttrFlags: Int32Array.from(flags),
    KeyAttrDataFloat: Float32Array.from(slopes),
    KeyAttrRefCount: new Int32Array(times.length).fill(1),
  };
  return Object.entries(arrays).map(([name, numbers]) => record(name, [() => numbers]));
}

function weightLetters(mode: string, version: number): number {
  if (mode === 't' || version <= 4003 || (mode === 'a' && version <= 4004)) return 0;
  return (mode === 'p' || mode === 'q') && version > 4004 ? 2 : 1;
}
