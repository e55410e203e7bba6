import { statSync } from 'node:fs';
import { checkBlendLimit } from '../file/limits.ts';
import { type BlendSource, type Skimmed, skimBlend } from '../file/skim-blend.ts';
import { type AssetMark, assetMarkOf, MARK_PARTS } from './asset-marks.ts';
import { type BlendKind, Census } from './census.ts';
import { type NamedFile, READ_PARTS, READERS } from './named-files.ts';

/** All that a publish wants to know of a .blend file. */
export interface BlendSurvey {
  kind: BlendKind;
  marks: AssetMark[];
  /** What it needs from disk. One path may be named in several places. */
  named: NamedFile[];
}

const INTERESTS = {
  parts: new Set([...READERS.keys(), ...READ_PARTS, ...MARK_PARTS]),
  /** These stay in a file after their last use, so their paths count only while something points at them. */
  targets: new Set(['Image', 'VFont', 'bSound', 'MovieClip', 'Volume', 'CacheFile']),
};
/** To be open in an editor is no use. */
const INTERFACE = ['bScreen', 'Screen', 'wmWindowManager', 'WorkSpace'];
const MOST_REMEMBERED = 64;

/** A publish asks for the kind, the paths and the marks at different times. */
const remembered = new Map<string, BlendSurvey>();

/**
 * Reads a file of any size in little memory, and once for as long as it stays the same.
 *
 * @example
 * const { kind, named } = await surveyBlend({ path: 'chair.blend', location: '/projects/chair.blend' });
 */
export async function surveyBlend(source: BlendSource): Promise<BlendSurvey> {
  const { ino, size, mtimeNs, ctimeNs } = statSync(source.location, { bigint: true });
  const key = [source.path, source.location, ino, size, mtimeNs, ctimeNs].join('\0');
  const survey = remembered.get(key) ?? (await read(source));
  remembered.set(key, survey);
  if (remembered.size > MOST_REMEMBERED) remembered.delete([...remembered.keys()][0]);
  return survey;
}

async function read(source: BlendSource): Promise<BlendSurvey> {
  const census = new Census();
  const marks: AssetMark[] = [];
  const usage = new Usage();
  const naming: { isNeeded(): boolean; named: NamedFile[] }[] = [];
  let paths = 0;

  await skimBlend(source, INTERESTS, (dataBlock) => {
    const { struct: owner, header, parts } = dataBlock;
    census.add(owner);
    usage.add(dataBlock);
    // What Blender 5 has packed from another file speaks of that file's surroundings.
    if (INTERFACE.includes(owner.type) || owner.address('id.lib')) return;
    const mark = assetMarkOf(owner);
    if (mark) marks.push(mark);
    const holder = { owner, header, path: source.path };
    const named = [owner, ...parts].flatMap((struct) => READERS.get(struct.type)?.(struct, holder) ?? []);
    paths += named.length;
    checkBlendLimit('paths', paths, source.path);
    if (named.length > 0) naming.push({ named, isNeeded: () => mark !== undefined || usage.isUsed(dataBlock) });
  });
  return { kind: census.kind, marks, named: naming.flatMap(({ isNeeded, named }) => (isNeeded() ? named : [])) };
}

/** Which data-blocks others depend on. That is known only when all have gone by. */
class Usage {
  readonly #used = new Set<bigint>();
  /** In Blender 5, an archive holds packed copies from its parent library, which is then needed only for other links. */
  readonly #archived = new Set<bigint>();
  readonly #linkedFrom = new Set<bigint>();

  add({ struct, uses }: Skimmed): void {
    if (struct.type === 'ID') this.#linkedFrom.add(struct.address('lib'));
    else if (struct.type === 'Library') this.#archived.add(struct.address('archive_parent_library'));
    // An image points only at its neighbours in the list of images.
    else if (!INTERFACE.includes(struct.type) && !INTERESTS.targets.has(struct.type)) {
      for (const address of uses) this.#used.add(address);
    }
  }

  isUsed({ struct, address }: Skimmed): boolean {
    if (struct.type !== 'Library') return !INTERESTS.targets.has(struct.type) || this.#used.has(address);
    if (struct.address('archive_parent_library')) return false;
    return this.#linkedFrom.has(address) || !this.#archived.has(address);
  }
}
