import type { PublishOptions } from '../../checkin/publish/publish.ts';
import { locateAsset } from '../../repo/locate.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Published } from '../schemas.ts';
import { describe, namesakes, relations } from './assets.ts';
import { changes } from './changes.ts';
import { repositories } from './repositories.ts';
import { search, similar } from './search.ts';

/** Only the process that publishes pays for loading the code to do so. */
async function publish(workspace: Workspace, author: string | null, options: PublishOptions): Promise<Published> {
  return (await import('./publish-upload.ts')).publishUpload(workspace, author, options);
}

/** What a `SideProcess` can be asked. Arguments and results are plain data. */
export const operations = {
  changes,
  describe,
  locateAsset,
  namesakes,
  publish,
  relations,
  repositories,
  search,
  similar,
};

export type Operations = typeof operations;
