import { posix } from 'node:path';
import { getOrInsert } from '../base/memoize.ts';
import { originalOf, versionOf, withoutCopies } from '../base/name-marks.ts';
import { IMAGE_EXTENSION } from '../image/codecs/image-format.ts';
import { IDEAL_PIXELS, type MapKind, type MapName, readMapName } from './maps/map-names.ts';

export type { MapKind };

export interface TextureSet {
  /** What the file names share. */
  name: string;
  /** Every file that the maps use, sorted. */
  files: string[];
  /** The path of each map. That of a tiled map holds `<UDIM>` in place of the tile number. */
  maps: Partial<Record<MapKind, string>>;
}

export interface WholeTextureSet extends TextureSet {
  /** `files`, and the set's other sizes, formats, versions and copies, and its maps that are not shown. */
  members: string[];
}

/** Beside only these, a picture without a suffix is more likely a variant, a logo or a panorama than a colour map. */
const WEAK_MAPS: readonly MapKind[] = ['baseColor', 'colorAndOpacity', 'metallic', 'specular', 'emission', 'opacity'];
/** Folders that sort one set's files, rather than part one set from another. */
const SORTING_FOLDER = /(?<=^|[/ _-])(\d{1,2}k|\d{3,4}|png|jpe?g|tiff?|tga|exr|tx|dds)(?=$|[/ _-])|[/ _-]/gi;

/** Of the PBR sets among `paths`, the one with the most maps. */
export function findTextureSet(paths: readonly string[]): TextureSet | undefined {
  const [set] = findTextureSets(paths);
  return set && { name: set.name, files: set.files, maps: set.maps };
}

/** Each group of two or more different maps whose names differ only in what names the map. The fullest comes first. */
export function findTextureSets(paths: readonly string[]): WholeTextureSet[] {
  const images = paths.filter((path) => IMAGE_EXTENSION.test(path)).sort();
  const originals = withoutCopies(images);
  const readings = originals.map(readMapName);
  const kindCounts = new Map([...groupBy(readings.flat(), familyOf)].map(([key, all]) => [key, countKinds(all)]));
  // Whether "metal" in `rusty_metal_rough` belongs to the name or the suffix shows in the files beside it.
  const kindsBeside = (name: MapName): number => kindCounts.get(familyOf(name)) ?? 0;
  const chosen = readings.flatMap((ways) => ways.sort((a, b) => kindsBeside(b) - kindsBeside(a)).slice(0, 1));
  const sets = [...groupBy(chosen, familyOf).values()].flatMap(partNamesakes).map(assemble);

  const isOriginal = new Set(originals);
  const copies = groupBy(
    images.filter((path) => !isOriginal.has(path)),
    originalOf,
  );
  return sets
    .filter((set) => mapCount(set) >= 2)
    .map((set) => ({ ...set, members: set.members.flatMap((path) => [path, ...(copies.get(path) ?? [])]).sort() }))
    .sort((a, b) => mapCount(b) - mapCount(a));
}

const mapCount = (set: TextureSet): number => Object.keys(set.maps).length;

const countKinds = (names: readonly MapName[]): number => new Set(names.map(({ kind }) => kind)).size;

/** Bare names such as `albedo.png` belong together only within one folder. */
const familyOf = ({ stem, path }: MapName): string => stem.toLowerCase() || `${placeOf(path)}/`;

const placeOf = (path: string): string => versionOf(posix.dirname(`./${path}`)).family.replace(SORTING_FOLDER, '');

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) getOrInsert(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** Exporters call every material the same, so folders that each hold several maps hold a set each. */
function partNamesakes(family: MapName[]): MapName[][] {
  const places = [...groupBy(family, ({ path }) => placeOf(path)).values()];
  const kindsApart = places.reduce((sum, place) => sum + countKinds(place), 0);
  const areSets = places.filter((place) => countKinds(place) > 1).length > 1 && kindsApart > countKinds(family);
  return areSets ? places : [family];
}

function assemble(family: readonly MapName[]): WholeTextureSet {
  const trustLetters = lettersNameMaps(family);
  const named = family.filter(({ namedBy }) => namedBy === 'word' || (namedBy === 'letter' && trustLetters));
  const isSurface = named.some(({ kind }) => kind && !WEAK_MAPS.includes(kind));
  const hasColor = named.some(({ kind }) => kind === 'baseColor' || kind === 'colorAndOpacity');
  const bare = family.filter(({ namedBy }) => namedBy === 'nothing');
  const candidates = isSurface && !hasColor ? [...named, ...bare] : named;

  const distance = (name: MapName): number => Math.abs(Math.log2(name.pixels / IDEAL_PIXELS));
  const tiles = groupBy(family, ({ pattern }) => pattern);
  const maps: TextureSet['maps'] = {};
  const files: string[] = [];
  for (const name of candidates.toSorted((a, b) => b.version - a.version || distance(a) - distance(b))) {
    if (!name.kind) continue;
    const path = tiles.get(name.pattern)?.length === 1 ? name.path : name.pattern;
    maps[name.kind] ??= path;
    if (maps[name.kind] === path) files.push(name.path);
  }
  return { name: family[0].stem, files: files.sort(), maps, members: [...named, ...bare].map(({ path }) => path) };
}

/** `rock_d` and `rock_n` are maps, but not beside `rock_b` and `rock_f`, where the letters only count. */
function lettersNameMaps(family: readonly MapName[]): boolean {
  const unknown = family.filter(({ namedBy, kind }) => namedBy === 'letter' && !kind);
  return unknown.length < 2 && family.some(({ namedBy, kind }) => kind && (namedBy === 'word' || kind === 'normal'));
}
