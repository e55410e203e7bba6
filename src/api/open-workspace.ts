import { getVersion } from '../checkin/get.ts';
import { pinVersions } from '../checkin/pin-versions.ts';
import { publish } from '../checkin/publish/publish.ts';
import { postRemark } from '../checkin/review/post-remark.ts';
import { status } from '../checkin/status.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type AssetVersion, versionFolder } from '../repo/asset.ts';
import { recover } from '../repo/change.ts';
import { describeAsset } from '../repo/details.ts';
import { explain } from '../repo/explain.ts';
import { locateScopes, locateVersion, targetsIn } from '../repo/locate.ts';
import { unpackVersion } from '../repo/pack/plain-version.ts';
import { readInbox } from '../repo/review/inbox.ts';
import { readReview } from '../repo/review/review.ts';
import { openScope } from '../repo/search/scope.ts';
import { checkCount, searchAssets } from '../repo/search/search.ts';
import type { Task } from '../repo/task.ts';
import { thisAuthor } from '../repo/user/author.ts';
import { addRepository, listRepositories, makeRepository } from '../repo/user/repository-list.ts';
import { openWorkspace as readSettings, type Workspace as Settings } from '../repo/user/workspace.ts';
import { checkPreference, checkPublishOptions, checkText, checkTexts } from './arguments.ts';
import type { WorkspaceOptions } from './options.ts';
import type { Tidying } from './tidying-types.ts';
import type { Workspace } from './workspace.ts';

/**
 * Reads the user's settings, the same that the `sq` command uses. It writes nothing.
 *
 * @example
 * const sq = openWorkspace();
 * const { uri, version } = await sq.publish('crate');
 */
