import type { TextureRole } from '../../image/image.ts';
import { scale, type Vec3 } from '../../math/vector.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import { type Input, math } from '../../scene/texture-graph.ts';
import { normalFromBump } from '../maps/bump-map.ts';
import { channel, evenOpacity, leavesGhost, type MapNode, maskedBy, scaled } from '../maps/map-inputs.ts';
import { plainColor } from '../maps/plain-color.ts';
import type { FbxObject } from './document.ts';
import { stringIn } from './fbx-node.ts';

/**
 * The properties that feed each input, best first, less their vendor's prefix: 3ds Max's Physical and PBR materials,
 * Maya's Standard Surface, OpenPBR and Stingray, then FBX's own Phong.
 */
const MAPS = {
  color: ['base_color_map', 'baseColor', 'TEX_color_map', 'DiffuseColor'],
  emission: ['emit_color_map', 'emissionColor', 'TEX_emissive_map', 'EmissiveColor'],
  roughness: ['roughness_map', 'specularRoughness', 'TEX_roughness_map'],
  shininess: ['glossiness_map', 'ShininessExponent', 'Shininess'],
  metallic: ['metalness_map', 'metalness', 'baseMetalness', 'TEX_metallic_map'],
  reflection: ['ReflectionFactor'],
  occlusion: ['ao_map', 'TEX_ao_map'],
  opacity: ['cutout_map', 'opacity_map', 'opacity', 'TransparentColor', 'TransparencyFactor'],
  normal: ['norm_map', 'normalCamera', 'TEX_normal_map', 'NormalMap', 'bump_map', 'Bump'],
};
const VENDORS = ['3dsMax|Parameters|', '3dsMax|main|', 'Maya|'];

type Maps = Partial<Record<keyof typeof MAPS, MapNode>>;
export type MapLoader = (texture: FbxObject, role: TextureRole) => Promise<MapNode | undefined>;

const LAMBERT_ROUGHNESS = 0.8;
const DEFAULT_SHININESS = 20;

/** Blender keeps its own PBR values in Phong's properties, so `fromBlender` changes what two of them mean. */
export async function readMaterial(source: FbxObject, fromBlender: boolean, loadMap: MapLoader): Promise<Material> {
  const { properties } = source;
  const maps = await loadMaps(source, fromBlender, loadMap);
  const number = (...names: string[]): number | undefined => vendorValue(names, (name) => properties.number(name));
  const color = (...names: string[]): Vec3 | undefined => vendorValue(names, (name) => properties.vector(name));

  const diffuse = properties.vector('DiffuseColor');
  const stated = color('base_color', 'basecolor', 'baseColor') ?? (diffuse && plainColor(diffuse));
  // The colour beside a lost map is often black.
  const isLost = textureOf(source, 'color') && stated?.every((lane) => lane === 0);
  const reflection = fromBlender ? (channel(maps.reflection, 'r') ?? properties.number('ReflectionFactor')) : undefined;
  const glow = color('emit_color', 'emissionColor', 'emissive') ?? properties.vector('EmissiveColor') ?? [0, 0, 0];
  const glowStrength = number('emission', 'emissive_intensity') ?? properties.number('EmissiveFactor') ?? 1;
  const roughness = channel(maps.roughness, 'r') ?? number('roughness', 'specularRoughness');
  // Blender itself reads only such a map's alpha, and so shows the surface solid.
  if (fromBlender && maps.opacity && leavesGhost(maps.opacity)) maps.opacity = undefined;
  return createMaterial({
    name: source.name,
    baseColor: maps.color ?? (isLost ? undefined : stated) ?? createMaterial().baseColor,
    metallic: channel(maps.metallic, 'r') ?? number('metalness', 'baseMetalness', 'metallic') ?? reflection ?? 0,
    roughness:
      roughness === undefined
        ? phongRoughness(source, maps, fromBlender)
        : invertedIf(number('roughness_inv') === 1, roughness),
    emission: maps.emission ? scaled(glowStrength || 1, maps.emission) : scale(glow, glowStrength),
    occlusion: channel(maps.occlusion, 'r') ?? 1,
    normal: maps.normal && normalFromBump(maps.normal),
    clearcoat: number('coating', 'coat', 'coatWeight') ?? 0,
    ...transparency(source, maps, number('transparency', 'transmission', 'transmissionWeight') ?? 0),
  });
}

async function loadMaps(source: FbxObject, fromBlender: boolean, loadMap: MapLoader): Promise<Maps> {
  const inputs = (Object.keys(MAPS) as (keyof Maps)[]).filter((input) => fromBlender || input !== 'reflection');
  const loading = inputs.map(async (input) => {
    const texture = textureOf(source, input);
    return [input, texture && (await loadMap(texture, input === 'color' || input === 'emission' ? 'color' : 'data'))];
  });
  return Object.fromEntries(await Promise.all(loading));
}

function textureOf(source: FbxObject, input: keyof Maps): FbxObject | undefined {
  const textures = source.inputs.filter(({ object }) => object.node.name.endsWith('Texture'));
  return MAPS[input].map((name) => textures.find(({ property }) => property?.split('|').at(-1) === name)).find(Boolean)
    ?.object;
}

function fileOf(source: FbxObject, input: keyof Maps): string {
  return stringIn(textureOf(source, input)?.node, 'RelativeFilename');
}

function vendorValue<Value>(names: string[], read: (name: string) => Value | undefined): Value | undefined {
  return VENDORS.flatMap((vendor) => names.map((name) => read(vendor + name))).find((value) => value !== undefined);
}

/** The inverse of what Blender writes, which suits Maya's range of 2 to 100 too. */
function phongRoughness({ node, properties }: FbxObject, maps: Maps, fromBlender: boolean): Input {
  const map = channel(maps.shininess, 'r');
  if (map) return invertedIf(!fromBlender, map);
  if (/lambert/i.test(stringIn(node, 'ShadingModel'))) return LAMBERT_ROUGHNESS;
  const shininess = properties.number('ShininessExponent') ?? properties.number('Shininess') ?? DEFAULT_SHININESS;
  return Math.max(1 - Math.sqrt(Math.max(shininess, 0)) / 10, fromBlender ? 0 : 0.2);
}

function transparency(source: FbxObject, maps: Maps, transmission: number): Partial<Material> {
  const { properties } = source;
  if (maps.opacity) return maskedBy(maps.opacity, fileOf(source, 'opacity') === fileOf(source, 'color'));
  if (transmission > 0) return { transmission };
  const [red, green, blue] = properties.vector('TransparentColor') ?? [0, 0, 0];
  const opacity =
    properties.number('Opacity') ?? 1 - ((properties.number('TransparencyFactor') ?? 0) * (red + green + blue)) / 3;
  return evenOpacity(opacity);
}

function invertedIf(inverted: boolean, value: Input): Input {
  if (!inverted) return value;
  return typeof value === 'number' ? 1 - value : math('subtract', 1, value);
}
