import { basename, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LOOK_FILE, LOOK_FILE_KINDS } from '../../engine/client.ts';
import type { LookFileKind } from '../../engine/types.ts';
import { builtFile } from '../../fileio/built-file.ts';
import { errorCode, makeFolder, writeNewFile } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';
import { refuseInAsset } from '../../repo/copying/copy-out.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { STARTERS } from './starter-files.ts';

const UNNAMED = 'untitled';

export function lookKindOf(written: string): LookFileKind {
  const kind = LOOK_FILE_KINDS.find((name) => name === written.toLowerCase());
  if (kind) return kind;
  throw new SqError('usage', text.output.noSuch('sq new', written, nearest(written, LOOK_FILE_KINDS), LOOK_FILE_KINDS));
}

/** The JSON Schema that is shipped for editors. */
export const schemaFile = (kind: LookFileKind): string => builtFile(join('schemas', `${kind}.schema.json`));

/**
 * Writes a commented look file to start from, and returns its path. It never replaces a file.
 *
 * @example
 * newLook(openWorkspace(), 'shader', 'looks/marble'); // .../looks/marble.shader.json
 */
export function newLook(workspace: Workspace, kind: LookFileKind, name = UNNAMED): string {
  const given = resolve(workspace.directory, name);
  const ending = LOOK_FILE.exec(given)?.[1].toLowerCase();
  if (ending !== undefined && ending !== kind) throw new SqError('usage', text.output.otherSort(basename(given), kind));
  const stem = /(^|[/\\])\.{0,2}$/.test(name)
    ? join(given, UNNAMED)
    : given.replace(new RegExp(`(\\.${kind})?(\\.json)?$`, 'i'), '');
  const path = ending ? given : `${stem}.${kind}.json`;
  refuseInAsset(path);
  const comments = text.output.starter;
  const schema = JSON.stringify(pathToFileURL(schemaFile(kind)).href);
  const heading = comments.values.replace(/^/gm, '// ');
  makeFolder(dirname(path));
  try {
    writeNewFile(path, `${heading}\n{\n  "$schema": ${schema},\n  "version": 1,\n${STARTERS[kind](comments)}}\n`);
  } catch (error) {
    throw errorCode(error) === 'EEXIST' ? new SqError('conflict', text.output.alreadyThere(path)) : error;
  }
  return path;
}
