// The files of one place that their names hold together.
import { findTextureSets, groupSequences } from '../../../engine/client.ts';
import { foldName } from '../../../fileio/paths.ts';
import { groupBy } from '../../../repo/group-by.ts';
import { keyOf, spelledAs, splitVersion, stemOf, subjectKey } from './names.ts';
import type { Place, PlacedFile } from './places.ts';
import { byRole, PREVIEW_NAME, type Role, roleOf } from './roles.ts';

/** One version of one thing. It becomes a version of an asset, unless something else takes it in. */
export interface Bundle {
  type: Role | 'set' | 'sequence' | 'preview' | 'project';
  place: Place;
  name: string;
  /** The same for all its versions. */
  key: string;
  /** From the names of its files; 0 if they have none. */
  version: number;
  /** What it is about. */
  own: PlacedFile[];
  /** Those, and all that it has taken in. */
  files: Set<PlacedFile>;
  /** The place that is all about it. */
  folder?: Place;
}

/** `wall_low` is a level of detail of `wall` on its own or beside others, but in a kit it is a lower wall. */
const DOUBTFUL_TAG =
  /[ ._-](high|low|mid|hi|lo|cage|final|idle|walk(ing)?|run(ning)?|jump|attack|death)([ ._-]?\d+)?$/i;
/** `splash.0001.obj` and `splash_000001.obj` are frames of a cache, while `rock_0001.obj` is one of a kit. */
const CACHE_PATTERN = /\.#{4}|#{6}|(frame|cache|sim|seq|anim)[^/]*#|\.(vdb|bgeo(\.sc)?)$/i;
const CUBE_FACE = /(^|[ ._-]+)((p|n|pos|neg)[xyz]|ft|bk|up|dn|lf|rt|front|back|left|right|top|bottom|down)$/i;
/** Fewer pictures that are numbered like `wood_001` are variants, and so are any in a folder of textures. */
const FEWEST_PLAIN_FRAMES = 8;

export function newBundle(type: Bundle['type'], name: string, own: PlacedFile[], version = 0): Bundle {
  return { type, place: own[0].place, name, key: keyOf(name), version, own, files: new Set(own) };
}

/** Models and materials: each with all its formats and levels of detail. */
export function bundleSubjects(files: readonly PlacedFile[]): Bundle[] {
  const caches = sequencesAmong(files, 'model', ({ pattern }) => CACHE_PATTERN.test(pattern));
  const groups = groupBy(without(files, caches), ({ name }) => subjectKey(name));
  const parted = groups.flatMap((group): { key: string; own: PlacedFile[] }[] => {
    const key = subjectKey(group[0].name);
    if (groups.length === 1 || group.some(({ name }) => /lod[ _]?\d/i.test(name))) return [{ key, own: group }];
    const exactKey = ({ name }: PlacedFile): string => {
      const { family } = splitVersion(stemOf(name));
      return DOUBTFUL_TAG.test(family) ? keyOf(family) : key;
    };
    return groupBy(group, exactKey).map((own) => ({ key: exactKey(own[0]), own }));
  });
  const subjects = parted.flatMap(({ key, own }) => {
    own.sort(byRole);
    return versionsOf(roleOf(own[0].name), spelledAs(key, own[0].name), own);
  });
  return [...caches, ...subjects];
}

/** Sequences, PBR sets, and the rest by their stems. `isTaken` files are in no sequence: each of many models may name one. */
export function bundleOthers(files: readonly PlacedFile[], isTaken: (file: PlacedFile) => boolean): Bundle[] {
  const pictures = files.filter(({ name }) => roleOf(name) === 'picture');
  const footage = sequencesAmong(
    pictures.filter((file) => !isTaken(file)),
    'sequence',
    isFootage,
  );
  const stills = byName(without(pictures, footage), ({ name }) => name);
  const sets = findTextureSets([...stills.keys()]).flatMap(({ name, members }) => {
    const own = members.flatMap((member) => stills.get(member) ?? []);
    return versionsOf('set', name && spelledAs(keyOf(name), members[0], name), own);
  });
  const rest = without(pictures, [...footage, ...sets]);
  const grouped = [
    ...footage,
    ...sets,
    ...sequencesAmong(rest, 'set', ({ type }) => type === 'tiles'),
    ...cubeMaps(rest),
  ];
  const singles = groupBy(without(files, grouped), (file) => `${typeOf(file)} ${singleKey(file)}`);
  return [
    ...grouped,
    ...singles.flatMap((own) => versionsOf(typeOf(own[0]), spelledAs(singleKey(own[0]), own[0].name), own)),
  ];
}

