// Counts what models and images cost, without drawing them.

import { messageOf } from '../../messages/error.ts';
import type { Language } from '../../messages/text.ts';
import { type AssetFile, AssetFiles, type FileLink } from '../base/asset-files.ts';
import { BlendDocument } from '../formats/blend/load-blend.ts';
import { Tally } from '../formats/check-scene.ts';
import { EmptyModelError } from '../formats/empty-model.ts';
import type { LoadContext, TextureSource } from '../formats/load-context.ts';
import { loadModel } from '../formats/load-model.ts';
import { decodeImage } from '../image/codecs/decode-image.ts';
import { sizeInHeader } from '../image/codecs/sharp-formats.ts';

type Need = 'triangles' | 'textures';

export interface MeasureJob {
  files: AssetFile[];
  links: FileLink[];
  models: { path: string; needed: Need[] }[];
  images: string[];
  language: Language;
}

export interface Measurements {
  /** Every instance counts. */
  models: { path: string; triangles: number }[];
  /** The listed images, and those embedded in models. */
  textures: { name: string; width: number; height: number }[];
  unreadable: { needed: Need; reason: string }[];
}

/** The formats whose header sharp reads. The others are decoded, as small as can be. */
const SMALLEST_SIDE = 32;
const BLEND = /\.blend$/i;

export async function measure(job: MeasureJob): Promise<Measurements> {
  const found: Measurements = { models: [], textures: [], unreadable: [] };
  const files = new AssetFiles(job.files, job.links);
  for (const path of job.images) await measureImage(found, path, files.read(path));
  for (const { path, needed } of job.models) {
    try {
      await measureModel(found, path, needed, new AssetFiles(job.files, job.links));
    } catch (error) {
      // It has no triangles, and so is within any budget.
      if (error instanceof EmptyModelError) continue;
      found.unreadable.push({ needed: needed[0], reason: messageOf(error) });
    }
  }
  return found;
}

async function measureImage(found: Measurements, name: string, bytes: Uint8Array): Promise<void> {
  try {
    const header = await sizeInHeader(bytes);
    const { width, height } = header ?? (await decodeImage(bytes, name, { role: 'data', maxSide: SMALLEST_SIDE })).info;
    found.textures.push({ name, width, height });
  } catch (error) {
    found.unreadable.push({ needed: 'textures', reason: messageOf(error) });
  }
}

async function measureModel(found: Measurements, path: string, needed: Need[], files: AssetFiles): Promise<void> {
  const sources: TextureSource[] = [];
  const context: LoadContext = {
    files,
    warn: () => {},
    texture: async (source) => void sources.push(source),
    udimTiles: async () => new Map(),
  };
  const tally = new Tally(path);
  const { instances } = await (BLEND.test(path)
    ? new BlendDocument(path, context).loadScene({ isExact: needed.includes('triangles') })
    : loadModel(path, context));
  for (const { geometry } of instances) tally.add(geometry);
  found.models.push({ path, triangles: tally.totals.triangles });

  if (!needed.includes('textures')) return;
  const embedded = new Map(sources.flatMap((source) => ('bytes' in source ? [[source.bytes, source.name]] : [])));
  for (const [bytes, name] of embedded) {
    await measureImage(found, name.includes(path) ? name : `${path}: ${name}`, bytes);
  }
}
