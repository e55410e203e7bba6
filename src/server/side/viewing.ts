import { comparisonJob } from '../../checkin/previews/one-camera.ts';
import { previewJob } from '../../checkin/previews/previews.ts';
import { borrowParts, dependencyGraph, type Part, readPart } from '../../checkin/references/dependencies.ts';
import { IMAGE_EXTENSION, suitsWrapping } from '../../engine/client.ts';
import type { JobOf, PreviewPlan } from '../../engine/types.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import { readPreviewRecord } from '../../repo/records/preview-record.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { type Limits, reaches } from '../limits.ts';
import type { Subject } from '../schemas.ts';
import { resolveStored } from '../stored-file.ts';
import { madeOnDemand } from './made-on-demand.ts';

export interface MadeFile {
  bytes: Uint8Array;
  extension: string;
  tag: string;
  /** Of the one file that it was made from. */
  sha256?: string;
}

const TEXTURE_SIZE = 2048;
const COMPARISON = { size: 512, quality: 'standard' };

const SUBJECTS: Partial<Record<string, Subject['type']>> = {
  ...{ model: 'model', blend: 'model', groom: 'model', shader: 'model', 'look-shader': 'model', 'look-scene': 'model' },
  ...{ 'texture-set': 'maps', panorama: 'panorama', udim: 'texture', swatch: 'texture' },
  flipbook: 'sequence',
  video: 'video',
} satisfies Partial<Record<PreviewPlan['previewer'], Subject['type']>>;

/** As for a download, no link may lead the server out of an asset. A packed file is read from the asset's packs. */
async function refuseStrayFiles(parts: readonly Part[]): Promise<void> {
  for (const { asset, files } of parts) {
    for (const { location, path, packed } of files) if (!packed) await resolveStored(asset, location, path);
  }
}

/** The version, and then all that it uses. */
async function checkedParts(workspace: Workspace, target: AssetVersion): Promise<Part[]> {
  const { parts } = await dependencyGraph(workspace, target);
  await refuseStrayFiles(parts);
  return parts;
}

export async function subject(workspace: Workspace, target: AssetVersion): Promise<Subject> {
  const [{ files }] = await checkedParts(workspace, target);
  const { plan } = (await previewJob(workspace, target, {})).job;
  const isZippedModel = plan.previewer === 'archive' && (plan.kind === 'model' || plan.kind === 'scene');
  const type = isZippedModel ? 'model' : (SUBJECTS[plan.previewer] ?? 'other');
  const own = new Set(files.map(({ path }) => path));
  if (type === 'model' || type === 'other') return { type, files: [] };
  if (type === 'sequence' || type === 'video') return { type, files: plan.files };
  const pictures = [...new Set([...plan.files, ...[...own].filter((path) => IMAGE_EXTENSION.test(path))])];
  const { width, height } = readPreviewRecord(target.asset, target.version)?.facts ?? {};
  const isPicture = plan.previewer === 'swatch' && !suitsWrapping({ width: Number(width), height: Number(height) });
  return { type: isPicture ? 'picture' : type, files: pictures };
}

export async function model(workspace: Workspace, target: AssetVersion, limits?: Limits): Promise<MadeFile> {
  const [, ...used] = await checkedParts(workspace, target);
  // The export would hand out their meshes and textures too.
  const isBeyond = ({ asset }: Part): boolean => limits?.version !== undefined || !reaches(limits, asset);
  if (used.some(isBeyond)) throw new SqError('not-found', text.viewing.usesBeyondLimits);
  const { settings, ...source } = (await previewJob(workspace, target, {})).job;
  const job = {
    ...source,
    up: settings.up,
    textureSize: TEXTURE_SIZE,
    isCompact: true,
    isStaged: settings.view !== 'whole',
  };
  const { glb, tag } = await madeOnDemand('exportModel', job);
  return { bytes: glb, extension: 'glb', tag };
}

export async function comparison(
  workspace: Workspace,
  pair: [AssetVersion, AssetVersion],
  { side, frames, frame }: { side: 'from' | 'to'; frames: number; frame: number },
): Promise<MadeFile> {
  for (const target of pair) await checkedParts(workspace, target);
  const job = await comparisonJob(workspace, pair, { ...COMPARISON, frames });
  if (!job) throw new SqError('usage', text.viewing.notModels);
  const { sides, tag } = await madeOnDemand('compareModels', job);
  return { bytes: sides[Number(side === 'to')].frames[frame - 1], extension: 'jpg', tag: `${tag}-${side}-${frame}` };
}

export async function flat(
  workspace: Workspace,
  target: AssetVersion,
  wanted: Omit<JobOf<'developPicture'>, 'files'>,
): Promise<MadeFile> {
  const whole = readPart(target);
  const part = { ...whole, files: whole.files.filter(({ path }) => path === wanted.path) };
  if (part.files.length === 0) throw new SqError('not-found', text.server.fileUnknown(wanted.path, target.asset.uri));
  await refuseStrayFiles([part]);
  await borrowParts(workspace, [part]);
  const { bytes, mimeType, tag } = await madeOnDemand('developPicture', { ...wanted, files: part.files });
  return { bytes, extension: mimeType === 'image/png' ? 'png' : 'jpg', tag, sha256: part.files[0].sha256 };
}
