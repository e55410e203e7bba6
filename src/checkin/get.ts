import { join, posix, resolve, sep } from 'node:path';
import { makeFolder, remove, temporaryName } from '../fileio/index.ts';
import { foldName } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type AssetVersion, versionFolder, versionName } from '../repo/asset.ts';
import { type CopyOptions, copyFilesOut, type FileCopy, refuseInRepository } from '../repo/copying/copy-out.ts';
import { leftBehind } from '../repo/integrity/unstored.ts';
import { foldersAbove } from '../repo/store/merge-files.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { borrowParts, dependencyGraph, type Graph, type Part, readPart } from './references/dependencies.ts';
import { describeProblems, type Problem } from './references/problems.ts';
import { planRelink, writeRelinked } from './references/relink.ts';
import { noteCopy } from './working-copy/copied-folders.ts';

export interface GetOptions extends CopyOptions {
  /** Also copy the versions that it uses, into `deps/`. */
  withDependencies?: boolean;
  /** Rewrite the paths in the copies so that they lead to the right files. */
  relink?: boolean;
}

export interface Got {
  uri: string;
  version: number;
  path: string;
  files: number;
  dependencies: { uri: string; version: number; path: string }[];
  /** The copies that differ from what is stored. */
  relinked: string[];
  warnings: string[];
}

/**
 * Copies a version out as real, writable files. With its dependencies and relinked, the copy needs no repository.
 *
 * @example
 * await getVersion(workspace, await locateVersion(workspace, 'set'), 'out', { withDependencies: true, relink: true });
 */
export async function getVersion(
  workspace: Workspace,
  target: AssetVersion,
  output: string,
  options: GetOptions = {},
): Promise<Got> {
  const path = resolve(workspace.directory, output);
  const follows = options.withDependencies || options.relink;
  const { parts, warnings } = follows ? await dependencyGraph(workspace, target) : alone(target);
  if (!parts[0].manifest && parts[0].files.length === 0)
    throw new SqError('damaged', text.storage.linksLost(target.version));
  if (options.relink) await borrowParts(workspace, parts, options.signal);
  const folders = foldersFor(options.withDependencies ? parts : [parts[0]]);
  const copies = [...folders].flatMap(([part, folder]) =>
    part.files.map((file) => ({ uri: part.asset.uri, file, to: join(path, folder, file.path) })),
  );
  refuseInRepository(path);
  // On the output's disk, because a rewritten file can be larger than the system's temporary folder.
  const scratch = temporaryName(join(path, 'relinked'));
  try {
    const relinked = options.relink ? await relinkCopies(workspace, folders, copies, scratch, options) : undefined;
    const emptyFolders = [...folders].flatMap(([{ manifest }, folder]) =>
      (manifest?.emptyFolders ?? []).map((empty) => join(path, folder, empty)),
    );
    await copyFilesOut(path, copies, { ...options, emptyFolders });
    noteCopy(workspace, path, target);
    return {
      uri: target.asset.uri,
      version: target.version,
      path,
      files: copies.length,
      dependencies: [...folders]
        .slice(1)
        .map(([{ asset, version }, folder]) => ({ uri: asset.uri, version, path: join(path, folder) })),
      relinked: relinked?.paths ?? [],
      warnings: [...warnings, ...(relinked?.warnings ?? []), ...(await unstoredWarnings(folders.keys()))],
    };
  } finally {
    if (options.relink) remove(scratch);
  }
}

/** The version without what it uses. */
function alone(target: AssetVersion): Graph {
  const part = readPart(target);
  return { parts: [part], warnings: part.manifest?.references.length ? [text.references.copiedAlone] : [] };
}

async function unstoredWarnings(parts: Iterable<Part>): Promise<string[]> {
  const warnings: string[] = [];
  for (const part of parts) {
    const paths = await leftBehind(part, part.manifest?.files);
    if (paths.length > 0) warnings.push(text.commands.get.leftBehind(`${part.asset.uri}@${part.version}`, paths));
  }
  return warnings;
}

/** Each version's folder within the copy. None is a place that the first version's own files take. */
function foldersFor([root, ...others]: readonly Part[]): Map<Part, string> {
  const folders = new Map([[root, '']]);
  if (others.length === 0) return folders;
  const files = new Set(root.files.map(({ path }) => foldName(path)));
  const taken = new Set([...files].flatMap((path) => [path, ...foldersAbove(path)]));
  const parent = freeName('deps', files);
  for (const part of others) {
    const folder = freeName(posix.join(parent, `${part.asset.name}_${versionName(part.version)}`), taken);
    taken.add(foldName(folder));
    folders.set(part, folder);
  }
  return folders;
}

function freeName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(foldName(name)); count++) name = `${wanted}_${count}`;
  return name;
}

/** Points those of `copies` that need it at rewritten files in `scratch`. What is not copied is named in its repository. */
async function relinkCopies(
  workspace: Workspace,
  folders: ReadonlyMap<Part, string>,
  copies: FileCopy[],
  scratch: string,
  { signal }: GetOptions,
): Promise<{ paths: string[]; warnings: string[] }> {
  const folderOf = (part: Part): string =>
    folders.get(part) ?? versionFolder(part.asset, part.version).replaceAll(sep, '/');
  const byFile = new Map(copies.map((copy) => [copy.file, copy]));
  const [paths, warnings, problems]: [string[], string[], Problem[][]] = [[], [], []];
  makeFolder(scratch);
  for (const part of folders.keys()) {
    const plan = await planRelink(workspace, part, folderOf, signal);
    problems.push(plan.problems);
    for (const [file, changes] of plan.changes) {
      const copy = byFile.get(file) as FileCopy;
      try {
        copy.file = await writeRelinked(copy.uri, file, changes, {
          location: join(scratch, `${paths.length}`),
          signal,
        });
        paths.push(copy.to);
      } catch (error) {
        if (!(error instanceof SqError) || error.code === 'damaged') throw error;
        warnings.push(text.references.notRelinked(copy.to, error.message));
      }
    }
  }
  return { paths, warnings: [...describeProblems(problems.flat()), ...warnings] };
}
