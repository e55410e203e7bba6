// From a shader's definition to the engine's material.
import { nearest } from '../../../messages/nearest.ts';
import { text } from '../../../messages/text.ts';
import { classicMaterial, DEFAULT_CLEARCOAT, type ShaderExtras, withExtras } from '../../scene/classic-shader.ts';
import type { ShaderLines } from '../../scene/effects.ts';
import { add, apply, mix, multiply, oneMinus, saturate, subtract } from '../../scene/graph-algebra.ts';
import { layeredMaterial } from '../../scene/layered-material.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { isWritten, refuse, refuseUnused } from '../files/place.ts';
import { baked, inputOf, type LookContext } from '../look-context.ts';
import { bumpToNormal, heightOf } from '../textures/relief.ts';
import { graphOf } from '../textures/texture-graphs.ts';
import { isMapping, type Mapped } from '../values/mapped.ts';
import {
  BLINN,
  CLASSIC,
  DIFFUSE,
  EXTRAS,
  PBR,
  PHONG,
  type Shader,
  type SharedParameters,
  type SurfaceShader,
} from './shader-schema.ts';

/** All that a shader does to an object. */
export interface Surface {
  material: Material;
  /** How far to move each vertex along its normal. */
  displacement?: Input;
  lines: ShaderLines;
}

type Model<Name> = Extract<SurfaceShader, { model?: Name }>;

const SHADING_MAP_SIZE = 256;
const REFLECTION_HEIGHT = 256;
const TRANSPARENCY_NEEDED = [
  'opacityDepth',
  'transparencyDepth',
  'refractiveIndex',
  'refractionJitter',
  'surfaceWidth',
  'chromaticAberration',
] as const;

export async function surfaceOf(shader: Shader, context: LookContext): Promise<Surface> {
  if (shader.model === 'layered')
    return stacked(await Promise.all(shader.layers.map((layer) => surfaceOf(layer, context))));
  refuseUnusedParts(shader);
  const { useFillColor, fillColor, uPatchLines, vPatchLines } = shader;
  const [material, displacement] = await Promise.all([materialOf(shader, context), displacementOf(shader, context)]);
  return { material, displacement, lines: { useFillColor, fillColor, uPatchLines, vPatchLines } };
}

/** An upper layer's displacement is added where that layer shows. Lines are drawn as the bottom layer says. */
export function stacked([bottom, ...upper]: readonly Surface[]): Surface {
  const displacement = upper.reduce<Input | undefined>((below, { material, displacement: own }) => {
    const clear = saturate(material.classic?.terms.transparency ?? 0);
    return own === undefined ? below : add(below ?? 0, multiply(own, oneMinus(clear)));
  }, bottom.displacement);
  const material = layeredMaterial([bottom.material, ...upper.map((layer) => layer.material)]);
  return { material, displacement, lines: bottom.lines };
}

/** A parameter that only qualifies another does nothing unless the file gives that one too. */
function refuseUnusedParts(shader: SurfaceShader): void {
  const needs = <Definition extends object>(
    definition: Definition,
    main: keyof Definition & string,
    ...parts: (keyof Definition & string)[]
  ): void => {
    if (!isWritten(definition, main)) refuseUnused(definition, parts, main);
  };
  needs(shader, 'bump', 'bumpDepth');
  needs(shader, 'displacement', 'displacementDepth');
  needs(shader, 'translucence', 'translucenceDepth');
  needs(shader, 'glowIntensity', 'hideSource');
  if (shader.model === 'pbr') {
    needs(shader, 'clearcoat', 'clearcoatRoughness');
    needs(shader, 'sheenColor', 'sheenRoughness');
    needs(shader, 'transmission', 'thinWalled', 'attenuationColor');
    needs(shader, 'attenuationColor', 'attenuationDistance');
    needs(shader, 'subsurface', 'subsurfaceColor');
  } else if (shader.model !== 'file') {
    needs(shader, 'transparency', ...TRANSPARENCY_NEEDED);
    needs(shader, 'refractionJitter', 'refractionSamples');
    if (shader.model === 'phong' || shader.model === 'blinn') needs(shader, 'reflection', 'useReflectionMap');
  }
}

/** The named parameters that the shader has, each as a graph if it has a texture. */
async function inputsOf(
  shader: object,
  names: readonly string[],
  context: LookContext,
): Promise<Record<string, Input>> {
  const given = Object.entries(shader).filter(([name, value]) => names.includes(name) && value !== undefined);
  const input = (value: unknown): Promise<Input> | unknown =>
    isMapping(value) || Array.isArray(value) ? inputOf(value as Mapped, context) : value;
  return Object.fromEntries(await Promise.all(given.map(async ([name, value]) => [name, await input(value)])));
}

