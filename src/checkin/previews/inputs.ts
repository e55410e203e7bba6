// Deciding, without rendering, that a version would look exactly like an earlier one.
import { posix } from 'node:path';
import { AssetFiles } from '../../engine/client.ts';
import type { FileUse, Preview, PreviewJob } from '../../engine/types.ts';
import { language } from '../../messages/text.ts';
import { sha256Of } from '../../repo/store/digest.ts';

/** Raise it when a change to the engine alters pictures: new versions then share no old ones, which count as outdated. */
export const LOOK_REVISION = 3;

/** A job whose files come with their hashes, where those are known. */
export interface HashedJob extends PreviewJob {
  files: (PreviewJob['files'][number] & { sha256?: string })[];
}

/** What a render used, and one hash over all that it saw there. */
export interface PreviewInputs extends FileUse {
  /** Warnings and cards can be about any file, and are in the user's language. */
  usesAllFiles: boolean;
  fingerprint: string;
}

export function inputsOf(job: HashedJob, preview: Preview): PreviewInputs | undefined {
  const use = { ...preview.used, usesAllFiles: preview.status === 'card' || preview.warnings.length > 0 };
  const fingerprint = preview.transient ? undefined : fingerprintOf(job, use);
  return fingerprint === undefined ? undefined : { ...use, fingerprint };
}

/** `recorded` comes from a file, and may be anything. */
export function hasSameInputs(job: HashedJob, recorded: unknown, revision = LOOK_REVISION): boolean {
  try {
    const inputs = recorded as PreviewInputs;
    return inputs.fingerprint === (fingerprintOf(job, inputs, revision) ?? '');
  } catch {
    return false;
  }
}

function fingerprintOf(
  job: HashedJob,
  { read, lookups, usesAllFiles }: Omit<PreviewInputs, 'fingerprint'>,
  revision = LOOK_REVISION,
): string | undefined {
  const hashes = new Map(job.files.map((file) => [file.path, file.sha256]));
  const contents = read.map((path) => hashes.get(path));
  if (contents.includes(undefined)) return undefined;
  const files = new AssetFiles(job.files, job.links);
  const answers = lookups.map(({ written, from }) => files.resolve(written, from) ?? null);
  // A new tile or frame is never looked up by name, but it has the extension of one that was read.
  const extensions = new Set(read.map((path) => posix.extname(path).toLowerCase()));
  const listed = job.files.filter(({ path }) => usesAllFiles || extensions.has(posix.extname(path).toLowerCase()));
  const names = listed.map(({ path, size }) => (usesAllFiles ? [path, size] : path));
  const wording = usesAllFiles ? [job.name, language] : [];
  // Stored fingerprints were made with these keys, in this order.
  const plan = { kind: job.plan.kind, stage: job.plan.previewer, files: job.plan.files, models: job.plan.models };
  return sha256Of(JSON.stringify([revision, job.settings, plan, read, contents, answers, names, wording]));
}
