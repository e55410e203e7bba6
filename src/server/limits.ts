// The part of the library that a limited token or a link reaches. Whatever lies outside it seems not to exist.
import type { Asset } from '../repo/asset.ts';
import { isWithinPlaces, liesIn, type Place, pathsIn } from '../repo/places.ts';

export interface Limits {
  places: Place[];
  /** The holder is a guest with a link, who is told nothing of the server's disk. */
  isLink?: boolean;
  /** The one version that a link shows. */
  version?: number;
  /** Whether the files of versions may leave the server, in any form. */
  downloads: boolean;
}

/** Without limits, everything is reached. */
export const reaches = (limits: Limits | undefined, asset: Asset): boolean => isWithinPlaces(limits?.places, asset);

export const reachesVersion = (limits: Limits | undefined, version: number): boolean =>
  (limits?.version ?? version) === version;

/** By its spelling alone. */
export function reachesUri(limits: Limits | undefined, uri: string): boolean {
  const [, repository = '', rest = ''] = /^([^:/#]+):(.*?)(?:@[^@/#]*)?$/s.exec(uri) ?? [];
  const path = rest.split(/[/#]/).filter(Boolean).join('/');
  return !limits || pathsIn(limits.places, repository).some((outer) => liesIn(path, outer));
}

/** Cuts each line short at a URI that lies outside the limits. A name may hold spaces, so its end cannot be told. */
export function withoutHiddenUris(limits: Limits | undefined, words: string): string {
  if (!limits) return words;
  const starts = limits.places.flatMap(({ repository, path }) => {
    const asAsset = `${repository}:/${path.includes('/') ? path.replace(/\/([^/]*)$/, '#$1') : `#${path}`}`;
    return path === '' ? [`${repository}:/`] : [`${repository}:/${path}/`, `${repository}:/${path}#`, asAsset];
  });
  const isReached = (line: string, colon: number): boolean =>
    starts.some((start) => {
      const at = colon - start.indexOf(':');
      const isWhole = /[/#]$/.test(start) || !/^[\p{L}\p{N}_-]/u.test(line.slice(at + start.length));
      return at >= 0 && line.startsWith(start, at) && isWhole;
    });
  return words.replace(/[^\n]+/g, (line) => {
    const lastHash = line.lastIndexOf('#');
    const hidden = [...line.matchAll(/:\//g)].find(({ index }) => index < lastHash && !isReached(line, index));
    return hidden ? `${line.slice(0, line.lastIndexOf(' ', hidden.index) + 1)}…` : line;
  });
}
