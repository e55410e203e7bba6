// The part of the library that a limited token or a link reaches. Whatever lies outside it seems not to exist.
import { join } from 'node:path';
import { foldName, isWithin, realLocation } from '../fileio/paths.ts';
import type { Asset } from '../repo/asset.ts';
import type { Repository } from '../repo/repository.ts';
import { parseUri } from '../repo/uri.ts';

/** A repository, a category or an asset, with all that is in it. */
export interface Place {
  repository: string;
  /** Within the repository; empty for all of it. */
  path: string;
}

export interface Limits {
  places: Place[];
  /** The one version that a link shows. */
  version?: number;
  /** Whether the files of versions may leave the server, in any form. */
  downloads: boolean;
}

/** The paths that these limits reach in one repository. */
export function pathsIn({ places }: Limits, repository: string): string[] {
  return places.filter((place) => foldName(place.repository) === foldName(repository)).map(({ path }) => path);
}

export const liesIn = (path: string, outer: string): boolean =>
  outer === '' || `${path}/`.normalize().startsWith(`${outer}/`.normalize());

/** By name alone. Without limits, everything is reached. */
export function reachesPath(limits: Limits | undefined, repository: string, path: string): boolean {
  return !limits || pathsIn(limits, repository).some((outer) => liesIn(path, outer));
}

export function reachesUri(limits: Limits | undefined, uri: string): boolean {
  if (!limits) return true;
  const { repository = '', segments } = parseUri(uri);
  return reachesPath(limits, repository, segments.join('/'));
}

/** A folder that is a link to another category is not reached. */
export function reaches(limits: Limits | undefined, { repository, path, folder }: Asset): boolean {
  const holds = ({ root }: Repository, outer: string): boolean =>
    liesIn(path, outer) && isWithin(realLocation(join(root, outer)), realLocation(folder));
  return !limits || pathsIn(limits, repository.name).some((outer) => holds(repository, outer));
}
