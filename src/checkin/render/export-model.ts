import { dirname, resolve } from 'node:path';
import { loadRenderer } from '../../engine/heavy.ts';
import { exists, makeFolder, saveAtomically } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { refuseInAsset } from '../../repo/copying/copy-out.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { parsePreviewSettings, previewSettingsOf } from '../previews/settings.ts';
import { mergeWarnings } from '../references/problems.ts';
import { findRenderSource } from './source.ts';

export interface ExportOptions extends Task {
  /** A file, a folder, or an asset's URI. */
  source: string;
  /** Which of a folder's or an asset's files to export. */
  file?: string;
  /** A path that ends in `.glb`. */
  output: string;
  up?: string;
  /** The longest side of a texture. Default: 4096. */
  textureSize?: number;
  /** Store large opaque textures as JPEG. */
  compact?: boolean;
  /** Replace a file that is there. */
  force?: boolean;
}

export interface Exported {
  path: string;
  bytes: number;
  /** The names of the animations. */
  clips: string[];
  warnings: string[];
}

const TEXTURE_SIZES = [64, 128, 256, 512, 1024, 2048, 4096];

/** Writes whatever a preview shows in three dimensions as one binary glTF file. */
export async function exportModel(workspace: Workspace, options: ExportOptions): Promise<Exported> {
  const { textureSize = 4096, compact = false, signal } = options;
  const path = resolve(workspace.directory, options.output);
  if (!/\.glb$/i.test(path)) throw new SqError('usage', text.viewing.notGlb(path));
  if (!TEXTURE_SIZES.includes(textureSize)) throw new SqError('usage', text.viewing.badTextureSize(TEXTURE_SIZES));
  const chosen = parsePreviewSettings({ up: options.up });
  refuseInAsset(path);
  if (exists(path) && !options.force) throw new SqError('conflict', text.viewing.exportTaken(path));

  using renderer = (await loadRenderer()).startRenderer();
  const { asset, problems, warnings, ...source } = await findRenderSource(workspace, options);
  const up = chosen.up ?? (asset ? previewSettingsOf(asset, {}).up : 'auto');
  const made = await renderer.perform('exportModel', { ...source, up, textureSize, isCompact: compact }, { signal });
  makeFolder(dirname(path));
  saveAtomically(path, made.glb);
  const allWarnings = [...warnings, ...mergeWarnings(problems, made.warnings)];
  return { path, bytes: made.glb.length, clips: made.clips, warnings: allWarnings };
}
