import { unescape as unescapeUri } from 'node:querystring';
import { text } from '../../../messages/text.ts';
import type { TextureRole } from '../../image/image.ts';
import type { Vec3 } from '../../math/vector.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import type { Wrap } from '../../scene/texture-graph.ts';
import type { LoadContext, TextureSource } from '../load-context.ts';
import { normalFromBump } from '../maps/bump-map.ts';
import { evenOpacity, loadMap, type MapNode, type MapPlacement, maskedBy } from '../maps/map-inputs.ts';
import { plainColor } from '../maps/plain-color.ts';
import type { XmlElement } from '../xml.ts';
import { type ColladaDocument, childrenOf, descend, numberOf, numbersOf } from './document.ts';

const SHADERS = ['phong', 'blinn', 'lambert', 'constant'];
const WRAPS: Record<string, Wrap | undefined> = {
  MIRROR: 'mirror',
  MIRROR_ONCE: 'mirror',
  CLAMP: 'clamp',
  BORDER: 'clamp',
};
/** Inputs whose textures are not drawn. */
const UNMAPPED = ['specular', 'reflective'];
const LAMBERT_ROUGHNESS = 0.7;

const effectOf = (material: XmlElement | undefined, document: ColladaDocument): XmlElement | undefined =>
  document.find('effect', descend(material, 'instance_effect')?.attributes.url);

const shaderOf = (effect: XmlElement | undefined): XmlElement | undefined =>
  descend(effect, 'profile_COMMON', 'technique')?.children.find((child) => SHADERS.includes(child.name));

/** The set of UVs that an `<instance_material>` gives to its colour map. */
export function boundUvSet(binding: XmlElement, document: ColladaDocument): string | undefined {
  const shader = shaderOf(effectOf(document.find('material', binding.attributes.target), document));
  const wanted = descend(shader, 'diffuse', 'texture')?.attributes.texcoord;
  return childrenOf(binding, 'bind_vertex_input').find(({ attributes }) => attributes.semantic === wanted)?.attributes
    .input_set;
}

/** Reads the common profile of a `<material>`'s effect, and the bump maps that exporters add to it. */
export async function readMaterial(
  source: XmlElement,
  document: ColladaDocument,
  context: LoadContext,
): Promise<Material> {
  const effect = effectOf(source, document);
  const profile = descend(effect, 'profile_COMMON');
  const technique = descend(profile, 'technique');
  const shader = shaderOf(effect);
  const undrawn = shader
    ? UNMAPPED.filter((name) => descend(shader, name, 'texture')).map((name) => `${name} texture`)
    : (effect?.children ?? []).map(({ name }) => name).filter((name) => /^profile_(?!COMMON)/.test(name));
  for (const feature of undrawn) context.warn(text.models.notDrawn(document.path, feature));
  const extras = childrenOf(technique, 'extra').flatMap((extra) => extra.children);
  const parameters = [...childrenOf(effect, 'newparam'), ...childrenOf(profile, 'newparam')];

  const imageIn = (input: XmlElement | undefined): XmlElement | undefined =>
    imageOf(descend(input, 'texture')?.attributes.texture, parameters, document);
  const mapOf = async (input: XmlElement | undefined, role: TextureRole): Promise<MapNode | undefined> => {
    const image = imageIn(input);
    const file = image && sourceOf(image, document.path);
    return file && loadMap(context, file, role, placementOf(descend(input, 'texture'), parameters));
  };
  const [diffuse, emission, transparent] = ['diffuse', 'emission', 'transparent'].map((name) => descend(shader, name));
  const [colorMap, emissionMap, mask, bump] = await Promise.all([
    mapOf(diffuse, 'color'),
    mapOf(emission, 'color'),
    mapOf(transparent, 'data'),
    mapOf(extras.map((extra) => descend(extra, 'bump')).find(Boolean), 'data'),
  ]);

  const glow = emissionMap ?? colorOf(emission);
  const unlit = shader?.name === 'constant';
  const shininess = numberOf(descend(shader, 'shininess', 'float'));
  const opacity = opacityOf(transparent, numberOf(descend(shader, 'transparency', 'float')));
  return createMaterial({
    name: source.attributes.name ?? source.attributes.id ?? '',
    baseColor: (unlit ? glow : (colorMap ?? colorOf(diffuse))) ?? createMaterial().baseColor,
    emission: unlit ? 0 : (glow ?? 0),
    unlit: unlit && glow !== undefined,
    // The GGX lobe as wide as this Blinn-Phong one (Walter et al. 2007).
    roughness: shininess === undefined ? LAMBERT_ROUGHNESS : (2 / (Math.max(shininess, 0) + 2)) ** 0.25,
    normal: bump && normalFromBump(bump),
    ...(mask ? maskedBy(mask, imageIn(transparent) === imageIn(diffuse)) : evenOpacity(opacity)),
  });
}