function isFootage({ type, pattern, members }: FileSet): boolean {
  const isMarked = /\.#|#{4}|\/#|frame/i.test(pattern);
  return type === 'frames' && (isMarked || (members.length >= FEWEST_PLAIN_FRAMES && !/^[^/]*textur/i.test(pattern)));
}

function cubeMaps(files: readonly PlacedFile[]): Bundle[] {
  const nameOf = ({ name }: PlacedFile): string => stemOf(name).replace(CUBE_FACE, '');
  const faces = files.filter(({ name }) => CUBE_FACE.test(stemOf(name)));
  return groupBy(faces, nameOf).flatMap((own) => (own.length === 6 ? newBundle('set', nameOf(own[0]), own) : []));
}

function typeOf({ name, shelf }: PlacedFile): Bundle['type'] {
  const role = roleOf(name);
  return role === 'picture' && (shelf === 'previews' || PREVIEW_NAME.test(name)) ? 'preview' : role;
}

/** A panorama comes in several sizes, and a photograph as a JPEG and a raw file. */
const singleKey = ({ name }: PlacedFile): string =>
  keyOf(splitVersion(stemOf(name)).family.replace(/(?<=.)[ ._-]+\d{1,2}k$/i, ''));

function without(files: readonly PlacedFile[], bundles: readonly Bundle[]): PlacedFile[] {
  const bundled = new Set(bundles.flatMap(({ own }) => own));
  return files.filter((file) => !bundled.has(file));
}

function byName(files: readonly PlacedFile[], nameOf: (file: PlacedFile) => string): Map<string, PlacedFile[]> {
  return new Map(groupBy(files, nameOf).map((namesakes) => [nameOf(namesakes[0]), namesakes]));
}

type FileSet = ReturnType<typeof groupSequences>['sets'][number];

function sequencesAmong(
  files: readonly PlacedFile[],
  type: Bundle['type'],
  isOne: (set: FileSet) => boolean,
): Bundle[] {
  // The name of the folder helps to tell frames from tiles and photographs.
  const named = byName(files, ({ source }) => source.split('/').slice(-2).join('/'));
  const found = groupSequences([...named.keys()])
    .sets.filter(isOne)
    .map(({ pattern, members }) => {
      const stem = stemOf(pattern.slice(pattern.indexOf('/') + 1)).replace(/[ ._-]*\(?(#+(\.#+)?|<\w+>)\)?/, '');
      const { family, version } = splitVersion(stem);
      const own = members.flatMap(({ path }) => named.get(path) ?? []);
      return newBundle(type, family.replace(/^[ ._-]+/, ''), own, version);
    });
  // The same frames in two formats.
  return groupBy(found, ({ key, version }) => `${key} ${version}`).map((formats) =>
    newBundle(
      type,
      formats[0].name,
      formats.flatMap(({ own }) => own),
      formats[0].version,
    ),
  );
}

/**
 * One bundle for each version number. A file that has none is a version too if it has numbered namesakes, and otherwise
 * goes with the newest. A set's maps are revised one by one, so each of its versions keeps the maps of the one before.
 */
function versionsOf(type: Bundle['type'], name: string, files: PlacedFile[]): Bundle[] {
  const read = files.map((file) => {
    const { family, version } = splitVersion(file.name);
    return { file, family: foldName(family), version };
  });
  const numbered = read.filter(({ version }) => version > 0);
  if (numbered.length === 0) return [newBundle(type, name, files)];
  const families = new Set(numbered.map(({ family }) => family));
  const numbers = numbered.map(({ version }) => version).sort((a, b) => a - b);
  const [lowest, highest] = [numbers[0], numbers[numbers.length - 1]];
  for (const each of read) {
    if (each.version > 0) continue;
    // Beside `crate_v1`, `crate` is the file being worked on. Beside only `crate_v2`, it is the first.
    if (families.has(each.family)) each.version = lowest < 2 ? highest + 1 : 1;
    else each.version = type === 'set' ? lowest : highest;
  }
  const kept = new Map<string, PlacedFile[]>();
  const steps = groupBy(read, ({ version }) => version).sort((a, b) => a[0].version - b[0].version);
  return steps.map((step) => {
    if (type !== 'set') kept.clear();
    for (const namesakes of groupBy(step, ({ family }) => family))
      kept.set(
        namesakes[0].family,
        namesakes.map(({ file }) => file),
      );
    return newBundle(
      type,
      name,
      [...new Set([...step.map(({ file }) => file), ...[...kept.values()].flat()])],
      step[0].version,
    );
  });
}

/** The same for all versions of one asset. */
export const familyOf = ({ type, place, key }: Bundle): string =>
  `${place.lineage}\0${type === 'material' ? 'model' : type}\0${key}`;
