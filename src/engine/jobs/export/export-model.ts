import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { PreviewSettings } from '../../scene/preview-settings.ts';
import { loadSubject } from '../load-subject.ts';
import { abridge } from '../preview.ts';
import type { JobSource } from '../preview-job.ts';
import { GlbFile } from './glb-file.ts';
import { sampleClips } from './sample-motion.ts';
import { MaterialWriter } from './write-materials.ts';
import { SceneWriter } from './write-scene.ts';

export interface ExportJob extends JobSource {
  up: PreviewSettings['up'];
  /** The longest side of a texture: a power of two. */
  textureSize: number;
  /** Large opaque textures become JPEG. */
  isCompact: boolean;
  /** As its turntable shows it: without domes, strays or a ceiling. Otherwise, or if it moves, it is whole. */
  isStaged?: boolean;
}

export interface ExportedModel {
  glb: Uint8Array;
  /** The names of the animations. */
  clips: string[];
  warnings: string[];
}

const LARGEST_ATLAS = 2048;
/** Surfaces are subdivided as for a picture of this side. */
const DETAIL = 768;

/** Whatever a preview shows in three dimensions, as one binary glTF file. */
export async function exportModel(job: ExportJob): Promise<ExportedModel> {
  const { textureSize, up } = job;
  // At this quality, textures keep the size that is asked for.
  const settings = {
    size: textureSize,
    detail: DETAIL,
    quality: 'draft',
    up,
    view: job.isStaged ? 'auto' : 'whole',
  } as const;
  const { subject, facts, warnings, warn } = await loadSubject(job, settings);
  if (facts.setaside && subject.clip) return exportModel({ ...job, isStaged: false });
  const [frame = 1] = subject.defaults?.().frames ?? [];
  const shot = subject.posterShot ?? (await subject.shotAt?.(subject.posterFrame ?? frame, { aspect: 1 }));
  const nothing = (): SqError => new SqError('bad-file', text.viewing.notAModel(job.plan.files[0] ?? job.name));
  if (!shot || subject.flatAt) throw nothing();

  const { scene } = shot;
  const file = new GlbFile();
  const materials = new MaterialWriter(file, job.isCompact);
  const clips = sampleClips(scene.instances, scene.clips ?? [], warn);
  const writer = new SceneWriter(file, materials, scene, clips, Math.min(LARGEST_ATLAS, textureSize) ** 2);
  await writer.addInstances();
  for (const strands of (await subject.strandsAt?.(frame)) ?? []) writer.addStrands(strands);
  if (writer.nodes.isEmpty) throw nothing();
  writer.nodes.finish();

  if (materials.flattened.size > 0) warn(text.viewing.bumpsLeftOut([...materials.flattened]));
  if (subject.isAnimated && !scene.clips) warn(text.viewing.oneFrameExported);
  return { glb: file.finish(), clips: clips.map(({ name }) => name), warnings: abridge(warnings) };
}
