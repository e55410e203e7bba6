// Drawing anew the previews that an older release made.
import { join } from 'node:path';
import { DEFAULT_PREVIEW_SETTINGS } from '../../engine/client.ts';
import type { PreviewSettings } from '../../engine/types.ts';
import { ignoring, listFolder, MISSING, readBytes } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import type { Scope } from '../../repo/locate.ts';
import { readIdentity } from '../../repo/records/identity.ts';
import { type PreviewRecord, readPreviewRecord, thumbnailFolder } from '../../repo/records/preview-record.ts';
import { objectName, sha256Of } from '../../repo/store/digest.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { hasSameInputs, LOOK_REVISION } from './inputs.ts';
import { type PreviewOptions, previewJob } from './previews.ts';
import { previewEach, type VersionPreview, versionsIn } from './render-again.ts';
import type { PreviewChoices } from './settings.ts';

/** Of the releases that wrote no `look`. */
const FIRST_LOOK = 2;
const PNG_WIDTH_AT = 16;
/** What such a release may have been given, the default first. */
const ONCE_GIVEN = {
  up: ['auto', 'z', 'y', 'x', '-z', '-y', '-x'],
  quality: ['standard', 'high', 'final', 'draft'],
  background: ['studio', '#ffffff', '#000000'],
} as const;

/** Whether the folder shows just what the record says. If not, somebody has put pictures of their own there. */
function isAsRendered({ asset, version }: AssetVersion, record: PreviewRecord): boolean {
  const folder = thumbnailFolder(asset, version);
  const objectOf = (name: string): string | undefined => {
    const frame = /\.(\d+)\.jpg$/.exec(name)?.[1];
    if (frame) return record.frames[Number(frame) - 1];
    return name === 'poster.png' ? record.poster : name === 'turntable.webp' ? record.turntable : undefined;
  };
  return listFolder(folder).every((entry) => {
    if (/^(\.|Thumbs\.db$|desktop\.ini$|@eaDir$)/i.test(entry.name)) return true;
    if (objectOf(entry.name) === undefined || entry.isDirectory()) return false;
    const bytes = ignoring(MISSING, () => readBytes(join(folder, entry.name)));
    return !bytes || objectName(sha256Of(bytes), entry.name) === objectOf(entry.name);
  });
}

function outdatedRecord(target: AssetVersion): PreviewRecord | undefined {
  const record = readPreviewRecord(target.asset, target.version);
  return record && (record.look ?? FIRST_LOOK) < LOOK_REVISION && isAsRendered(target, record) ? record : undefined;
}

/** Not those with a user's own pictures, nor those that a newer release drew. */
export const findOutdated = (scopes: readonly Scope[]): AssetVersion[] =>
  scopes.flatMap((scope) => [...versionsIn(scope)].filter(outdatedRecord));

/** One that fails, or that would now be only a card, keeps its pictures and does not stop the rest. */
export function redrawOutdated(
  workspace: Workspace,
  scopes: readonly Scope[],
  options: PreviewChoices & Task = {},
): Promise<{ previews: VersionPreview[]; failures: string[] }> {
  return previewEach(workspace, findOutdated(scopes), options, async (target) => {
    const beforeStoring: PreviewOptions['beforeStoring'] = ({ status, warnings }) => {
      const record = readPreviewRecord(target.asset, target.version);
      if (!record || !isAsRendered(target, record))
        throw new SqError('conflict', text.storage.ownThumbnails(`${target.asset.uri}@${target.version}`));
      if (status === 'card' && record.status === 'rendered')
        throw new SqError('bad-file', text.posters.keptOld(warnings.join(' ')));
    };
    // What is asked for now, and what the asset has remembered since, come first.
    const remembered = readIdentity(target.asset)?.preview ?? {};
    const kept = Object.entries(await settingsOnceGiven(workspace, target)).filter(
      ([key, value]) =>
        key in DEFAULT_PREVIEW_SETTINGS &&
        value !== Reflect.get(DEFAULT_PREVIEW_SETTINGS, key) &&
        Reflect.get(options, key) === undefined &&
        !(key in remembered),
    );
    return { ...Object.fromEntries(kept), beforeStoring };
  });
}

/**
 * A model that was stood upright with `--up` must not fall over again. The first releases kept only a fingerprint of
 * their settings, but there are few enough to try them all.
 */
async function settingsOnceGiven(workspace: Workspace, target: AssetVersion): Promise<object> {
  const record = readPreviewRecord(target.asset, target.version);
  if (record?.settings) return record.settings;
  const poster = ignoring(MISSING, () => readBytes(join(thumbnailFolder(target.asset, target.version), 'poster.png')));
  if (!record || !poster || record.status === 'card') return {};
  const size = Math.max(poster.readUInt32BE(PNG_WIDTH_AT), poster.readUInt32BE(PNG_WIDTH_AT + 4));
  const { job } = await previewJob(workspace, target, {});
  // A flat picture has one frame, however many were asked for.
  const counts = new Set([record.frames.length, DEFAULT_PREVIEW_SETTINGS.frames, job.settings.frames]);
  for (const frames of counts)
    for (const background of new Set([...ONCE_GIVEN.background, job.settings.background]))
      for (const quality of ONCE_GIVEN.quality)
        for (const up of ONCE_GIVEN.up) {
          const settings: PreviewSettings = { size, frames, quality, background, up };
          if (hasSameInputs({ ...job, settings }, record.inputs, FIRST_LOOK)) return settings;
        }
  return { size, ...(record.frames.length > 1 && { frames: record.frames.length }) };
}
