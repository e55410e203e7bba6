// The operation by which a repository takes in edits.
import { join } from 'node:path';
import { appendFile, exists, fileSize, ignoring, MISSING, readBytes, remove } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, metadataFolder } from '../asset.ts';
import { changeAsset } from '../change.ts';
import { type LogEntry, readLog } from '../records/log.ts';
import { sha256Of } from '../store/digest.ts';
import { existingAsset } from './confine.ts';
import { isStorable, versionNeededBy, writeValues } from './field-values.ts';
import { incomingFile, storedPicture } from './incoming.ts';
import { EMPTY, mergeField, splitName, without } from './merge-field.ts';
import { logKey } from './offer.ts';
import { storePreviews } from './previews.ts';
import type { Content, Request, Response } from './protocol.ts';
import type { Site } from './site.ts';
import { record, saveState } from './state.ts';

/** The plain files change first and the state last. After a kill in between, both sides seem to have made one edit. */
export function merge({ repository, task }: Site, request: Request<'merge'>): Promise<Response<'merge'>> {
  const asset = existingAsset(repository, request.path);
  const change = async (): Promise<Response<'merge'>> => {
    const { state, versions, highest } = await record(asset, task);
    const changes = new Map<string, string | null>();
    const conflicts: Response<'merge'>['conflicts'] = [];
    for (const [name, theirs] of Object.entries(request.fields)) {
      const mine = state.fields[name] ?? EMPTY;
      const merged = mergeField(name, mine, theirs, request);
      if (!merged) conflicts.push({ field: name, receiver: mine.value, sender: theirs.value });
      if (!merged || !isStorable(asset, name, merged.value)) continue;
      const needed = versionNeededBy(name, merged.value);
      if (needed !== undefined && !Object.hasOwn(versions, needed)) continue;
      if (merged.value !== mine.value) {
        const [kind, id] = splitName(name);
        if (kind === 'previews' && !request.previews[id]) continue;
        if (kind === 'previews')
          await storePreviews(asset, versions[id], request.previews[id], (picture) => arrived(asset, picture));
        changes.set(name, merged.value);
      }
      state.fields[name] = merged;
    }
    writeValues(asset, changes, versions);
    appendLog(asset, request.log);
    if (Object.keys(request.fields).length > 0) saveState(asset, state, highest);
    for (const { sha256 } of Object.values(request.previews).flatMap(({ pictures }) => pictures)) {
      remove(incomingFile(repository, sha256));
    }
    return { changed: [...changes.keys()], conflicts };
  };
  return changeAsset(asset, change, task);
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

/** Only ever appends, so nothing that the log holds can be lost. */
function appendLog(asset: Asset, theirs: readonly LogEntry[]): void {
  const lines = without(theirs, readLog(asset), logKey).map(({ time, user, text }) => {
    const [date, clock] = time.split('T');
    return `${date.split('-').reverse().join('/')} ${clock} ${user}: ${text}\n`;
  });
  const file = join(metadataFolder(asset), 'log');
  const isCutShort = exists(file) && (readBytes(file).at(-1) ?? 0x0a) !== 0x0a;
  if (lines.length > 0) appendFile(file, (isCutShort ? '\n' : '') + lines.join(''));
}
