import type { PublishOptions } from '../../checkin/publish/publish.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import { locateAsset } from '../../repo/locate.ts';
import { actingAs } from '../../repo/user/author.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Published } from '../schemas.ts';
import { describe, namesakes, posterOf, relations, withId } from './assets.ts';
import { changes } from './changes.ts';
import { inbox } from './inbox.ts';
import { repositories } from './repositories.ts';
import { search, similar } from './search.ts';

/** Only the process that publishes pays for loading the code to do so. */
async function publish(workspace: Workspace, author: string | null, options: PublishOptions): Promise<Published> {
  return (await import('./publish-upload.ts')).publishUpload(workspace, author, options);
}

const ingesting = () => import('./ingest-upload.ts');
type Ingesting = Awaited<ReturnType<typeof ingesting>>;
const ingestUpload: Ingesting['ingestUpload'] = async (...args) => (await ingesting()).ingestUpload(...args);
const previewUploaded: Ingesting['previewUploaded'] = async (...args) => (await ingesting()).previewUploaded(...args);

const viewing = () => import('./viewing.ts');
type Viewing = Awaited<ReturnType<typeof viewing>>;
const subject: Viewing['subject'] = async (...args) => (await viewing()).subject(...args);
const model: Viewing['model'] = async (...args) => (await viewing()).model(...args);
const comparison: Viewing['comparison'] = async (...args) => (await viewing()).comparison(...args);
const flat: Viewing['flat'] = async (...args) => (await viewing()).flat(...args);

const tidying = () => import('./tidying.ts');
type Tidying = Awaited<ReturnType<typeof tidying>>;
const duplicates: Tidying['duplicates'] = async (...args) => (await tidying()).duplicates(...args);
const listTrash: Tidying['listTrash'] = async (...args) => (await tidying()).listTrash(...args);
const move: Tidying['move'] = async (...args) => (await tidying()).move(...args);
const restore: Tidying['restore'] = async (...args) => (await tidying()).restore(...args);
const trash: Tidying['trash'] = async (...args) => (await tidying()).trash(...args);

async function setPosterView(
  workspace: Workspace,
  author: string | null,
  target: AssetVersion,
  view: string,
): Promise<{ poster: string | null; warnings: string[] }> {
  const previews = await import('../../checkin/previews/render-again.ts');
  const { warnings } = await actingAs(author, () => previews.setPosterView(workspace, target, view));
  return { poster: posterOf(target.asset, target.version), warnings };
}

/** What a `SideProcess` can be asked. Arguments and results are plain data. */
export const operations = {
  changes,
  comparison,
  describe,
  duplicates,
  flat,
  inbox,
  listTrash,
  ingestUpload,
  locateAsset,
  model,
  move,
  namesakes,
  previewUploaded,
  publish,
  relations,
  repositories,
  restore,
  search,
  setPosterView,
  similar,
  subject,
  trash,
  withId,
};

export type Operations = typeof operations;
