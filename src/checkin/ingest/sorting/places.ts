// Folders as a person reads them: `kit/FBX`, `kit/Textures` and `kit_OBJ.zip` are all one place, the kit.
import { filesBelow, type InputFile, type InputFolder } from '../inputs/input-file.ts';
import { keyOf, splitVersion } from './names.ts';
import { isLicence, isPaper, roleOf } from './roles.ts';

/** What a sorting folder says of the files in it. */
export type Shelf = 'textures' | 'previews';

export interface PlacedFile extends InputFile {
  place: Place;
  shelf?: Shelf;
  /** The place whose `source` folder it lies in. */
  sourceOf?: Place;
}

export interface Place {
  /** Empty for a folder such as `v002`. */
  name: string;
  /** The first of its folders. */
  source: string;
  parent?: Place;
  children: Map<string, Place>;
  files: PlacedFile[];
  /** Its own and those above it, outermost first, where they have one. */
  versions: number[];
  /** The same for all versions of one place. */
  lineage: string;
  /** It was given, or holds what was. */
  isGiven: boolean;
  /** Unrelated things have collected here, as in Downloads. */
  isCollection: boolean;
  /** It came as one: it is an archive, or has a licence, a readme, or a folder for a format. */
  isPack: boolean;
  /** Of a game engine or Maya. */
  isProject: boolean;
}

const MODEL_FORMATS =
  'fbx|obj|gltf|glb|usd[acz]?|dae|collada|stl|ply|3ds|3mf|abc|blend(?:s|er)?|c4d|unity|unreal|ue[45]|godot';
const OTHER_FORMATS = 'png|jpe?g|tga|tiff?|exr|hdr|dds|psd|\\d{1,2}k|lod ?\\d*';
const TEXTURES = 'textures?|texturen|tex|maps|materials?|sourceimages|images';
const PREVIEWS = 'previews?|thumbs|thumbnails|isometric|side|screenshots|docs?|documentation';
const FILLERS =
  '3d|models?|mesh(?:es)?|assets?|sources?|src|exports?|geo|geometry|content|addons|prefabs|scenes|licen[cs]es?|formats?|files|for|and|engine|ascii|binary|embedded|draco|max|maya';

const wordIn = (words: string): RegExp => new RegExp(`(?<![\\p{L}\\d])(?:${words})(?![\\p{L}\\d])`, 'iu');
const [MODEL_FORMAT, TEXTURE_WORD, PREVIEW_WORD] = [MODEL_FORMATS, TEXTURES, PREVIEWS].map(wordIn);
const SORTING_NAME = new RegExp(
  `^[\\s._()[\\]&+-]*(?:(?:${[MODEL_FORMATS, OTHER_FORMATS, TEXTURES, PREVIEWS, FILLERS].join('|')})(?:[\\s._()[\\]&+-]+|$))+$`,
  'i',
);
/** What ends the names of the several downloads of one thing. `-main` is GitHub's. */
const FORMAT_TAGS = new RegExp(
  `(?<=[^\\s._([-])(?:[\\s._([-]+(?:${MODEL_FORMATS}|${OTHER_FORMATS})[)\\]]?|[._-]textures|-main|-master)+$`,
  'i',
);
const COLLECTION_NAME =
  /^(desktop|schreibtisch|documents|dokumente|dropbox|onedrive|inbox|te?mp|download)$|(?<![a-z])(downloads|drive-download|téléchargements|descargas|wetransfer)(?![a-z])/i;
const SCRIPT = /\.(gd|cs|cpp|umap)$/i;
const FEWEST_IN_A_KIT = 8;
const ENGINE_PROJECT = /^(project\.godot|.*\.uproject)$/i;

export const isFormatFolder = (name: string): boolean => SORTING_NAME.test(name) && MODEL_FORMAT.test(name);

/** Every place, each before those in it. `tops` hold what was given. */
export function placesOf(tops: readonly InputFolder[]): Place[] {
  return tops.flatMap((top) => {
    const place = newPlace(top.name, top.source, 0, top.source);
    Object.assign(place, { isGiven: true, isCollection: COLLECTION_NAME.test(top.name) });
    fill(place, top, {});
    return placesBelow(place);
  });
}

export function placesBelow(place: Place): Place[] {
  return [place, ...[...place.children.values()].flatMap(placesBelow)];
}

/** The place, then each one above it. */
export function placesAbove(place: Place): Place[] {
  return place.parent ? [place, ...placesAbove(place.parent)] : [place];
}

/** Nothing says that the files here belong together. */
export const isLoose = ({ isCollection, isGiven, isPack }: Place): boolean => isCollection || (isGiven && !isPack);

/** The place itself, unless it is only a version of the one above. */
export const titled = (place: Place): Place => (place.name === '' && place.parent ? titled(place.parent) : place);

/** The pack that a place belongs to, then the folders down to it. */
export function packPath(place: Place | undefined): Place[] {
  const above = place ? placesAbove(place) : [];
  const end = above.findIndex(({ isCollection }) => isCollection);
  const path = (end < 0 ? above : above.slice(0, end)).filter(({ name }) => name !== '').reverse();
  const starts = [path.findIndex(({ isPack }) => isPack), path.findIndex(({ isGiven }) => !isGiven)];
  const start = starts.find((at) => at >= 0);
  return start === undefined ? path.slice(-1).filter(({ parent }) => parent) : path.slice(start);
}

