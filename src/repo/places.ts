// A part of the library, such as a limited token reaches.
import { join } from 'node:path';
import { foldName, isWithin, realLocation } from '../fileio/paths.ts';
import type { Asset } from './asset.ts';

/** A repository, a category or an asset, with all that is in it. */
export interface Place {
  repository: string;
  /** Within the repository; empty for all of it. */
  path: string;
}

/** The paths of those places that are in one repository. */
export function pathsIn(places: readonly Place[], repository: string): string[] {
  return places.filter((place) => foldName(place.repository) === foldName(repository)).map(({ path }) => path);
}

export const liesIn = (path: string, outer: string): boolean =>
  outer === '' || `${path}/`.normalize().startsWith(`${outer}/`.normalize());

/** Without places there is no limit. A folder that is a link to another category lies outside. */
export function isWithinPlaces(places: readonly Place[] | undefined, { repository, path, folder }: Asset): boolean {
  const holds = (outer: string): boolean =>
    liesIn(path, outer) && isWithin(realLocation(join(repository.root, outer)), realLocation(folder));
  return !places || pathsIn(places, repository.name).some(holds);
}
