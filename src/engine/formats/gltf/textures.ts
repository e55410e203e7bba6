import type { GLTF } from '@gltf-transform/core';
import { messageOf } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { memoize } from '../../base/memoize.ts';
import { SRGB } from '../../image/color/color-space.ts';
import type { TextureRole } from '../../image/image.ts';
import { attribute, type UvTransform, type Wrap } from '../../scene/texture-graph.ts';
import type { LoadContext, TextureSource } from '../load-context.ts';
import { loadMap, type MapNode, type MapPlacement } from '../maps/map-inputs.ts';
import { bufferViewBytes, dataUriBytes, extensionOf, type GltfFile, member, writtenPath } from './gltf-file.ts';

/** Resolves to `undefined` when there is no texture, or, after a warning, when it cannot be read. */
export type TextureLoader = (info: GLTF.ITextureInfo | undefined, role: TextureRole) => Promise<MapNode | undefined>;

interface TextureTransform {
  offset?: number[];
  rotation?: number;
  scale?: number[];
  texCoord?: number;
}

const WRAPS: Record<number, Wrap | undefined> = { 33071: 'clamp', 33648: 'mirror' };
const NEAREST = 9728;

export function createTextureLoader(file: GltfFile, context: LoadContext): TextureLoader {
  const { json, path } = file;
  const sourceOf = memoize((index: number) => imageSource(file, index, context));

  async function load(info: GLTF.ITextureInfo, role: TextureRole): Promise<MapNode | undefined> {
    const texture = member(json.textures, info.index, 'textures', path);
    const sourceIn = (extension: string): number | undefined =>
      extensionOf<{ source?: number }>(texture, extension)?.source;
    const index =
      sourceIn('EXT_texture_webp') ?? texture.source ?? sourceIn('EXT_texture_avif') ?? sourceIn('KHR_texture_basisu');
    if (index === undefined) return undefined;
    const set = uvSetOf(info);
    if (set > 1) context.warn(text.models.notDrawn(path, `TEXCOORD_${set}`));
    // glTF's colours are sRGB, and it forbids heeding an image's own profile or gamma.
    return loadMap(
      context,
      { ...sourceOf(index), colorSpace: SRGB },
      role,
      placementOf(info, json.samplers?.[texture.sampler ?? -1]),
    );
  }

  return async (info, role) => {
    try {
      return info && (await load(info, role));
    } catch (error) {
      context.warn(text.models.unreadableTexture(`textures[${info?.index}]`, messageOf(error)));
      return undefined;
    }
  };
}

function imageSource(file: GltfFile, index: number, context: LoadContext): TextureSource {
  const { uri = '', bufferView, name } = member(file.json.images, index, 'images', file.path);
  const bytes = bufferView === undefined ? dataUriBytes(uri) : bufferViewBytes(file, bufferView);
  if (bytes) return { name: `${file.path}: images[${index}]${name ? ` ${name}` : ''}`, bytes };
  return { written: writtenPath(uri, file.path, context.files), from: file.path };
}

const uvSetOf = (info: GLTF.ITextureInfo): number =>
  extensionOf<TextureTransform>(info, 'KHR_texture_transform')?.texCoord ?? info.texCoord ?? 0;

function placementOf(info: GLTF.ITextureInfo, sampler: GLTF.ISampler = {}): MapPlacement {
  const transform = extensionOf<TextureTransform>(info, 'KHR_texture_transform');
  const placement: MapPlacement = {
    wrap: [WRAPS[sampler.wrapS ?? 0] ?? 'repeat', WRAPS[sampler.wrapT ?? 0] ?? 'repeat'],
  };
  if (transform) placement.transform = flippedTransform(transform);
  if (uvSetOf(info) === 1) placement.uv = attribute('uv1');
  if (sampler.magFilter === NEAREST) placement.nearest = true;
  return placement;
}

/** The extension scales, rotates and offsets with v running down. This flips v, does that, and flips it back. */
function flippedTransform({ offset = [0, 0], rotation = 0, scale = [1, 1] }: TextureTransform): UvTransform {
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  const [a, b, c, d] = [cos * scale[0], -sin * scale[0], sin * scale[1], cos * scale[1]];
  return [a, -b, -c, d, c + offset[0], 1 - d - offset[1]];
}
