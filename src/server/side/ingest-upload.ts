import { join, sep } from 'node:path';
import { type IngestOptions, ingest } from '../../checkin/ingest/ingest.ts';
import { previewPostersFirst } from '../../checkin/previews/posters-first.ts';
import { listFolder } from '../../fileio/index.ts';
import { realLocation } from '../../fileio/paths.ts';
import { type Asset, type AssetVersion, assetExists } from '../../repo/asset.ts';
import { locateVersion } from '../../repo/locate.ts';
import { actingAs } from '../../repo/user/author.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Ingested } from '../schemas.ts';
import { realAssetFolder, refuseLinkedRecords } from '../stored-file.ts';
import { ending } from './ending.ts';

export type UploadOptions = Pick<IngestOptions, 'uri' | 'keywords' | 'metadata' | 'encoding' | 'dryRun'>;

/** Refuses an asset that would have the server write outside the repository. */
const checkAsset = (asset: Asset): void => void (assetExists(asset) ? refuseLinkedRecords : realAssetFolder)(asset);

/** Draws no previews. The result names files as they were uploaded, and not by where they wait on the server. */
export async function ingestUpload(
  workspace: Workspace,
  author: string | null,
  folder: string,
  options: UploadOptions,
): Promise<Ingested> {
  const paths = listFolder(folder).map(({ name }) => join(folder, name));
  const result = await actingAs(author, () =>
    ingest(workspace, { ...options, paths, preview: 'none', received: true, checkAsset, signal: ending.signal }),
  );
  const prefix = realLocation(folder) + sep;
  const inQuotes = JSON.stringify(prefix).slice(1, -1);
  return JSON.parse(JSON.stringify(result), (_, value) =>
    typeof value === 'string' ? value.replaceAll(inQuotes, '').replaceAll(prefix, '') : value,
  );
}

/** Each is written `uri@version`. One that has gone since is passed over. */
export async function previewUploaded(workspace: Workspace, versions: readonly string[]): Promise<void> {
  const targets: AssetVersion[] = [];
  for (const uri of versions) {
    try {
      const target = await locateVersion(workspace, uri);
      checkAsset(target.asset);
      targets.push(target);
    } catch {
      ending.signal.throwIfAborted();
    }
  }
  await previewPostersFirst(workspace, targets, { signal: ending.signal });
}
