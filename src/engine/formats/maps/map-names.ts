// Reading from a texture's name what it belongs to, and which map it is.
import { posix } from 'node:path';
import { versionOf } from '../../base/name-marks.ts';
import { UV_TILE } from '../../base/sequences.ts';
import { IMAGE_EXTENSION } from '../../image/codecs/image-format.ts';

/** What each map is called at the end of a file name, without separators or letter case. */
const SUFFIXES = {
  baseColor: 'basecolor basecolour albedo diffuse diffusecolor diff dif color colour col clr alb basemap bc d',
  colorAndOpacity: 'albedotransparency basecoloropacity basecoloralpha',
  roughness: 'roughness specularroughness rough rgh r',
  gloss: 'glossiness gloss smoothness',
  metallic: 'metallic metalness basemetalness metalic metal mtl m',
  specular: 'specular specularlevel specularcolor spec reflection refl s',
  normalOpenGl: 'normalgl normalopengl normalogl norgl nrmgl',
  normalDirectX: 'normaldx normaldirectx nordx nrmdx',
  normal: 'normal normals nor nrm nrml norm nml n',
  height: 'height displacement displace disp displ bump h',
  occlusion: 'ambientocclusion mixedao occlusion occ ao',
  emission: 'emissive emission emissivecolor emissioncolor emis emit e',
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

/** One way to understand a file's name. */
export interface MapName {
  path: string;
  /** The path with `<UDIM>` for its tile number. */
  pattern: string;
  stem: string;
  /** Absent for a map that no preview shows, and for a letter that names none. */
  kind?: MapKind;
  /** By a word, by one letter as in `T_Rock_N`, or by nothing, as a colour map often is. */
  namedBy: 'word' | 'letter' | 'nothing';
  pixels: number;
  version: number;
}

/** The size of map that a preview can show in full. */
export const IDEAL_PIXELS = 2048;

const KIND_BY_SUFFIX = new Map(
  Object.entries(SUFFIXES).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind as MapKind] as const)),
);
/** They come with a set, and are not drawn. */
const UNSHOWN =
  /^(cavity|curvature|curve|fuzz|translucen(cy|t)|thickness|sss|subsurface|scattering(color)?|(material|mat|color)?id|mask|position|bentnormals?|worldspacenormals?|normalobject|anisotropy(angle|level)?|sheen|(clear)?coat|ior|roughao|ordp|dpr|preview|thumb(nail)?|sphere|cube|flat)$/;
/** Plain enough to name a map at the start of a name too. */
const LEADING = /^(albedo|basecolou?r|diffuse|normal|roughness|metallic|metalness|ao|height|displacement)$/i;
/** How many words a suffix may have. */
const SUFFIX_WORDS = [4, 3, 2, 1];
const TILE_NUMBER = /(?<=[._-])(?:1(?!000)\d{3}(?=(?:\.[a-z]\w*){1,2}$)|10(?!00|24|80)\d\d(?=_[a-z][^/]*$))/i;

const tag = (source: string): RegExp => new RegExp(`(?<=[\\s._(-])(?:${source})(?=$|[\\s._)-])`, 'gi');
const SIZE_TAG = /(?<=^|[\s._-])(?:(\d{1,2})k|(256|512|1024|2048|4096|8192)(?:x\d+|px)?)(?=$|[\s._-])/gi;
/** File format, bit depth and variation: tags that say nothing of what the map holds. */
const OTHER_TAGS = tag('png|jpe?g|tiff?|tga|exr|(?:8|16|32)(?:bit)?s?|utility|texture|tex|var\\d|lod\\d');
/** The names in OpenColorIO's configurations are runs of these, with at least one that names a space. */
const SPACE =
  's[-_]?rgb|raw|lin|linear|aces(?:cg|cct?|2065(?:-1)?)?|ap[01]|(?:rec|bt)[ ._]?(?:709|2020|1886)|non[ _-]?colou?r|p3(?:-?d65)?|adobe ?rgb|g(?:18|22|24)';
const AROUND_SPACE = 'utility|input|output|generic|scene|texture|tx|data|display|encoded|gamma[ _]?\\d\\.?\\d|role';
const BETWEEN = '[\\s._()-]{1,3}';
const COLOR_SPACE = tag(
  `(?:(?:${AROUND_SPACE})${BETWEEN}){0,3}(?:${SPACE})(?:${BETWEEN}(?:${SPACE}|${AROUND_SPACE})){0,8}`,
);
/** Poliigon ends every name with its workflow, after the size. */
const WORKFLOW_TAG = /(?<=\dk)_(metalness|specular)$/i;

/** The ways to split an image's name into a stem and a map, the likeliest first. */
export function readMapName(path: string): MapName[] {
  const untiled = posix.basename(path.replace(TILE_NUMBER, '')).replace(UV_TILE, '');
  const tagged = untiled.replace(IMAGE_EXTENSION, '').normalize('NFC');
  const [size] = tagged.matchAll(SIZE_TAG);
  const words = versionOf(tagged)
    .family.replace(WORKFLOW_TAG, '')
    .replace(COLOR_SPACE, '')
    .replace(OTHER_TAGS, '')
    .replace(SIZE_TAG, '')
    .split(/[\s._()-]+|(?<=[a-z\d])(?=[A-Z])/)
    .filter(Boolean);
  const file = {
    path,
    pattern: path.replace(TILE_NUMBER, '<UDIM>'),
    pixels: size ? Number(size[2] ?? Number(size[1]) * 1024) : IDEAL_PIXELS,
    version: versionOf(path).version,
  };
  return splitsOf(words).map(({ stem, ...split }) => ({ ...file, ...split, stem: stem.join('_') }));
}

type Split = Pick<MapName, 'kind' | 'namedBy'> & { stem: string[] };

function splitsOf(words: string[]): Split[] {
  const splits = bySuffix(words);
  // In `brick_color_02` the number tells sets apart, and in `fabric_col_2` colours of one set.
  const [, last = '', count] = /^([a-z]*)(\d{1,3})$/i.exec(words.at(-1) ?? '') ?? [];
  const counted = count ? bySuffix([...words.slice(0, -1), last].filter(Boolean)) : [];
  for (const split of counted.filter(({ namedBy, stem }) => namedBy === 'word' && stem.length > 0)) {
    splits.push({ ...split, stem: [...split.stem, count] }, split);
  }
  if (words.length > 1 && LEADING.test(words[0])) {
    splits.push({ stem: words.slice(1), kind: kindOf(words[0].toLowerCase()), namedBy: 'word' });
  }
  return words.length > 0 ? [...splits, { stem: words, kind: 'baseColor', namedBy: 'nothing' }] : splits;
}

/** The longest suffix first. */
function bySuffix(words: string[]): Split[] {
  return SUFFIX_WORDS.filter((length) => length <= words.length).flatMap((length): Split[] => {
    const [stem, suffix] = [words.slice(0, -length), words.slice(-length).join('').toLowerCase()];
    if (UNSHOWN.test(suffix)) return [{ stem, namedBy: 'word' }];
    const isUnrealColor = /^[bc]$/.test(suffix) && /^TX?$/.test(stem[0] ?? '');
    const kind = isUnrealColor ? 'baseColor' : kindOf(suffix);
    if (/^[a-z]$/.test(suffix)) return [{ stem, kind, namedBy: 'letter' }];
    return kind ? [{ stem, kind, namedBy: 'word' }] : [];
  });
}

function kindOf(suffix: string): MapKind | undefined {
  return KIND_BY_SUFFIX.get(suffix) ?? KIND_BY_SUFFIX.get(suffix.replace(/(map|16)$/, ''));
}
