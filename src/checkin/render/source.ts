// What `sq render` is to show, and all the files that the renderer may read for it.
import { statSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { AssetFiles, choosePreviewer } from '../../engine/client.ts';
import type { RenderJob } from '../../engine/types.ts';
import { exists, temporaryName } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, assetAt } from '../../repo/asset.ts';
import { locateVersion } from '../../repo/locate.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { previewFileAmong } from '../previews/settings.ts';
import { scanSource } from '../publish/scan-source.ts';
import type { Problem } from '../references/problems.ts';
import { recordReferences } from '../references/record-references.ts';
import { withSupportAside } from '../references/supporting-files.ts';
import { traceSource } from '../references/trace-source.ts';
import { visibleFiles } from '../references/visible-files.ts';
import { isAssetFile, isAssetUri, splitAssetUri } from '../references/written-path.ts';

export interface RenderSource extends Pick<RenderJob, 'name' | 'files' | 'links' | 'plan'> {
  /** If a published version is shown. */
  asset?: Asset;
  /** What the files name in vain. */
  problems: Problem[];
  warnings: string[];
}

type Listed = Omit<RenderSource, 'plan'>;

/** `source` is a file or folder if there is one of that name, and otherwise a URI. `file` chooses among its files. */
export async function findRenderSource(
  workspace: Workspace,
  { source, file, ...task }: { source: string; file?: string } & Task,
): Promise<RenderSource> {
  const isOnDisk = source !== '' && exists(resolve(workspace.directory, source));
  if (!isOnDisk && !isAssetUri(source) && !source.includes('#') && (isAssetFile(source) || /^\.|\\/.test(source))) {
    throw new SqError('not-found', text.storage.sourceMissing(resolve(workspace.directory, source)));
  }
  const { uri, path = file } = isOnDisk ? { uri: '' } : splitAssetUri(source);
  const listed = isOnDisk ? await filesOnDisk(workspace, source, task) : await publishedFiles(workspace, uri);
  const ownPaths = listed.files.filter(({ referenced }) => !referenced).map((own) => own.path);
  const main = previewFileAmong(ownPaths, listed.asset, path);
  const files = withSupportAside(listed.files);
  return { ...listed, files, plan: await choosePreviewer(new AssetFiles(files, listed.links), main) };
}

async function publishedFiles(workspace: Workspace, uri: string): Promise<Listed> {
  const target = await locateVersion(workspace, uri);
  return { ...(await visibleFiles(workspace, target)), name: target.asset.name, asset: target.asset, problems: [] };
}

/** The files that a publish with `--gather` would store, and what they use of other assets. */
async function filesOnDisk(workspace: Workspace, path: string, { signal }: Task): Promise<Listed> {
  const source = scanSource(workspace, [path]);
  const [root] = source.roots;
  const name = basename(root);
  // An asset that is nowhere has no earlier version to carry files or references forward from.
  const asset = assetAt({ name: '', root: temporaryName(root) }, name);
  const trace = await traceSource(workspace, asset, source, { gather: true, signal });
  const manifest = {
    emptyFolders: [],
    links: trace.links,
    references: await recordReferences(trace.uses, { dryRun: true }),
  };
  const files = trace.files.map((file) => ({ ...file, executable: false }));
  const visible = await visibleFiles(workspace, { asset, version: 0, manifest, files, uses: [] });

  // Messages should name a gathered file by the way to it.
  const folder = statSync(root).isDirectory() ? root : dirname(root);
  const ways = new Map(trace.gathered.map((each) => [each.path, relative(folder, each.source).replaceAll(sep, '/')]));
  const named = (listed: string): string => ways.get(listed) ?? listed;
  return {
    name,
    files: visible.files.map((file) =>
      ways.has(file.path) ? { ...file, path: named(file.path), referenced: true } : file,
    ),
    links: visible.links.map(({ from, written, path }) => ({ from: named(from), written, path: named(path) })),
    problems: trace.problems.map((problem) => ({ ...problem, from: named(problem.from) })),
    warnings: [...source.warnings, ...visible.warnings],
  };
}
