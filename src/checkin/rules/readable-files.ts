// What measuring may read of a version that is not stored yet. `visibleFiles` says the same of a stored one.
import type { AssetFile, FileLink } from '../../engine/types.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { FileIndex } from '../references/file-index.ts';
import { linksToMembers } from '../references/numbered-names.ts';
import type { Trace } from '../references/trace-source.ts';
import { visibleFiles } from '../references/visible-files.ts';
import { type Candidate, filesOf } from './candidate.ts';

interface Readable {
  files: AssetFile[];
  links: FileLink[];
}

/** The version's own files, and those of the versions it uses. */
export async function readableFiles(workspace: Workspace, candidate: Candidate): Promise<Readable> {
  const { links: ownLinks = [], uses = [] } = candidate.trace ?? {};
  const own = filesOf(candidate).map(({ path, location, size }) => ({ path, location, size }));
  const index = new FileIndex(own);
  const parts: Readable[] = [
    await usedByKeptFiles(workspace, candidate, index),
    {
      files: [],
      links: [...ownLinks.flatMap((link) => linksToMembers(link, index.at(link.path))), ...uses.flatMap(linksOf)],
    },
  ];
  for (const target of new Map(uses.map(({ target }) => [folderOf(target), target])).values()) {
    parts.push(await usedVersion(workspace, target));
  }
  return { files: [...own, ...parts.flatMap(({ files }) => files)], links: parts.flatMap(({ links }) => links) };
}

/** Where a used version's files appear among the candidate's. */
const folderOf = ({ asset, version }: AssetVersion): string => `${asset.uri}@${version}/`;

/** A file that has been replaced takes its links with it. */
async function usedByKeptFiles(workspace: Workspace, { asset, kept }: Candidate, own: FileIndex): Promise<Readable> {
  if (kept.files.length === 0) return { files: [], links: [] };
  const { version, recorded: manifest } = kept;
  const arriving = manifest && {
    manifest,
    files: kept.files.map((file) => ({ ...file, executable: false })),
    uses: [],
  };
  const { files, links } = await visibleFiles(workspace, { asset, version, ...arriving });
  const keptPaths = new Set(kept.files.map(({ path }) => path));
  return {
    files: files.filter(({ referenced }) => referenced),
    links: links.filter(({ from }) => keptPaths.has(from) || own.at(from).length === 0),
  };
}

function linksOf({ from, written, target }: Trace['uses'][number]): FileLink[] {
  const members = target.members.map(({ path }) => path);
  const links = linksToMembers({ from, written, path: target.path ?? '' }, members);
  return links.map((link) => ({ ...link, path: folderOf(target) + link.path }));
}

async function usedVersion(workspace: Workspace, target: AssetVersion): Promise<Readable> {
  const { files, links } = await visibleFiles(workspace, target);
  const itsOwn = new Set(files.filter(({ referenced }) => !referenced).map(({ path }) => path));
  const placed = (path: string): string => (itsOwn.has(path) ? folderOf(target) + path : path);
  return {
    files: files.map((file) => ({ ...file, path: placed(file.path), referenced: true })),
    links: links.map((link) => ({ ...link, from: placed(link.from), path: placed(link.path) })),
  };
}
