import type { AssetFile, FileLink, FileUse } from './formats/asset-files.ts';
import type { PreviewSettings } from './preview-settings.ts';
import type { Facts, StagePlan } from './stages/stage.ts';

/** Plain data, so that it can be sent to another process. */
export interface PreviewJob {
  name: string;
  files: AssetFile[];
  links: FileLink[];
  plan: StagePlan;
  settings: PreviewSettings;
}

/** Encoded files, ready to store. */
export interface Preview {
  status: 'rendered' | 'card';
  /** PNG with alpha. */
  poster: Uint8Array;
  /** JPEG. */
  frames: Uint8Array[];
  /** Looping WebP. */
  turntable: Uint8Array;
  facts: Facts;
  warnings: string[];
  used: FileUse;
}
