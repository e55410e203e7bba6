import type { AssetFile, FileLink, FileUse } from '../base/asset-files.ts';
import type { PreviewSettings } from '../scene/preview-settings.ts';
import type { Facts, PreviewPlan } from './previewers/previewer.ts';

/** Plain data, so that it can be sent to another process. */
export interface PreviewJob {
  name: string;
  files: AssetFile[];
  links: FileLink[];
  plan: PreviewPlan;
  settings: PreviewSettings;
}

/** The files of any job, and how they are to be shown. */
export type JobSource = Omit<PreviewJob, 'settings'>;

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
  /** The renderer crashed or ran past a limit. Another try may go better, so this result must not be reused. */
  transient?: true;
}

/** Counts pictures: the poster and the frames. */
export type ProgressListener = (done: number, total: number) => void;
