// The library's functions for tidying. This file is loaded at their first use.
import { findDuplicates } from '../checkin/duplicates/find-duplicates.ts';
import { traceUnreadVersions } from '../checkin/references/unread-versions.ts';
import { deletedAssetNamed, restoreDeleted } from '../checkin/restore.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import type { Asset } from '../repo/asset.ts';
import { changeAsset } from '../repo/change.ts';
import { chooseDestination } from '../repo/copying/destination.ts';
import { moveAsset } from '../repo/copying/move-asset.ts';
import { locateWholeAsset } from '../repo/locate.ts';
import { editKeywords } from '../repo/records/annotations.ts';
import { describeEntry, findEntries } from '../repo/tidying/asset-trash.ts';
import { deleteAssets } from '../repo/tidying/delete-assets.ts';
import { emptyTrash } from '../repo/tidying/empty-trash.ts';
import type { Workspace as Settings } from '../repo/user/workspace.ts';
import { checkText, checkTexts } from './arguments.ts';
import type { Tidying } from './tidying-types.ts';

export function tidyingIn(settings: Settings): Tidying {
  const locate = (uri: string): Promise<Asset> => locateWholeAsset(settings, checkText('uri', uri));
  return {
    async tag(uri, options) {
      const edit = { add: checkTexts('add', options.add ?? []), remove: checkTexts('remove', options.remove ?? []) };
      const asset = await locate(uri);
      return { uri: asset.uri, keywords: await changeAsset(asset, () => editKeywords(asset, edit), options) };
    },
    async move(uri, to, options = {}) {
      const asset = await locate(uri);
      await traceUnreadVersions(settings, options);
      return moveAsset(settings, asset, chooseDestination(settings, asset, checkText('to', to)), options);
    },
    async deleteAssets(uris, options = {}) {
      const assets: Asset[] = [];
      for (const uri of checkTexts('uris', [uris].flat()))
        assets.push(await locateWholeAsset({ ...settings, neverGuesses: true }, uri));
      await traceUnreadVersions(settings, options);
      return deleteAssets(settings, assets, options);
    },
    async restoreAsset(uriOrId, options = {}) {
      if (options.to !== undefined) checkText('to', options.to);
      const entry = deletedAssetNamed(settings, checkText('uriOrId', uriOrId));
      if (!entry) throw new SqError('not-found', text.tidying.notInTrash(uriOrId));
      return restoreDeleted(settings, entry, options);
    },
    async listTrash(uri) {
      return findEntries(settings, uri === undefined ? uri : checkText('uri', uri)).map(describeEntry);
    },
    async emptyTrash(uriOrId, options = {}) {
      const entries = findEntries(settings, checkText('uriOrId', uriOrId));
      await traceUnreadVersions(settings, options);
      return emptyTrash(settings, entries, options);
    },
    duplicates(options = {}) {
      checkTexts('repositories', options.repositories ?? []);
      if (options.query) checkText('query', options.query);
      return findDuplicates(settings, options);
    },
  };
}
