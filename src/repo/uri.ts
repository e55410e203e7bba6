import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';

/** A URI taken apart. Nothing has been looked up yet. */
export interface ParsedUri {
  repository?: string;
  /** The categories, then the asset's name. Empty for a whole repository. */
  segments: string[];
  /** A lone name, to be looked for in every category. */
  bare: boolean;
  /** A version number, or a pin's name as it was typed. */
  version?: number | string;
}

/**
 * Takes `repo:/category/path#name`, also with `repo://`, with `/` for `#`, with no repository, or as a bare name.
 * `@3`, `@v0003` or `@previs` may follow.
 */
export function parseUri(uri: string): ParsedUri {
  const [, repository, path, version] = /^(?:([^:/#]+):)?(.*?)(?:@([^@/#]*))?$/s.exec(uri) ?? [];
  const segments = path.split(/[/#]/).filter((segment) => segment !== '');
  const leavesRepository = segments.some((segment) => segment.startsWith('.') || /[\\\0]/.test(segment));
  if (uri === '' || version === '' || leavesRepository || /#.*[#/]./s.test(path)) {
    throw new SqError('usage', text.storage.badUri(uri));
  }
  return {
    repository,
    segments,
    bare: segments.length === 1 && !/[/#]/.test(path),
    version: version === undefined ? undefined : parseVersion(version),
  };
}

/** `3` and `v0003` give a number; anything else is a pin's name. */
export function parseVersion(version: string): number | string {
  return /^v?\d{1,9}$/i.test(version) ? Number(version.replace(/^v/i, '')) : version;
}

/** `path` is the asset's folder within the repository, with forward slashes. */
export function formatUri(repository: string, path: string): string {
  const slash = path.lastIndexOf('/');
  return `${repository}:/${path.slice(0, Math.max(0, slash))}#${path.slice(slash + 1)}`;
}