export function openWorkspace(options: WorkspaceOptions = {}): Workspace {
  const settings = readSettingsOrExplain(options);
  const call = <Result>(task: Task, work: () => Result | Promise<Result>): Promise<Result> =>
    guarded(settings, task, work);
  // Inside, a missing URI means the asset of the current folder, which is no guess to make for a program.
  const locate = (uri: string): Promise<AssetVersion> => locateVersion(settings, checkText('uri', uri));
  const targets = async (uri: string): Promise<ReturnType<typeof targetsIn>> =>
    targetsIn(await locateScopes(settings, checkText('uri', uri)));
  const tidy = <Result>(task: Task | undefined, work: (tidying: Tidying) => Promise<Result>): Promise<Result> =>
    call(task ?? {}, async () => work((await import('./tidying.ts')).tidyingIn(settings)));
  return {
    tag: (uri, chosen = {}) => tidy(chosen, ({ tag }) => tag(uri, chosen)),
    move: (uri, to, chosen) => tidy(chosen, ({ move }) => move(uri, to, chosen)),
    deleteAssets: (uris, chosen) => tidy(chosen, ({ deleteAssets }) => deleteAssets(uris, chosen)),
    restoreAsset: (uriOrId, chosen) => tidy(chosen, ({ restoreAsset }) => restoreAsset(uriOrId, chosen)),
    listTrash: (uri) => tidy({}, ({ listTrash }) => listTrash(uri)),
    emptyTrash: (uriOrId, chosen) => tidy(chosen, ({ emptyTrash }) => emptyTrash(uriOrId, chosen)),
    duplicates: (chosen) => tidy(chosen, ({ duplicates }) => duplicates(chosen)),
    repositories: () => call({}, () => listRepositories(settings)),
    openRepository: (folder, { name, create } = {}) =>
      call({}, () => (create ? makeRepository : addRepository)(settings, checkText('folder', folder), name)),
    publish: (paths, chosen = {}) =>
      call(chosen, () => {
        checkPublishOptions(chosen);
        return publish(settings, { ...chosen, paths: checkTexts('paths', [paths].flat(), 1) });
      }),
    ingest: (paths, chosen = {}) =>
      call(chosen, async () => {
        checkPublishOptions(chosen);
        for (const name of ['plan', 'savePlan', 'encoding'] as const)
          if (chosen[name] !== undefined) checkText(name, chosen[name]);
        const { ingest } = await import('../checkin/ingest/ingest.ts');
        return ingest(settings, { ...chosen, paths: checkTexts('paths', [paths].flat()) });
      }),
    pin: (uri, name, chosen = {}) =>
      call(chosen, async () => (await pinVersions(settings, checkText('name', name), [await locate(uri)], chosen))[0]),
    resolve: (uri) =>
      call({}, async () => {
        const { asset, version } = await locate(uri);
        await unpackVersion({ asset, version });
        return { uri: asset.uri, version, path: versionFolder(asset, version) };
      }),
    describe: (uri) => call({}, async () => describeAsset(await locate(uri))),
    get: (uri, folder, chosen = {}) =>
      call(chosen, async () => getVersion(settings, await locate(uri), checkText('folder', folder), chosen)),
    checkout: (uri, folder, chosen = {}) =>
      call(chosen, async () => {
        checkPreference(chosen.prefer);
        const { checkOut } = await import('../checkin/working-copy/checkout.ts');
        return checkOut(settings, await locate(uri), checkText('folder', folder), chosen);
      }),
    status: (paths, chosen = {}) =>
      call(chosen, () => status(settings, { ...chosen, paths: checkTexts('paths', [paths].flat(), 1) })),
    update: (paths, chosen = {}) =>
      call(chosen, async () => {
        checkPreference(chosen.prefer);
        const { update } = await import('../checkin/working-copy/update.ts');
        return update(settings, checkTexts('paths', [paths].flat(), 1), chosen);
      }),
    lock: (uri, chosen = {}) =>
      call(chosen, async () => {
        if (chosen.note !== undefined) checkText('note', chosen.note);
        return (await import('../repo/sync/claims.ts')).claim(settings, (await locate(uri)).asset, chosen);
      }),
    unlock: (uri, chosen = {}) =>
      call(chosen, async () =>
        (await import('../repo/sync/claims.ts')).release(settings, (await locate(uri)).asset, chosen),
      ),
    search: (query, chosen = {}) =>
      call(chosen, () => {
        checkTexts('repositories', chosen.repositories ?? []);
        return searchAssets(settings, checkText('query', query), chosen);
      }),
    review: (uri) => call({}, async () => readReview(await locate(uri))),
    comment: (uri, said, chosen = {}) =>
      call(chosen, async () => {
        const { replyTo, frame, drawing } = chosen;
        if (replyTo !== undefined) checkText('replyTo', replyTo);
        return postRemark(settings, await locate(uri), { text: said, replyTo, frame, drawing }, chosen);
      }),
    setStatus: (uri, status, chosen = {}) =>
      call(chosen, async () => {
        checkText('status', status);
        return postRemark(
          settings,
          await locate(uri),
          { status, text: chosen.text, reviewers: chosen.reviewers },
          chosen,
        );
      }),
    inbox: (chosen = {}) =>
      call(chosen, async () => {
        const reader = { name: checkText('user', chosen.user ?? thisAuthor()), mayApprove: true };
        checkCount('limit', chosen.limit ?? 0);
        return readInbox(await openScope(settings, chosen), reader, chosen.limit);
      }),
    pack: (uri, chosen = {}) =>
      call(chosen, async () => {
        if (chosen.olderThan !== undefined) checkText('olderThan', chosen.olderThan);
        await (await import('../checkin/references/unread-versions.ts')).traceUnreadVersions(settings, chosen);
        return (await import('../repo/pack/pack.ts')).pack(settings, await targets(uri), chosen);
      }),
    unpack: (uri, chosen = {}) =>
      call(chosen, async () => (await import('../repo/pack/unpack-versions.ts')).unpack(await targets(uri), chosen)),
    setPosterView: (uri, view, task = {}) =>
      call(task, async () => {
        const { setPosterView } = await import('../checkin/previews/render-again.ts');
        return setPosterView(settings, await locate(uri), checkText('view', view), task);
      }),
    redrawOutdated: (uri, task = {}) =>
      call(task, async () => {
        const { redrawOutdated } = await import('../checkin/previews/outdated.ts');
        return redrawOutdated(settings, await locateScopes(settings, checkText('uri', uri)), task);
      }),
    render: (source, output, chosen = {}) =>
      call(chosen, async () => {
        checkTexts('aov', chosen.aov ?? []);
        const { render } = await import('../checkin/render/render.ts');
        return render(settings, {
          ...chosen,
          source: checkText('source', source),
          output: checkText('output', output),
        });
      }),
    export: (source, output, chosen = {}) =>
      call(chosen, async () => {
        const { exportModel } = await import('../checkin/render/export-model.ts');
        return exportModel(settings, {
          ...chosen,
          source: checkText('source', source),
          output: checkText('output', output),
        });
      }),
  };
}

function readSettingsOrExplain({ home, directory }: WorkspaceOptions): Settings {
  try {
    return readSettings({ home, directory });
  } catch (error) {
    throw explain(error);
  }
}

/** A program can run for days, so every call first tidies after processes that have died since, as a command does. */
async function guarded<Result>(
  settings: Settings,
  { signal }: Task,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    signal?.throwIfAborted();
    for (const repository of listRepositories(settings)) await recover(repository);
    return await work();
  } catch (error) {
    // An abort can carry any reason of the caller's.
    const isAbort = signal?.aborted && error === signal.reason;
    throw isAbort ? new SqError('interrupted', text.storage.interrupted, { cause: error }) : explain(error);
  }
}
