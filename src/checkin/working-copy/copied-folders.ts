// Which version `sq get` copied into a folder. The folder holds only the files, so this is kept among the user's settings.
import { basename, dirname, join } from 'node:path';
import { makeFolder, readText, remove, saveAtomically } from '../../fileio/index.ts';
import { foldName, realLocation } from '../../fileio/paths.ts';
import { text } from '../../messages/text.ts';
import { type Asset, type AssetVersion, listVersions } from '../../repo/asset.ts';
import { idsOf } from '../../repo/asset-ids.ts';
import { ReferencedAssets, unlessRefused } from '../../repo/referenced-assets.ts';
import { isCheckout, readCheckout } from '../../repo/user/checkout-record.ts';
import { fileKey } from '../../repo/user/file-key.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Destination } from '../publish/choose-asset.ts';

interface Note {
  assetId: string;
  uri: string;
  version: number;
  /** The folder has the name that `sq get` gives it by itself. */
  isDefault?: boolean;
}

export interface CopiedFolder extends Note {
  folder: string;
  /** `undefined` if it is gone. */
  asset?: Asset;
}

const noteFile = ({ configFolder }: Workspace, folder: string): string =>
  join(configFolder, 'copied', `${fileKey(folder)}.json`);

/** Never fails: a render node may have no settings to write to. */
export function noteCopy(workspace: Workspace, folder: string, { asset, version }: AssetVersion): void {
  try {
    const isDefault = foldName(basename(folder)) === foldName(asset.name);
    const note: Note = { assetId: idsOf(asset)[0], uri: asset.uri, version, isDefault };
    const file = noteFile(workspace, realLocation(folder));
    makeFolder(dirname(file));
    saveAtomically(file, JSON.stringify(note));
  } catch {
    // A publish of the folder then needs a URI.
  }
}

/** Where the files of this real folder came from: by `sq get`, or as a working copy. */
export async function copiedFolder(workspace: Workspace, folder: string): Promise<CopiedFolder | undefined> {
  const note = isCheckout(folder) ? readCheckout(folder) : readNote(noteFile(workspace, folder));
  return note && { ...note, folder, asset: await unlessRefused(() => new ReferencedAssets(workspace).asset(note)) };
}

function readNote(file: string): Note | undefined {
  try {
    const note = JSON.parse(readText(file)) as Note;
    return typeof note.assetId === 'string' && typeof note.uri === 'string' ? note : undefined;
  } catch {
    return undefined;
  }
}

/** Has the publish say where a new asset came from, or that a copy of an old version goes on top of newer ones. */
export function withOrigin(workspace: Workspace, destination: Destination, copied: CopiedFolder): Destination {
  const { asset } = destination;
  const from = { uri: copied.asset?.uri ?? copied.uri, version: copied.version };
  const versions = listVersions(asset);
  const newer = copied.asset?.folder === asset.folder ? versions.filter((version) => version > from.version) : [];
  const warnings = [
    ...(versions.length === 0 ? [text.checkout.begunFromCopy(copied.folder, from, asset.uri)] : []),
    ...(newer.length > 0 ? [text.checkout.oldCopy(copied.folder, from.version, newer)] : []),
  ];
  return {
    ...destination,
    origin: { copiedFrom: versions.length === 0 ? from : undefined },
    warnings,
    stored() {
      // From now on the asset itself knows the folder as its source.
      forgetCopy(noteFile(workspace, copied.folder));
      return [];
    },
  };
}

function forgetCopy(file: string): void {
  try {
    remove(file);
  } catch {
    // The version is stored, and at worst the next publish warns again.
  }
}
