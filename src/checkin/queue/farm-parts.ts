// Where workers leave frames: `.farm/<batch>/<first frame>/` in the shared repository. A part's folder is renamed into
// place when it is whole, so it is safe for two workers to render the same part.
import { basename, dirname, join } from 'node:path';
import type { RenderedFile } from '../../engine/types.ts';
import { exists, flushAll, ignoring, move, remove, temporaryName, writeFile } from '../../fileio/index.ts';
import { isPlainName } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import { FORMAT, formatJson, readJsonFile } from '../../repo/records/json-file.ts';
import type { Repository } from '../../repo/repository.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { render } from '../render/render.ts';
import { pickChoices, RENDER_CHOICES } from './choices.ts';
import type { Work } from './work.ts';

/** Paths are names within the part's folder. */
interface PartRecord {
  format: number;
  files: RenderedFile[];
  warnings: string[];
}

const RECORD = '.part.json';

export const farmFolder = (repository: Repository): string => join(repository.root, '.farm');

export const partFolder = (repository: Repository, batch: string, frames: readonly number[]): string =>
  join(farmFolder(repository), batch, String(frames[0]));

/** `undefined` until the part is whole. */
export function readPart(folder: string): PartRecord | undefined {
  return readJsonFile<PartRecord>(
    join(folder, RECORD),
    ({ files, warnings }) =>
      files.every(({ path }) => isPlainName(path)) && warnings.every((warning) => typeof warning === 'string'),
  );
}

/** A worker's side of `sq render --farm`. Returns the warnings. */
export async function renderPart(
  workspace: Workspace,
  { asset, version }: AssetVersion,
  { batch, frames, output, choices }: Extract<Work, { kind: 'frames' }>,
  signal?: AbortSignal,
): Promise<string[]> {
  const folder = partFolder(asset.repository, batch, frames);
  if (exists(folder)) return [];
  if (!exists(dirname(folder))) throw new SqError('not-found', text.farm.batchUnseen(dirname(folder)));
  const fresh = temporaryName(folder);
  try {
    const options = {
      ...pickChoices(choices, RENDER_CHOICES),
      source: `${asset.uri}@${version}`,
      output: join(fresh, output),
    };
    const { files, warnings } = await render(workspace, { ...options, only: frames, signal });
    const named = files.map((file) => ({ ...file, path: basename(file.path) }));
    writeFile(join(fresh, RECORD), formatJson({ format: FORMAT, files: named, warnings }));
    await flushAll([...files.map(({ path }) => path), join(fresh, RECORD), fresh]);
    ignoring(['ENOTEMPTY', 'EEXIST'], () => move(fresh, folder));
    return warnings;
  } finally {
    remove(fresh);
  }
}
