import { basename, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LOOK_FILE, LOOK_FILE_SORTS } from '../../engine/client.ts';
import type { LookFileSort } from '../../engine/types.ts';
import { builtFile } from '../../fileio/built-file.ts';
import { errorCode, makeFolder, writeNewFile } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';
import { refuseInAsset } from '../../repo/copying/copy-out.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { STARTERS } from './starter-files.ts';

const UNNAMED = 'untitled';

export function lookSortOf(written: string): LookFileSort {
  const sort = LOOK_FILE_SORTS.find((name) => name === written.toLowerCase());
  if (sort) return sort;
  throw new SqError('usage', text.output.noSuch('sq new', written, nearest(written, LOOK_FILE_SORTS), LOOK_FILE_SORTS));
}

/** The JSON Schema that is shipped for editors. */
export const schemaFile = (sort: LookFileSort): string => builtFile(join('schemas', `${sort}.schema.json`));

/**
 * Writes a commented look file to start from, and returns its path. It never replaces a file.
 *
 * @example
 * newLook(openWorkspace(), 'shader', 'looks/marble'); // .../looks/marble.shader.json
 */
export function newLook(workspace: Workspace, sort: LookFileSort, name = UNNAMED): string {
  const given = resolve(workspace.directory, name);
  const ending = LOOK_FILE.exec(given)?.[1].toLowerCase();
  if (ending !== undefined && ending !== sort) throw new SqError('usage', text.output.otherSort(basename(given), sort));
  const stem = /(^|[/\\])\.{0,2}$/.test(name)
    ? join(given, UNNAMED)
    : given.replace(new RegExp(`(\\.${sort})?(\\.json)?$`, 'i'), '');
  const path = ending ? given : `${stem}.${sort}.json`;
  refuseInAsset(path);
  const comments = text.output.starter;
  const schema = JSON.stringify(pathToFileURL(schemaFile(sort)).href);
  const heading = comments.values.replace(/^/gm, '// ');
  makeFolder(dirname(path));
  try {
    writeNewFile(path, `${heading}\n{\n  "$schema": ${schema},\n  "version": 1,\n${STARTERS[sort](comments)}}\n`);
  } catch (error) {
    throw errorCode(error) === 'EEXIST' ? new SqError('conflict', text.output.alreadyThere(path)) : error;
  }
  return path;
}
