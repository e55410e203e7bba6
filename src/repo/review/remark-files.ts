// Each remark is a file in its version's record folder, so it goes wherever the version goes.
import { join } from 'node:path';
import { fileSize, ignoring, listFolder, MISSING, makeFolder, saveAtomically } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type AssetVersion, recordFolder } from '../asset.ts';
import { FORMAT, readJsonFile } from '../records/json-file.ts';
import { checkRemark } from './check-remark.ts';
import { REVIEW_LIMITS, type Remark } from './remark.ts';

const fileOf = ({ asset, version }: AssetVersion, id: string): string =>
  join(recordFolder(asset, version), `review-${id}.json`);

/** Links are passed over. */
export function remarkIds({ asset, version }: AssetVersion): string[] {
  const files = listFolder(recordFolder(asset, version)).filter((entry) => entry.isFile());
  return files.flatMap(({ name }) => /^review-([0-9a-f]{16})\.json$/.exec(name)?.[1] ?? []).sort();
}

/** Oldest first. One that cannot be read is left out, and named in `warnings`. */
export function readRemarks(target: AssetVersion, ids = remarkIds(target)): { remarks: Remark[]; warnings: string[] } {
  const remarks: Remark[] = [];
  const warnings: string[] = [];
  for (const id of ids) {
    try {
      const remark = ignoring(MISSING, () => readRemark(fileOf(target, id), id));
      if (remark) remarks.push(remark);
    } catch (error) {
      if (!(error instanceof SqError)) throw error;
      warnings.push(text.review.unreadable(`review-${id}.json`, `${target.asset.uri}@${target.version}`));
    }
  }
  return { remarks: remarks.sort((a, b) => Date.parse(a.time) - Date.parse(b.time)), warnings };
}

function readRemark(file: string, id: string): Remark | undefined {
  if (fileSize(file) > REVIEW_LIMITS.fileBytes) throw new SqError('damaged', text.storage.recordDamaged(file));
  const stored = readJsonFile<Remark & { format: number }>(file, (remark) => remark.id === id);
  return stored && checkRemark(stored);
}

/** Stores those that the version lacks, and returns them. Needs the asset's lock. */
export function saveRemarks(target: AssetVersion, remarks: readonly Remark[]): Remark[] {
  const held = new Set(remarkIds(target));
  const added = [...new Map(remarks.map((remark) => [remark.id, remark])).values()].filter(({ id }) => !held.has(id));
  if (added.length > 0 && held.size + added.length > REVIEW_LIMITS.remarks) {
    throw new SqError('limit', text.review.tooMany(`${target.asset.uri}@${target.version}`, REVIEW_LIMITS.remarks));
  }
  makeFolder(recordFolder(target.asset, target.version));
  for (const remark of added) {
    const lines = Object.entries({ format: FORMAT, ...remark }).map(
      ([key, value]) => ` "${key}": ${JSON.stringify(value)}`,
    );
    saveAtomically(fileOf(target, remark.id), `{\n${lines.join(',\n')}\n}\n`);
  }
  return added;
}
