import { join } from 'node:path';
import { listFolder } from '../../fileio/index.ts';
import { isPlainName } from '../../fileio/paths.ts';
import { type Asset, recordFolder } from '../asset.ts';
import { readJsonFile, unlessDamaged } from './json-file.ts';

/** What a check-in found out by itself, apart from the user's metadata. Keys are lower case. */
export type Facts = Record<string, number | string | string[]>;

/** The names of the objects and of the materials in a version's main file. */
export const NAME_FACTS = ['objectnames', 'materialnames'] as const;

/** The facts that people read. The names are only for searching, and the poster's signature for comparing pictures. */
export function visibleFacts(facts: Facts): Facts {
  const { signature: _signature, objectnames: _objects, materialnames: _materials, ...visible } = facts;
  return visible;
}

/** `.vNNNN/preview.json`, beside previews that were rendered. Thumbnails without one are the user's own. */
export interface PreviewRecord {
  format: number;
  status: 'rendered' | 'card';
  /** The turntable is one frame, which stands in until the rest are drawn. */
  posterOnly?: true;
  /** Names in `.thumbnaildata`. */
  poster: string;
  frames: string[];
  turntable: string;
  facts: Facts;
  warnings: string[];
  /** What the pictures depend on, for deciding whether a later version can share them. */
  inputs?: unknown;
  /** The revision of the renderer's look, and the settings that it was given. The first releases wrote neither. */
  look?: number;
  settings?: Record<string, number | string>;
}

/** Absolute paths. */
export interface Thumbnails {
  poster: string | null;
  frames: string[];
  turntable: string | null;
}

export const previewRecordFile = (asset: Asset, version: number): string =>
  join(recordFolder(asset, version), 'preview.json');

export const thumbnailFolder = (asset: Asset, version: number): string =>
  join(recordFolder(asset, version), 'thumbnails');

/** A damaged record counts as none: previews can always be rendered again. */
export function readPreviewRecord(asset: Asset, version: number): PreviewRecord | undefined {
  const isValid = (record: PreviewRecord): boolean =>
    objectsOfPreview(record).every(isPlainName) && Array.isArray(record.warnings) && record.facts instanceof Object;
  return unlessDamaged(() => readJsonFile(previewRecordFile(asset, version), isValid));
}

export function objectsOfPreview({ poster, frames, turntable }: PreviewRecord): string[] {
  return [poster, ...frames, turntable];
}

/** A version's pictures, whether rendered or added by the user. */
export function readThumbnails(asset: Asset, version: number): Thumbnails {
  const folder = thumbnailFolder(asset, version);
  const names = listFolder(folder).map((entry) => entry.name);
  const named = (pattern: RegExp): string | undefined => names.find((name) => pattern.test(name));
  const frameNumber = (name: string): number => Number(/\.(\d+)\.[^.]+$/.exec(name)?.[1] ?? Number.NaN);
  const frames = names.filter((name) => frameNumber(name) >= 0).sort((a, b) => frameNumber(a) - frameNumber(b));
  const poster = named(/^poster\.[^.]+$/) ?? frames[0];
  const turntable = named(/^turntable\.[^.]+$/);
  return {
    poster: poster ? join(folder, poster) : null,
    frames: frames.map((name) => join(folder, name)),
    turntable: turntable ? join(folder, turntable) : null,
  };
}
