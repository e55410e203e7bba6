// What packing would save, from samples: packing itself reads every byte, and `sq stats` has to be quick.
import { extname } from 'node:path';
import { isUsableBasis, loadZstd, NO_BASIS } from '../../fileio/zstd.ts';
import type { Asset } from '../asset.ts';
import { objectsUsedPlainly } from '../integrity/used-objects.ts';
import { locateFiles } from '../records/version-files.ts';
import { unlessRefused } from '../referenced-assets.ts';
import { totalSize } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { namesOf } from './bases.ts';
import { coldVersions } from './cold-versions.ts';
import { openContent, unlessUnreadable } from './content.ts';
import { packable } from './pack.ts';
import { listPacked } from './packed-state.ts';
import { copiesIn, type StoredFile } from './prepare-packs.ts';
import { look } from './seen-files.ts';

export interface Estimate {
  /** The versions that `sq pack` would pack. */
  packableVersions: number;
  /** About what that would save. */
  packableBytes: number;
}

/** A plain object that would go, and the file that it was probably made from. */
interface Edit {
  file: StoredFile;
  earlier?: StoredFile;
}

const SAMPLES = 96;
const SAMPLE_BYTES = 1 << 15;
/** How far from a sample's own offset its origin is looked for. */
const REACH = 1 << 17;

export async function estimatePacking(workspace: Workspace, assets: Iterable<Asset>): Promise<Estimate> {
  const estimate = { packableVersions: 0, packableBytes: 0 };
  const edits: Edit[] = [];
  for (const asset of assets) {
    await unlessRefused(async () => {
      const cold = packable(asset, await coldVersions(workspace, asset, {}));
      if (cold.length === 0) return;
      const history = [...packable(asset, listPacked(asset)), ...cold].sort((a, b) => a.version - b.version);
      const isShared = objectsUsedPlainly(asset, new Set(history.map(({ version }) => version)));
      const files = history.flatMap(({ manifest }) => locateFiles(asset, manifest));
      for (const edit of editsAmong(files)) {
        if (!isShared(edit.file.location) && look(edit.file.location)) edits.push(edit);
      }
      const copies = cold.flatMap((each) => copiesIn(asset, each)).flatMap((entry) => look(entry) ?? []);
      estimate.packableBytes += totalSize(copies);
      estimate.packableVersions += cold.length;
    });
  }
  return { ...estimate, packableBytes: estimate.packableBytes + (await sampledSavings(edits)) };
}

/** Each object once. */
function editsAmong(files: readonly StoredFile[]): Edit[] {
  const [latest, edits] = [new Map<string, StoredFile>(), new Map<string, Edit>()];
  for (const file of files) {
    const names = [...namesOf(file.path), `//${extname(file.path)}`];
    const earlier = names.map((name) => latest.get(name)).find((each) => each !== undefined);
    if (!edits.has(file.location)) edits.set(file.location, { file, earlier });
    for (const name of names) latest.set(name, file);
  }
  return [...edits.values()];
}

/** One sample from each of so many equal stretches of all the content, at a place that no rhythm of sizes follows. */
async function sampledSavings(edits: readonly Edit[]): Promise<number> {
  const stretch = totalSize(edits.map(({ file }) => file)) / SAMPLES;
  const placeOf = (sample: number): number => (sample + ((sample * 0.618034) % 1)) * stretch;
  let [sample, start, saved] = [0, 0, 0];
  for (const edit of edits) {
    for (; sample < SAMPLES && placeOf(sample) < start + edit.file.size; sample++) {
      saved += stretch * ((await unlessUnreadable(() => shareSaved(edit, placeOf(sample) - start))) ?? 0);
    }
    start += edit.file.size;
  }
  return Math.round(saved);
}

async function shareSaved({ file, earlier }: Edit, around: number): Promise<number> {
  using content = await openContent(file);
  using base = earlier && (await openContent(earlier));
  const offset = Math.max(0, Math.min(Math.floor(around), content.size - SAMPLE_BYTES));
  const bytes = content.read(offset, SAMPLE_BYTES);
  const basis = base?.read(Math.max(0, offset - REACH), SAMPLE_BYTES + 2 * REACH) ?? NO_BASIS;
  const frame = (await loadZstd()).compress(bytes, isUsableBasis(basis) ? basis : NO_BASIS);
  return Math.max(0, 1 - frame.length / bytes.length);
}
