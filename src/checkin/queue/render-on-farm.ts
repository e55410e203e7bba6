import { accessSync, constants, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasFrameMark, MOVIE_EXTENSION } from '../../engine/client.ts';
import type { RenderedFile, RenderedFiles } from '../../engine/types.ts';
import {
  copyFile,
  exists,
  flushAll,
  ignoring,
  listFolder,
  makeFolder,
  move,
  remove,
  removeEmptyFolder,
  temporaryName,
  thisHost,
} from '../../fileio/index.ts';
import { realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import { locateVersion } from '../../repo/locate.ts';
import type { Repository } from '../../repo/repository.ts';
import { sha256Of } from '../../repo/store/digest.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { visibleFiles } from '../references/visible-files.ts';
import { splitAssetUri } from '../references/written-path.ts';
import { type RenderOptions, render } from '../render/render.ts';
import { pickChoices, RENDER_CHOICES } from './choices.ts';
import { farmFolder, partFolder, readPart } from './farm-parts.ts';
import { isPending, isStopped, type JobQueue, POLL_MS } from './job-queue.ts';
import { followJobs, refreshJobs } from './jobs.ts';
import { openQueue } from './open-queue.ts';
import { targetOf } from './target.ts';
import type { Work } from './work.ts';

const KEPT_MS = 7 * 86_400_000;
/** NFS may show another host's new folder this late. */
const VISIBLE_WITHIN_MS = 65_000;

/**
 * As `render`, with the frames split among the queue's workers. The source must be a published version. Called again
 * after an interruption, it renders only the frames that are missing.
 */
export async function renderOnFarm(workspace: Workspace, options: Omit<RenderOptions, 'only'>): Promise<RenderedFiles> {
  if (exists(resolve(workspace.directory, options.source)))
    throw new SqError('usage', text.farm.needsVersion(options.source));
  const { uri, path: file = options.file } = splitAssetUri(options.source);
  const version = await locateVersion(workspace, uri);
  const { repository } = version.asset;
  await using queue = await openQueue(workspace);
  // Rendering no frames checks the options, and tells which frames there are.
  const plan = await render(workspace, {
    ...options,
    source: `${version.asset.uri}@${version.version}`,
    file,
    only: [],
  });
  const output = resolve(workspace.directory, options.output);
  makeFolder(dirname(output));
  accessSync(dirname(output), constants.W_OK);

  const [target, choices] = [await targetOf(version), pickChoices({ ...options, file }, RENDER_CHOICES)];
  // The same command gets the same folder, and so finds the frames that an earlier run left.
  const batch = sha256Of(JSON.stringify([target.versionId, choices, thisHost(), output])).slice(0, 32);
  const parts = isOneFile(output) ? [plan.frames] : split(plan.frames);
  const folders = parts.map((frames) => partFolder(repository, batch, frames));
  sweepBatches(repository);
  makeFolder(dirname(folders[0]));
  const missing = parts.filter((_, index) => !exists(folders[index]));
  await runJobs(
    queue,
    missing.map((frames) => ({ kind: 'frames', ...target, choices, frames, batch, output: basename(output) })),
    options,
  );

  const collected = await collect(folders, dirname(output), await inputsOf(workspace, version), options);
  remove(dirname(folders[0]));
  removeEmptyFolder(farmFolder(repository));
  return { ...plan, files: collected.files, warnings: [...new Set([...plan.warnings, ...collected.warnings])] };
}

const isOneFile = (output: string): boolean =>
  MOVIE_EXTENSION.test(output) || (/\.webp$/i.test(output) && !hasFrameMark(output));

/** Each job loads the scene anew, so longer renders get both more jobs and longer ones: 240 frames make 30 of 8. */
function split(frames: readonly number[]): number[][] {
  const length = Math.ceil(Math.sqrt(frames.length) / 2);
  return Array.from({ length: Math.ceil(frames.length / length) }, (_, part) =>
    frames.slice(part * length, (part + 1) * length),
  );
}

async function runJobs(queue: JobQueue, works: readonly Work[], task: Task): Promise<void> {
  if (works.length === 0) return;
  const added = await queue.add(works);
  task.onNotice?.(text.farm.waitingForWorkers(added.length, queue.location));
  try {
    const jobs = await followJobs(queue, added, task);
    const stopped = jobs.find(isStopped);
    if (stopped)
      throw new SqError('io', text.farm.partStopped(stopped.id, stopped.error ?? text.farm.states.cancelled));
  } finally {
    if (task.signal?.aborted) {
      const ours = await refreshJobs(queue, added).catch(() => []);
      await Promise.allSettled(ours.filter(isPending).map(({ id }) => queue.cancel(id)));
    }
  }
}

/** Files that are linked in place lie outside the repository, where an output could replace them. */
async function inputsOf(workspace: Workspace, version: AssetVersion): Promise<Set<string>> {
  return new Set((await visibleFiles(workspace, version)).files.map(({ location }) => realLocation(location)));
}

async function collect(
  folders: readonly string[],
  destination: string,
  inputs: ReadonlySet<string>,
  { signal }: Task,
): Promise<Pick<RenderedFiles, 'files' | 'warnings'>> {
  const [files, warnings]: [RenderedFile[], string[]] = [[], []];
  const deadline = Date.now() + VISIBLE_WITHIN_MS;
  for (const folder of folders) {
    while (!exists(folder) && Date.now() < deadline) await sleep(POLL_MS, undefined, { signal });
    const part = readPart(folder);
    if (!part) throw new SqError('not-found', text.farm.partUnseen(folder));
    for (const file of part.files) {
      const path = join(destination, file.path);
      if (inputs.has(realLocation(path))) throw new SqError('conflict', text.output.outputIsInput(path));
      await copyInto(join(folder, file.path), path);
      files.push({ ...file, path });
    }
    warnings.push(...part.warnings);
  }
  return { files, warnings };
}

async function copyInto(source: string, path: string): Promise<void> {
  const temporary = temporaryName(path);
  try {
    copyFile(source, temporary);
    await flushAll([temporary]);
    move(temporary, path);
  } finally {
    remove(temporary);
  }
}

/** Removes the frames of renders that nobody came back for. */
function sweepBatches(repository: Repository): void {
  for (const { name } of listFolder(farmFolder(repository))) {
    const folder = join(farmFolder(repository), name);
    const touched = statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - touched > KEPT_MS) ignoring(['EACCES', 'EPERM'], () => remove(folder));
  }
}