async function materialOf(shader: SurfaceShader, context: LookContext): Promise<Material> {
  const extraNames = Object.keys(EXTRAS) as (keyof typeof EXTRAS)[];
  const { shadingMap, name = '' } = shader;
  const extras: Partial<ShaderExtras> = {
    ...(await inputsOf(
      shader,
      extraNames.filter((each) => each !== 'shadingMap'),
      context,
    )),
    shadingMap:
      shadingMap && context.hasTextures ? await baked(shadingMap, 'flat', SHADING_MAP_SIZE, context) : undefined,
  };
  const bump = await bumpOf(shader, context);
  if (shader.model !== 'pbr' && shader.model !== 'file') {
    return classicMaterial({ ...(await classicParts(shader, context)), ...extras, name, normal: bump });
  }
  const plain = await (shader.model === 'pbr' ? pbrMaterial(shader, context) : fileMaterial(shader, context));
  const material = { ...plain, name: name || plain.name, normal: bothNormals(plain.normal, bump) };
  // Without extras, a material takes the same quick path as one from a model file.
  return extraNames.some((each) => isWritten(shader, each)) ? withExtras(material, extras) : material;
}

async function classicParts(
  shader: Exclude<SurfaceShader, Model<'pbr' | 'file'>>,
  context: LookContext,
): Promise<Parameters<typeof classicMaterial>[0]> {
  const names = [...Object.keys({ ...CLASSIC, ...DIFFUSE, ...PHONG, ...BLINN }), 'specular', 'reflectivity'];
  const parts = { ...(await inputsOf(shader, names, context)), model: shader.model ?? 'lambert' };
  if (shader.model !== 'phong' && shader.model !== 'blinn') return parts;
  const { reflection, useReflectionMap, reflectBackground } = shader;
  return {
    ...{ ...parts, useReflectionMap, reflectBackground },
    reflection:
      reflection && context.hasTextures ? await baked(reflection, 'panorama', REFLECTION_HEIGHT, context) : undefined,
    clearcoat: isWritten(shader, 'clearcoat') ? (shader.clearcoat ?? false) : DEFAULT_CLEARCOAT,
  };
}

async function pbrMaterial(shader: Model<'pbr'>, context: LookContext): Promise<Material> {
  const inputs = await inputsOf(
    shader,
    Object.keys(PBR).filter((name) => name !== 'normalMap'),
    context,
  );
  const { normalMap, attenuationColor, opacity } = shader;
  const packed =
    normalMap && context.hasTextures
      ? await graphOf({ ...normalMap, untextured: [0.5, 0.5, 1] }, asData(context), context)
      : undefined;
  return createMaterial({
    ...inputs,
    normal: packed && subtract(multiply(packed, 2), 1),
    alphaMode: opacity === 1 ? 'opaque' : 'blend',
    attenuationColor,
    attenuationDistance: isWritten(shader, 'attenuationColor') ? shader.attenuationDistance : Number.POSITIVE_INFINITY,
  });
}

/** A normal map has three channels like a colour, but no sRGB curve. */
const asData = (context: LookContext): LookContext => ({
  ...context,
  texture: (source) => context.texture(source, 'data'),
});

async function fileMaterial(shader: Model<'file'>, context: LookContext): Promise<Material> {
  const { file, material: wanted } = shader;
  // The XML parser is slow to load, and few shaders need it.
  const { listMaterials } = await import('../../formats/material-files.ts');
  const offered = context.cache.get(`materials ${file.path}`, () => listMaterials(file.path, context));
  const names = offered.map(({ name }) => name);
  const index = wanted === undefined ? 0 : names.indexOf(wanted);
  if (wanted !== undefined && index < 0) {
    throw refuse(shader, 'material', text.looks.noSuchChoice(JSON.stringify(wanted), nearest(wanted, names), names));
  }
  return context.cache.get(`material ${index} ${file.path}`, () => offered[index].load());
}

async function bumpOf({ bump, bumpDepth }: SharedParameters, context: LookContext): Promise<Input | undefined> {
  return bump && context.hasTextures
    ? bumpToNormal(bump, await inputOf(bumpDepth, context), context, context)
    : undefined;
}

async function displacementOf(
  { displacement, displacementDepth }: SharedParameters,
  context: LookContext,
): Promise<Input | undefined> {
  if (!displacement || !context.hasTextures) return undefined;
  return multiply(await heightOf(displacement, context, context), await inputOf(displacementDepth, context));
}

/** Their slopes add up. */
function bothNormals(first: Input | undefined, second: Input | undefined): Input | undefined {
  if (first === undefined || second === undefined) return first ?? second;
  return apply('normalize', mix(add(first, second), multiply(first, second), [0, 0, 1]));
}
