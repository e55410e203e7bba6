import { join } from 'node:path';
import { saveAtomically } from '../../fileio/index.ts';
import { type Asset, metadataFolder } from '../asset.ts';
import { listPacks, packsFolder } from '../pack/pack-file.ts';
import { FORMAT, formatJson, readJsonFile, unlessDamaged } from './json-file.ts';

/** `.metadata/asset.json`. An asset that only Squirrel has written has none. */
export interface Identity {
  format: number;
  /** Stays the same when the asset is moved or renamed. */
  id: string;
  /** Never goes down, so that no version number is used twice. */
  highestVersion: number;
  /** Preview settings that the asset keeps, by name. */
  preview?: Record<string, string>;
}

/** Of an asset that holds packs. Its other records stay format 1, so older releases still honour its references. */
export const PACKED_FORMAT = 2;

const identityFile = (asset: Asset): string => join(metadataFolder(asset), 'asset.json');

export function readIdentity(asset: Asset): Identity | undefined {
  return readJsonFile<Identity>(
    identityFile(asset),
    ({ id, highestVersion }) => typeof id === 'string' && Number.isSafeInteger(highestVersion),
    PACKED_FORMAT,
  );
}

/** Throws for an asset in a newer format, whose folders may not mean what they seem to. */
export function refuseNewerFormat(asset: Asset): void {
  unlessDamaged(() => readIdentity(asset));
}

export function newIdentity(): Identity {
  return { format: FORMAT, id: crypto.randomUUID(), highestVersion: 0 };
}

/** An asset that holds a pack keeps its format, also when it gets a new identity. Needs the asset's lock. */
export function saveIdentity(asset: Asset, wanted: Identity): Identity {
  const identity = listPacks(packsFolder(asset)).length > 0 ? { ...wanted, format: PACKED_FORMAT } : wanted;
  saveAtomically(identityFile(asset), formatJson(identity));
  return identity;
}

/** Changes some fields, giving the asset an id if it had none. Needs the asset's lock. */
export function updateIdentity(asset: Asset, changes: Partial<Identity> = {}): Identity {
  return saveIdentity(asset, { ...(readIdentity(asset) ?? newIdentity()), ...changes });
}

/** Adds to the preview settings that the asset keeps. Needs the asset's lock. */
export function keepPreviewSettings(asset: Asset, settings: Record<string, string> = {}): void {
  if (Object.keys(settings).length === 0) return;
  updateIdentity(asset, { preview: { ...readIdentity(asset)?.preview, ...settings } });
}
