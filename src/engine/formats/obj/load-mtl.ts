import { text } from '../../../messages/text.ts';
import { findColorSpace } from '../../image/color/color-space.ts';
import type { TextureRole } from '../../image/image.ts';
import { saturate } from '../../math/scalars.ts';
import type { Vec3 } from '../../math/vector.ts';
import { add, multiply, oneMinus } from '../../scene/graph-algebra.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import type { Input } from '../../scene/texture-graph.ts';
import type { LoadContext } from '../load-context.ts';
import { aspectAnisotropy, directionAt } from '../maps/anisotropy.ts';
import { normalFromBump } from '../maps/bump-map.ts';
import { channel, evenOpacity, loadMap, type MapNode, type MapPlacement, maskedBy } from '../maps/map-inputs.ts';
import { plainColor } from '../maps/plain-color.ts';
import type { MtlEntry, MtlMap } from './parse-mtl.ts';

/** For each input, its role and the keywords that feed it, best first. Blender writes roughness as `map_Ns`. */
const MAPS = {
  color: ['color', 'map_kd'],
  emission: ['color', 'map_ke'],
  specular: ['data', 'map_ks'],
  roughness: ['data', 'map_pr', 'map_ns'],
  metallic: ['data', 'map_pm', 'map_refl', 'refl'],
  sheen: ['data', 'map_ps'],
  opacity: ['data', 'map_d'],
  bump: ['data', 'norm', 'map_kn', 'map_bump', 'bump'],
} satisfies Record<string, [TextureRole, ...string[]]>;

type Maps = Partial<Record<keyof typeof MAPS, MtlMap & { node: MapNode }>>;

/** Ambient maps repeat the colour map, and have no part in physical light. */
const KNOWN_MAPS = new Set<string>(['map_ka', ...Object.values(MAPS).flat()]);
/** By the format, `map_Ns` is shininess. Only its name tells such a map from Blender's. */
const GLOSS_NAME = /(gloss|shin|smooth|spec)[^\\/]*$/i;

const MOST_SHININESS = 1000;
/** The `illum` models that trace light through the surface, and those that make it a mirror. */
const GLASS_MODELS = [4, 6, 7];
const MIRROR_MODELS = [3, 5, 8];
const NEARLY_BLACK = 0.02;

/** A map replaces its constant instead of scaling it: Maya writes a black `Kd` beside every colour map. */
export async function buildMaterial(entry: MtlEntry, context: LoadContext): Promise<Material> {
  const maps = await loadMaps(entry, context);
  const material = createMaterial({ name: entry.name });
  const scalar = (keyword: string): number | undefined => entry.numbers.get(keyword)?.[0];
  const diffuse = colorOf(entry, 'kd');
  const specular = colorOf(entry, 'ks');
  const shininess = scalar('ns');
  const isBlack = diffuse !== undefined && Math.max(...diffuse) < NEARLY_BLACK;

  if (maps.color) material.baseColor = graded(maps.color);
  else if (diffuse && !(isBlack && entry.maps.has('map_kd')))
    material.baseColor = entry.fromBlender ? diffuse : plainColor(diffuse);
  // These two are the inverse of what Blender writes, where `Ks 0.5` is an ordinary surface.
  if (shininess !== undefined) material.roughness = 1 - Math.sqrt(saturate(shininess / MOST_SHININESS));
  if (specular && !isBlack) material.specular = saturate(2 * Math.max(...specular));

  material.specular = scalarMap(maps.specular) ?? material.specular;
  const roughness = scalarMap(maps.roughness);
  const isGloss = !entry.fromBlender && !entry.maps.has('map_pr') && GLOSS_NAME.test(maps.roughness?.written ?? '');
  material.roughness = (isGloss && roughness ? oneMinus(roughness) : roughness) ?? scalar('pr') ?? material.roughness;
  material.metallic = scalarMap(maps.metallic) ?? scalar('pm') ?? blenderMetallic(entry) ?? 0;
  material.sheenColor = scalarMap(maps.sheen) ?? scalar('ps') ?? 0;
  const brushed = directionAt(2 * Math.PI * (scalar('anisor') ?? 0));
  material.anisotropy = aspectAnisotropy(material.roughness, scalar('aniso') ?? 0, brushed);
  material.clearcoat = scalar('pc') ?? 0;
  material.clearcoatRoughness = scalar('pcr') ?? 0;
  material.emission = (maps.emission && graded(maps.emission)) ?? colorOf(entry, 'ke') ?? 0;
  // `Ni 1` is a common default, and would take away all reflection.
  if ((scalar('ni') ?? 1) > 1) material.ior = scalar('ni') as number;
  if (maps.bump) material.normal = normalFromBump(maps.bump.node, numbersOf(maps.bump.options, 'bm')[0]);

  if (specular && isBlack && !entry.maps.has('map_kd') && MIRROR_MODELS.includes(scalar('illum') ?? 0)) {
    if (Math.max(...specular) > 0.5) Object.assign(material, { baseColor: specular, metallic: 1 });
  }
  return { ...material, ...transparency(entry, maps) };
}

