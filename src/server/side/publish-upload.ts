import { type PublishOptions, publish } from '../../checkin/publish/publish.ts';
import type { AssetKind } from '../../engine/types.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { assetAt, listVersions } from '../../repo/asset.ts';
import { findAsset } from '../../repo/locate.ts';
import { spelledPath } from '../../repo/new-asset.ts';
import { latestOf } from '../../repo/store/new-version.ts';
import { parseUri } from '../../repo/uri.ts';
import { actingAs } from '../../repo/user/author.ts';
import { findRepository, firstRepository } from '../../repo/user/repository-list.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Published } from '../schemas.ts';
import { realAssetFolder, refuseLinkedRecords } from '../stored-file.ts';
import { ending } from './ending.ts';

/** Written as an object, so that the compiler notices a new kind. */
const KINDS = Object.keys({ model: 0, scene: 0, shader: 0, texture: 0, light: 0, other: 0 } satisfies Record<
  AssetKind,
  0
>);

export async function publishUpload(
  workspace: Workspace,
  author: string | null,
  options: PublishOptions,
): Promise<Published> {
  await checkDestination(workspace, options);
  const published = await actingAs(author, () =>
    publish(workspace, { ...options, received: true, signal: ending.signal }),
  );
  const { uri, version, kind, files, bytesStored, unchanged, warnings } = published;
  return { uri, version, kind, files, bytesStored, unchanged, warnings };
}

/** Refuses a publish that would write or read outside the repository. */
async function checkDestination(workspace: Workspace, { uri = '', clean }: PublishOptions): Promise<void> {
  const parsed = parseUri(uri);
  if (parsed.segments.length === 0) throw new SqError('usage', text.storage.badUri(uri));
  if (firstRepository(workspace, parsed.repository)) return;
  const repository = findRepository(workspace, parsed.repository);
  const existing = await findAsset(workspace, parsed);
  // A new bare name goes into the category of its kind, which is not known yet.
  const paths = parsed.bare ? KINDS : [spelledPath(repository, parsed.segments)];
  for (const asset of existing ? [existing] : paths.map((path) => assetAt(repository, path))) realAssetFolder(asset);
  if (existing) refuseLinkedRecords(existing);
  if (!existing || clean) return;
  if (latestOf(existing, listVersions(existing)).files.some(({ original }) => original !== undefined)) {
    throw new SqError('conflict', text.server.carriesLinks(existing.uri));
  }
}