/** The sampler's wrapping, and the repeats and offsets that Maya's and Max's exporters add to a `<texture>`. */
function placementOf(texture: XmlElement | undefined, parameters: XmlElement[]): MapPlacement {
  const sampler = descend(
    parameters.find(({ attributes }) => attributes.sid === texture?.attributes.texture),
    'sampler2D',
  );
  const [wrapS, wrapT] = ['wrap_s', 'wrap_t'].map((name) => WRAPS[descend(sampler, name)?.text.trim() ?? '']);
  const extra = descend(texture, 'extra', 'technique');
  const [repeatU = 1, repeatV = 1, offsetU = 0, offsetV = 0] = ['repeatU', 'repeatV', 'offsetU', 'offsetV'].map(
    (name) => numberOf(descend(extra, name)),
  );
  const placement: MapPlacement = {};
  if (wrapS || wrapT) placement.wrap = [wrapS ?? 'repeat', wrapT ?? 'repeat'];
  if (extra) placement.transform = [repeatU, 0, 0, repeatV, offsetU, offsetV];
  if (descend(sampler, 'magfilter')?.text.trim() === 'NEAREST') placement.nearest = true;
  return placement;
}

/** Through a sampler and a surface in version 1.4, through a sampler in 1.5, and directly from careless exporters. */
function imageOf(
  reference: string | undefined,
  parameters: XmlElement[],
  document: ColladaDocument,
): XmlElement | undefined {
  if (reference === undefined) return undefined;
  const parameter = (sid: string | undefined): XmlElement | undefined =>
    parameters.find(({ attributes }) => attributes.sid === sid?.trim());
  const sampler = descend(parameter(reference), 'sampler2D');
  const surface = descend(parameter(descend(sampler, 'source')?.text), 'surface', 'init_from');
  return document.find('image', descend(sampler, 'instance_image')?.attributes.url ?? surface?.text ?? reference);
}

function sourceOf(image: XmlElement, from: string): TextureSource | undefined {
  const origin = descend(image, 'init_from');
  const digits = (descend(origin, 'hex') ?? descend(image, 'data'))?.text.replace(/\s/g, '');
  if (digits) return { name: `${from}: ${image.attributes.id}`, bytes: Buffer.from(digits, 'hex') };
  const uri = (descend(origin, 'ref') ?? origin)?.text.trim();
  return uri ? { written: unescapeUri(uri.replace(/^file:(\/\/)?/, '')), from } : undefined;
}

function colorOf(input: XmlElement | undefined): Vec3 | undefined {
  const [red, green, blue] = numbersOf(descend(input, 'color'));
  return Number.isFinite(red + green + blue) ? plainColor([red, green, blue]) : undefined;
}

function opacityOf(transparent: XmlElement | undefined, factor = 1): number {
  const [red = 1, green = 1, blue = 1, alpha = 1] = numbersOf(descend(transparent, 'color'));
  const mode = transparent?.attributes.opaque ?? 'A_ONE';
  const amount = factor * (mode.startsWith('RGB') ? (red + green + blue) / 3 : alpha);
  return mode.endsWith('ZERO') ? 1 - amount : amount;
}
