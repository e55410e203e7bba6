import type { AssetVersion } from '../../repo/asset.ts';
import { locateAsset } from '../../repo/locate.ts';
import { actingAs } from '../../repo/user/author.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { describe, namesakes, posterOf, relations, withId } from './assets.ts';
import { changes } from './changes.ts';
import { inbox } from './inbox.ts';
import { repositories } from './repositories.ts';
import { search, similar } from './search.ts';

type Operation = (...args: never[]) => unknown;
type Later<Run> = Run extends (...args: infer Args) => infer Result
  ? (...args: Args) => Promise<Awaited<Result>>
  : never;

/** These operations of a module. Only a process that is asked for one of them pays for loading it. */
function onFirstUse<Name extends string, Module extends Record<Name, Operation>>(
  load: () => Promise<Module>,
  ...names: Name[]
): { [Each in Name]: Later<Module[Each]> } {
  const entries = names.map((name) => [name, async (...args: never[]) => (await load())[name](...args)]);
  return Object.fromEntries(entries);
}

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
  ...{
    changes,
    describe,
    inbox,
    locateAsset,
    namesakes,
    relations,
    repositories,
    search,
    setPosterView,
    similar,
    withId,
  },
  ...onFirstUse(() => import('./publish-upload.ts'), 'publishUpload'),
  ...onFirstUse(() => import('./ingest-upload.ts'), 'ingestUpload', 'previewUploaded'),
  ...onFirstUse(() => import('./viewing.ts'), 'subject', 'model', 'comparison', 'flat'),
  ...onFirstUse(() => import('./tidying.ts'), 'duplicates', 'listTrash', 'move', 'restore', 'trash'),
};

export type Operations = typeof operations;