/** Without the PBR extension, Blender marks a metal with `illum 3` and writes how metallic it is as `Ka`. */
function blenderMetallic({ fromBlender, numbers }: MtlEntry): number | undefined {
  return fromBlender && numbers.get('illum')?.[0] === 3 ? numbers.get('ka')?.[0] : undefined;
}

function transparency(entry: MtlEntry, maps: Maps): Partial<Material> {
  if (maps.opacity?.options.has('imfchan')) return { alphaMode: 'blend', opacity: scalarMap(maps.opacity) };
  if (maps.opacity) return maskedBy(maps.opacity.node, maps.opacity.written === maps.color?.written);
  const opacity = entry.numbers.get('d')?.[0] ?? 1 - (entry.numbers.get('tr')?.[0] ?? 0);
  const model = entry.numbers.get('illum')?.[0] ?? 0;
  const filter = colorOf(entry, 'tf');
  if (GLASS_MODELS.includes(model) && opacity < 1)
    return { transmission: 1 - saturate(opacity), thinWalled: model === 4 };
  // Maya writes `illum 4` for everything, so only the refracting models make glass of a filter colour.
  if (GLASS_MODELS.includes(model) && model !== 4 && filter && Math.max(...filter) > 0) {
    return { transmission: 1, baseColor: filter };
  }
  return evenOpacity(opacity);
}

async function loadMaps(entry: MtlEntry, context: LoadContext): Promise<Maps> {
  // Blender writes its metal map as the reflection map, which is a panorama to everyone else.
  const isRead = (keyword: string): boolean =>
    KNOWN_MAPS.has(keyword) && (entry.fromBlender || !keyword.endsWith('refl'));
  for (const keyword of entry.maps.keys())
    if (!isRead(keyword)) context.warn(text.models.notDrawn(entry.from, keyword));
  const loading = Object.entries(MAPS).map(async ([input, [role, ...keywords]]) => {
    const map = keywords
      .filter(isRead)
      .map((keyword) => entry.maps.get(keyword))
      .find(Boolean);
    const colorSpace = findColorSpace(map?.options.get('colorspace')?.[0] ?? '');
    const node =
      map && (await loadMap(context, { written: map.written, from: entry.from, colorSpace }, role, placementOf(map)));
    return node ? [[input, { ...map, node }]] : [];
  });
  return Object.fromEntries((await Promise.all(loading)).flat());
}

function placementOf({ options }: MtlMap): MapPlacement {
  const placement: MapPlacement = {};
  const [scaleU = 1, scaleV = 1] = numbersOf(options, 's');
  const [offsetU = 0, offsetV = 0] = numbersOf(options, 'o');
  if (options.has('s') || options.has('o')) placement.transform = [scaleU, 0, 0, scaleV, offsetU, offsetV];
  if (options.get('clamp')?.[0] === 'on') placement.wrap = ['clamp', 'clamp'];
  return placement;
}

/** `-mm` gives the value of black, and a gain. */
function graded({ node, options }: NonNullable<Maps['color']>): Input {
  const [base = 0, gain = 1] = numbersOf(options, 'mm');
  return add(multiply(node, gain), base);
}

function scalarMap(map: Maps['color']): Input | undefined {
  const chosen = map?.options.get('imfchan')?.[0];
  return channel(map && graded(map), chosen === 'm' ? 'a' : chosen === 'g' || chosen === 'b' ? chosen : 'r');
}

function numbersOf(options: MtlMap['options'], name: string): number[] {
  return (options.get(name) ?? []).map((word) => Number(word.replace(',', '.'))).filter(Number.isFinite);
}

/** One number stands for a grey. */
function colorOf(entry: MtlEntry, keyword: string): Vec3 | undefined {
  const numbers = entry.numbers.get(keyword)?.map((value) => Math.max(value, 0));
  return numbers && [numbers[0], numbers[1] ?? numbers[0], numbers[2] ?? numbers[0]];
}
