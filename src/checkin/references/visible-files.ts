import type { FileLink } from '../../engine/types.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { HashedJob } from '../previews/inputs.ts';
import { borrowParts, dependencyGraph, type Part, recordedLinks } from './dependencies.ts';
import { FileIndex } from './file-index.ts';
import { linksToMembers } from './numbered-names.ts';

/** All that the renderer may read for a version: its own files and those of the versions it uses, and the ways there. */
export async function visibleFiles(
  workspace: Workspace,
  target: AssetVersion | Part,
): Promise<Pick<HashedJob, 'files' | 'links'> & { warnings: string[] }> {
  const { parts, warnings } = await dependencyGraph(workspace, target);
  await borrowParts(workspace, parts);
  // The folder's name shows in warnings.
  const folderOf = (part: Part): string => (part === parts[0] ? '' : `${part.asset.uri}@${part.version}/`);
  const files = parts.flatMap((part) =>
    part.files.map(({ path, location, size, sha256, original, carried }) => ({
      path: folderOf(part) + path,
      location,
      size,
      carried,
      // A file linked in place may have changed since it was hashed.
      sha256: original === undefined ? sha256 : undefined,
      referenced: part === parts[0] ? undefined : true,
    })),
  );

  const indexes = new Map(parts.map((part) => [part, new FileIndex(part.files)]));
  const links: FileLink[] = [];
  for (const part of parts) {
    for (const { into, ...link } of await recordedLinks(part)) {
      for (const { from, written, path } of linksToMembers(link, indexes.get(into)?.at(link.path) ?? [])) {
        links.push({ from: folderOf(part) + from, written, path: folderOf(into) + path });
      }
    }
  }
  return { files, links, warnings };
}
