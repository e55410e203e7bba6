// Deleting an asset gives up what was published. It does not give up what somebody saved into its folder.
import { join } from 'node:path';
import { exists, listFolder } from '../../fileio/index.ts';
import { type Asset, listVersions, metadataFolder, STORES, trashOf, versionFolder, versionNamed } from '../asset.ts';
import { unstoredPictures } from '../integrity/found.ts';
import { filesUnder, isLitter } from '../integrity/listing.ts';
import { wasSavedThroughLink } from '../integrity/salvage.ts';
import { unstoredFiles } from '../integrity/unstored.ts';
import { isObjectName } from '../integrity/used-objects.ts';
import { readManifest } from '../records/manifest.ts';
import { readPinLinks } from '../records/pin-links.ts';
import { thumbnailFolder } from '../records/preview-record.ts';
import { locateFiles } from '../records/version-files.ts';

const OWN_ENTRIES = ['.asset', '.metadata', '.trash', ...STORES];

/**
 * Where an asset's folder has files that sq did not put there. Over SMB, a link to somebody's folder looks like that
 * folder, and so is among them.
 */
export async function unpublishedFiles(asset: Asset): Promise<string[]> {
  const pins = readPinLinks(asset);
  const isPinEntry = (name: string): boolean => pins.has(name.replace(/^\./, '').replace(/_locked$/, ''));
  const isVersion = (name: string): boolean => (versionNamed(name) ?? versionNamed(name, '.')) !== undefined;
  const found = [
    ...filesBeside(asset.folder, (name) => OWN_ENTRIES.includes(name) || isVersion(name) || isPinEntry(name)),
    ...filesBeside(trashOf(asset).folder, isVersion),
    ...filesBeside(metadataFolder(asset), (name) => name !== 'found' && !name.startsWith('.discarded-')),
    ...filesBeside(join(asset.folder, '.data'), (name) => isObjectName(name) || name === 'packs'),
  ];
  for (const place of [asset, trashOf(asset)]) {
    for (const version of listVersions(place)) {
      const manifest = readManifest(place, version);
      const mirrors = [...pins].flatMap(([pin, pinned]) => (pinned === version ? join(asset.folder, pin) : []));
      for (const folder of [versionFolder(place, version), ...mirrors]) {
        const unstored = await unstoredFiles(asset, folder, manifest ?? { files: [] });
        found.push(...unstored.flatMap(({ type, location }) => (type === 'file' ? location : [])));
      }
      const pictures = unstoredPictures(asset, thumbnailFolder(place, version));
      found.push(...pictures.flatMap(({ path, location }) => (isLitter(path) ? [] : location)));
      for (const file of manifest ? locateFiles(asset, manifest) : []) {
        const isEdited =
          manifest && file.object && exists(file.location) && (await wasSavedThroughLink(file, manifest));
        if (isEdited) found.push(file.location);
      }
    }
  }
  return [...new Set(found)];
}

/** The files in and under a folder's entries, except for those entries that are ours. */
function filesBeside(folder: string, isOurs: (name: string) => boolean): string[] {
  return listFolder(folder).flatMap((entry) => {
    const location = join(folder, entry.name);
    if (isOurs(entry.name) || isLitter(entry.name) || entry.name === '@eaDir') return [];
    return entry.isFile()
      ? location
      : filesUnder(location).flatMap((file) => (file.type === 'file' ? file.location : []));
  });
}