function newPlace(name: string, source: string, version: number, lineage: string, parent?: Place): Place {
  const versions = [...(parent?.versions ?? []), ...(version > 0 ? [version] : [])];
  const marks = { isGiven: false, isCollection: false, isPack: false, isProject: false };
  return { name, source, parent, children: new Map(), files: [], versions, lineage, ...marks };
}

type Shelving = Pick<PlacedFile, 'shelf' | 'sourceOf'>;

function fill(place: Place, folder: InputFolder, shelving: Shelving): void {
  for (const file of folder.files) place.files.push(Object.assign(file, { place }, shelving));
  place.isPack ||= !place.isCollection && folder.files.some(isPaper);
  const namesakes = new Map<string, number>();
  for (const inner of folder.folders.toSorted((a, b) => a.name.length - b.name.length)) {
    // An archive beside what was unpacked from it, or a second download, is no further part of the same.
    const name = bareName(inner);
    const earlier = namesakes.get(keyOf(name)) ?? 0;
    namesakes.set(keyOf(name), earlier + 1);
    if (earlier === 0 && onlySorts(place, inner, name)) {
      place.isPack ||= !place.isCollection && MODEL_FORMAT.test(name);
      fill(place, inner, shelvingOf(place, name, shelving));
    } else enter(place, inner, name, earlier, shelving);
  }
}

function onlySorts(place: Place, folder: InputFolder, name: string): boolean {
  if (isProject(folder) || (!place.isPack && isCollection(folder))) return false;
  const standsAlone = folder.isArchive || folder.files.some(isPaper);
  if ((place.isCollection || !place.parent) && standsAlone && !MODEL_FORMAT.test(name)) return false;
  if (place.isCollection && standsAlone) return false;
  return (
    SORTING_NAME.test(name) ||
    (place.parent !== undefined && keyOf(plainName(name)) === keyOf(place.name) && !splitVersion(name).version)
  );
}

function shelvingOf(place: Place, name: string, outer: Shelving): Shelving {
  if (/^sources?$/i.test(name)) return { sourceOf: place };
  if (!SORTING_NAME.test(name)) return outer;
  if (PREVIEW_WORD.test(name)) return { ...outer, shelf: 'previews' };
  return TEXTURE_WORD.test(name) ? { ...outer, shelf: 'textures' } : outer;
}

const plainName = (name: string): string => splitVersion(name.replace(FORMAT_TAGS, '')).family.replace(FORMAT_TAGS, '');

function enter(parent: Place, folder: InputFolder, name: string, copy: number, shelving: Shelving): void {
  // One of a pack's several downloads may well hold only one of its folders.
  const content = FORMAT_TAGS.test(name) ? folder : unwrapped(folder);
  const version = splitVersion(name).version || splitVersion(bareName(content)).version;
  const family = `${keyOf(plainName(name))}${copy > 0 || isProject(content) ? `\0${copy}` : ''}`;
  const lineage = family === '' ? parent.lineage : `${parent.lineage}/${family}`;
  const key = `${family}\0${version}`;
  const title = plainName(bareName(content)) || plainName(name);
  const place = parent.children.get(key) ?? newPlace(title, content.source, version, lineage, parent);
  parent.children.set(key, place);
  place.isGiven ||= folder.isGiven === true;
  place.isProject ||= isProject(content);
  place.isCollection ||= !place.isProject && !parent.isPack && isCollection(content);
  place.isPack ||= !place.isCollection && folder.isArchive === true;
  fill(place, content, /[._-]textures$|\.fbm$/i.test(name) ? { ...shelving, shelf: 'textures' } : shelving);
}

/** An archive that holds only a folder or an archive is that, which has the better name. */
function unwrapped(folder: InputFolder): InputFolder {
  const [only, ...others] = folder.isArchive && folder.files.length === 0 ? folder.folders : [];
  return only && others.length === 0 && !SORTING_NAME.test(bareName(only)) ? unwrapped(only) : folder;
}

/** Without `.zip`, and the number that a browser gives a second download. */
const bareName = ({ name }: InputFolder): string =>
  name.replace(/(?<=.)\.zip$/i, '').replace(/(?<=.) ?\(\d{1,2}\)$/, '');

/** Kits are sold as an engine's project too, but those have many models and no scripts. */
function isProject(folder: InputFolder): boolean {
  const has = (name: string): boolean =>
    [folder.files, folder.folders].some((list) => list.some((each) => each.name === name));
  if (has('workspace.mel')) return true;
  if (!folder.files.some(({ name }) => ENGINE_PROJECT.test(name)) && !(has('ProjectSettings') && has('Assets')))
    return false;
  const names = filesBelow(folder).map(({ name }) => name);
  return (
    names.some((name) => SCRIPT.test(name)) || names.filter((name) => roleOf(name) === 'model').length < FEWEST_IN_A_KIT
  );
}

/** By its name; or if it was given, by what lies in it: installers, or several packs that have licences of their own. */
function isCollection(folder: InputFolder): boolean {
  if (COLLECTION_NAME.test(folder.name)) return !folder.isArchive || folder.files.length === 0;
  if (!folder.isGiven || folder.isArchive) return false;
  const hasLicence = ({ files, folders }: InputFolder): boolean =>
    files.some(isLicence) || (files.length === 0 && folders.length === 1 && hasLicence(folders[0]));
  const packs = folder.folders.filter((inner) => !SORTING_NAME.test(inner.name) && hasLicence(inner));
  return folder.hasDownloads === true || (packs.length > 1 && !folder.files.some(isLicence));
}
