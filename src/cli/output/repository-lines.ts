import type { Repository } from '../../repo/repository.ts';
import type { Option, Output } from '../command.ts';

export const INCLUDE_PATHS = { type: 'switch', short: 'i', aliases: ['include-path'] } as const satisfies Option;

export const repositoryJson = ({ name, root }: Repository): { name: string; path: string } => ({ name, path: root });

/** In Squirrel's form, which scripts read. */
export const repositoryLine = ({ name, root }: Repository, withPath: boolean): string =>
  withPath ? `${name} -> ${root}` : name;

export function repositoryListing(repositories: readonly Repository[], withPaths: boolean): Output {
  return {
    json: repositories.map(repositoryJson),
    lines: () => repositories.map((repository) => repositoryLine(repository, withPaths)),
  };
}
