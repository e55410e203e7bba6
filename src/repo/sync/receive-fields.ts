// The operation by which a repository takes in edits.

import { fileSize, ignoring, MISSING, readBytes, remove } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../asset.ts';
import { changeAsset } from '../change.ts';
import { writeLog } from '../records/log.ts';
import { sha256Of } from '../store/digest.ts';
import { existingAsset } from './confine.ts';
import { isLockedPin, isStorable, ownerOf, versionNeededBy, writeValues } from './field-values.ts';
import { incomingFile, storedPicture } from './incoming.ts';
import { EMPTY, mergeField, splitName } from './merge-field.ts';
import { mergeLog } from './merge-log.ts';
import { storePreviews } from './previews.ts';
import type { Content, Numbers, Request, Response } from './protocol.ts';
import type { Site } from './site.ts';
import { record, saveState } from './state.ts';

const MOST_LOGGED = 20;

export function merge(site: Site, request: Request<'merge'>): Promise<Response<'merge'>> {
  const asset = existingAsset(site.repository, request.path);
  return changeAsset(asset, () => mergeInto(asset, request, site), site.task);
}

/** The plain files change first and the state last. After a kill in between, both sides seem to have made one edit. */
async function mergeInto(asset: Asset, request: Request<'merge'>, site: Site): Promise<Response<'merge'>> {
  const { state, versions, highest } = await record(asset, site.task);
  const changes = new Map<string, string | null>();
  const conflicts: Response<'merge'>['conflicts'] = [];
  for (const [name, theirs] of Object.entries(request.fields)) {
    const mine = state.fields[name] ?? EMPTY;
    const merged = mergeField(name, mine, theirs, request);
    if (!merged) conflicts.push({ field: name, receiver: mine.value, sender: theirs.value });
    if (!merged || !canTake(asset, versions, name, merged.value)) continue;
    const [kind, id] = splitName(name);
    const isChanged = merged.value !== mine.value;
    if (isChanged && kind === 'pin' && site.keepsLockedPins && isLockedPin(mine.value ?? '')) {
      throw new SqError('locked', text.access.pinNeedsAdmin(id, asset.uri));
    }
    if (isChanged && kind === 'previews') {
      // The sender did not foresee that its pictures would be needed. The next transfer brings them.
      if (!request.previews[id]) continue;
      await storePreviews(asset, versions[id], request.previews[id], (picture) => arrived(asset, picture));
    }
    if (isChanged) changes.set(name, merged.value);
    state.fields[name] = merged;
  }
  writeValues(asset, changes, versions);
  mergeLog(asset, request.log);
  // The sender's log names accounts on its own word.
  const edits = site.caller === undefined ? [] : [...changes.keys()].filter((name) => ownerOf(name) === undefined);
  if (edits.length > 0) writeLog(asset, `Pushed edits of ${edits.slice(0, MOST_LOGGED).join(', ')}`);
  if (Object.keys(request.fields).length > 0) saveState(asset, state, highest);
  for (const { sha256 } of Object.values(request.previews).flatMap(({ pictures }) => pictures)) {
    remove(incomingFile(asset.repository, sha256));
  }
  return { changed: [...changes.keys()], conflicts };
}

function canTake(asset: Asset, versions: Numbers, name: string, value: string | null): boolean {
  const needed = versionNeededBy(name, value);
  return isStorable(asset, name, value) && (needed === undefined || Object.hasOwn(versions, needed));
}

function arrived(asset: Asset, picture: Content): Uint8Array {
  const incoming = incomingFile(asset.repository, picture.sha256);
  for (const location of [incoming, storedPicture(asset, picture)]) {
    const bytes = ignoring(MISSING, () => (fileSize(location) === picture.size ? readBytes(location) : undefined));
    if (bytes && sha256Of(bytes) === picture.sha256) return bytes;
  }
  remove(incoming);
  throw new SqError('damaged', text.sync.arrivedDamaged(picture.path, asset.uri));
}
