// Where clients fetch files and pictures. A link that carries the content's hash can be cached for good.
import { basename } from 'node:path';
import { readLink } from '../fileio/index.ts';
import { hashInName } from './stored-file.ts';

export const API_ROOT = '/api/v1';

/** `picture` is the absolute path of one of the version's thumbnails. */
export function pictureLink(uri: string, version: number, picture: string): string {
  const sha256 = hashInName(readLink(picture) ?? '');
  return linkTo('picture', { uri: `${uri}@${version}`, name: basename(picture), ...(sha256 && { sha256 }) });
}

export function fileLink(uri: string, version: number, file: { path: string; sha256: string | null }): string {
  return linkTo('file', { uri: `${uri}@${version}`, path: file.path, ...(file.sha256 && { sha256: file.sha256 }) });
}

const linkTo = (route: string, query: Record<string, string>): string =>
  `${API_ROOT}/${route}?${new URLSearchParams(query)}`;
