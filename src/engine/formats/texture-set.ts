import { posix } from 'node:path';
import { getOrInsert } from '../base/memoize.ts';
import { IMAGE_EXTENSION } from '../image/codecs/image-format.ts';

/** What each map is called at the end of a file name, without separators or letter case. */
const SUFFIXES = {
  baseColor: 'basecolor basecolour albedo diffuse diff dif color colour col alb basemap bc d',
  colorAndOpacity: 'albedotransparency basecoloropacity basecoloralpha',
  roughness: 'roughness specularroughness rough rgh r',
  gloss: 'glossiness gloss smoothness',
  metallic: 'metallic metalness basemetalness metalic metal mtl m',
  specular: 'specular specularlevel spec reflection refl s',
  normalOpenGl: 'normalgl normalopengl normalogl norgl nrmgl',
  normalDirectX: 'normaldx normaldirectx nordx nrmdx',
  normal: 'normal normals nor nrm norm nml n',
  height: 'height displacement displace disp bump h',
  occlusion: 'ambientocclusion mixedao occlusion occ ao',
  emission: 'emissive emission emissivecolor emissioncolor emit e',
  opacity: 'opacity alpha',
  transmission: 'transmission',
  orm: 'occlusionroughnessmetallic occlusionroughnessmetalness aoroughnessmetallic orm arm',
  rma: 'rma rmao',
  mra: 'mra mrao',
  metallicRoughness: 'metallicroughness roughnessmetallic metalroughness metalrough',
  metallicSmoothness: 'metallicsmoothness metallicgloss',
  unityMask: 'maskmap',
} as const;

export type MapKind = keyof typeof SUFFIXES;

export interface TextureSet {
  /** What the file names share. */
  name: string;
  /** Every file that the maps use, sorted. */
  files: string[];
  /** The path of each map. That of a tiled map holds `<UDIM>` in place of the tile number. */
  maps: Partial<Record<MapKind, string>>;
}

interface Member {
  path: string;
  /** The path with `<UDIM>` for its tile number. */
  pattern: string;
  stem: string;
  kind?: MapKind;
  /** Named by one letter, as in `T_Rock_N`. */
  terse: boolean;
  pixels: number;
}

const KIND_BY_SUFFIX = new Map(
  Object.entries(SUFFIXES).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind as MapKind] as const)),
);
/** How many words a suffix may have. */
const SUFFIX_WORDS = [4, 3, 2, 1];
const TILE_NUMBER = /(?<=[._-])1(?!000)\d{3}(?=\.[^./]+$)/;
const SIZE_TAG = /(?<=^|[\s._-])(?:(\d{1,2})k|(256|512|1024|2048|4096|8192)(?:x\d+|px)?)(?=$|[\s._-])/gi;
/** File format, bit depth, colour space, version and workflow: tags that say nothing of what the map holds. */
const OTHER_TAGS =
  /(?<=[\s._-])(png|jpe?g|tiff?|exr|(8|16|32)(bit)?s?|srgb|raw|linear|acescg|utility|texture|v\d+|var\d|lod\d)(?=$|[\s._-])/gi;
/** Poliigon ends every name with its workflow, after the size. */
const WORKFLOW_TAG = /(?<=\dk)_(metalness|specular)$/i;
/** The size of map that a preview can show in full. */
const IDEAL_PIXELS = 2048;

/**
 * The PBR set among `paths`: two or more different maps whose names differ only in their suffixes.
 * Of several sets, the one with the most maps.
 */
export function findTextureSet(paths: readonly string[]): TextureSet | undefined {
  const images = paths.filter((path) => IMAGE_EXTENSION.test(path)).sort();
  const readings = images.map(readingsOf);
  const possible = byFamily(readings.flat());
  const kindCounts = new Map([...possible].map(([key, all]) => [key, new Set(all.map(({ kind }) => kind)).size]));
  // Whether "metal" in `rusty_metal_rough` belongs to the name or the suffix shows in the files beside it.
  const kindsBeside = (member: Member): number => kindCounts.get(familyOf(member)) ?? 0;
  const families = byFamily(
    readings.flatMap((ways) => ways.sort((a, b) => kindsBeside(b) - kindsBeside(a)).slice(0, 1)),
  );
  const sets = [...families.values()].map(assemble).filter((set) => mapCount(set) >= 2);
  return sets.sort((a, b) => mapCount(b) - mapCount(a))[0];
}

const mapCount = (set: TextureSet): number => Object.keys(set.maps).length;

/** Bare names such as `albedo.png` belong together only within one folder. */
const familyOf = ({ stem, path }: Member): string => stem.toLowerCase() || `${posix.dirname(path)}/`;

function byFamily(members: readonly Member[]): Map<string, Member[]> {
  const families = new Map<string, Member[]>();
  for (const member of members) {
    getOrInsert(families, familyOf(member), () => []).push(member);
  }
  return families;
}

/** The ways to split a name into a stem and a known suffix or a single letter, longest suffix first. */
function readingsOf(path: string): Member[] {
  const tagged = posix.basename(path.replace(TILE_NUMBER, '')).replace(IMAGE_EXTENSION, '').normalize('NFC');
  const [size] = tagged.matchAll(SIZE_TAG);
  const words = tagged
    .replace(WORKFLOW_TAG, '')
    .replace(OTHER_TAGS, '')
    .replace(SIZE_TAG, '')
    .split(/[\s._-]+|(?<=[a-z\d])(?=[A-Z])/)
    .filter(Boolean);
  return SUFFIX_WORDS.filter((length) => length <= words.length)
    .map((length) => ({
      path,
      pattern: path.replace(TILE_NUMBER, '<UDIM>'),
      stem: words.slice(0, -length).join('_'),
      kind: kindOf(words.slice(-length)),
      terse: /^[a-z]$/i.test(words.slice(-length).join('')),
      pixels: size ? Number(size[2] ?? Number(size[1]) * 1024) : IDEAL_PIXELS,
    }))
    .filter(({ kind, terse }) => kind || terse);
}

function kindOf(words: readonly string[]): MapKind | undefined {
  const suffix = words.join('').toLowerCase();
  return KIND_BY_SUFFIX.get(suffix) ?? KIND_BY_SUFFIX.get(suffix.replace(/(map|16)$/, ''));
}

function assemble(family: readonly Member[]): TextureSet {
  const trustLetters = lettersNameMaps(family);
  const distance = (member: Member): number => Math.abs(Math.log2(member.pixels / IDEAL_PIXELS));
  const maps: TextureSet['maps'] = {};
  const files: string[] = [];
  const tileCounts = new Map<string, number>();
  for (const { pattern } of family) tileCounts.set(pattern, (tileCounts.get(pattern) ?? 0) + 1);
  for (const member of family.toSorted((a, b) => distance(a) - distance(b))) {
    if (!member.kind || (member.terse && !trustLetters)) continue;
    const path = tileCounts.get(member.pattern) === 1 ? member.path : member.pattern;
    maps[member.kind] ??= path;
    if (maps[member.kind] === path) files.push(member.path);
  }
  return { name: family[0].stem, files: files.sort(), maps };
}

/** `rock_d` and `rock_n` are maps, but not beside `rock_b` and `rock_f`, where the letters only count. */
function lettersNameMaps(family: readonly Member[]): boolean {
  const unknown = family.filter((member) => member.terse && !member.kind);
  return unknown.length < 2 && family.some((member) => member.kind && (!member.terse || member.kind === 'normal'));
}
