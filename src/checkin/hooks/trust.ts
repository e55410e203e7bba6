// Trust is kept among the user's settings, where no repository can put it, and names the hooks' exact content.

import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { exists, ignoring, MISSING, makeFolder, readText, remove, saveAtomically, walk } from '../../fileio/index.ts';
import { LEADS_NOWHERE, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Repository } from '../../repo/repository.ts';
import { digestFile, sha256Of } from '../../repo/store/digest.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { HookList } from './hook-list.ts';

/** What a user is asked to trust. */
export interface HookReview {
  /** The files whose content is part of it. */
  files: string[];
  fingerprint: string;
  trusted: boolean;
}

const SCRIPT_FOLDER = '.hooks';
const MOST_FILES = 10_000;

export async function reviewHooks(workspace: Workspace, repository: Repository, list: HookList): Promise<HookReview> {
  const files = [...new Set([...scriptFiles(repository), ...namedFiles(repository, list)])].sort();
  const contents: string[][] = [];
  for (const file of files) contents.push([file, (await digestFile(file)).sha256]);
  const fingerprint = sha256Of(JSON.stringify([list.hooks.map(({ event, words }) => [event, words]), contents]));
  const granted = ignoring(MISSING, () => readText(trustFile(workspace, repository)));
  return { files, fingerprint, trusted: granted?.trim() === fingerprint };
}

/** Takes the review that the user saw, so that a change made meanwhile is not trusted with it. */
export function grantTrust(workspace: Workspace, repository: Repository, { fingerprint }: HookReview): void {
  const file = trustFile(workspace, repository);
  makeFolder(dirname(file));
  saveAtomically(file, `${fingerprint}\n`, { mode: 0o600 });
}

export function revokeTrust(workspace: Workspace, repository: Repository): void {
  remove(trustFile(workspace, repository));
}

function trustFile({ configFolder }: Workspace, { root }: Repository): string {
  return join(configFolder, 'trusted-hooks', sha256Of(realLocation(root)).slice(0, 32));
}

const isFile = (path: string): boolean =>
  ignoring([...LEADS_NOWHERE, 'ENAMETOOLONG', 'EACCES', 'EINVAL'], () => statSync(path).isFile()) === true;

/** All of them, since a script can load its neighbours. */
function scriptFiles({ root }: Repository): string[] {
  const folder = join(root, SCRIPT_FOLDER);
  const files: string[] = [];
  for (const { type, location } of exists(folder) ? walk(folder) : []) {
    if (type === 'folder') continue;
    if (!isFile(location)) throw new SqError('bad-file', text.automation.hooks.notAFile(location));
    if (files.push(location) > MOST_FILES)
      throw new SqError('limit', text.automation.hooks.tooManyFiles(folder, MOST_FILES));
  }
  return files;
}

/** Also looks inside words, for `--config=FILE` and `sh -c "..."`. */
function namedFiles({ root }: Repository, { hooks }: HookList): string[] {
  const words = hooks.flatMap((hook) => hook.words).flatMap((word) => [word, ...word.split(/[\s=;|&()<'"]+/)]);
  return words.map((word) => resolve(root, word)).filter(isFile);
}
