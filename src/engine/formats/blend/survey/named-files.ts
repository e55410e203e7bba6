// The places in a .blend file that name other files, by the structure that holds them.
import { posix } from 'node:path';
import type { BlendStruct } from '../file/blend-struct.ts';
import { type BlendEdit, intEdits, stringEdits } from '../file/edits.ts';
import type { BlendHeader } from '../file/header.ts';
import {
  BAKED_FILES,
  FRAME,
  frames,
  imagePath,
  isPacked,
  type Numbered,
  savedPath,
  single,
  writtenPath,
} from './blend-paths.ts';

export interface NamedFile {
  /** Relative to the .blend file, or absolute. A token stands for the numbers of tiles and frames. */
  written: string;
  /** How many folders above it Blender expects by name, as in a fluid's `data/`. */
  fixedFolders?: number;
  /** What makes it name `path`, which has forward slashes and the same token. */
  edits(path: string): BlendEdit[];
}

export interface Holder {
  /** The data-block that the structure is, or belongs to. */
  owner: BlendStruct;
  header: BlendHeader;
  /** The name of the .blend file. */
  path: string;
}

type Reader = (struct: BlendStruct, holder: Holder) => NamedFile[];

/** A script or light profile can also be a text inside the file. */
const EXTERNAL_MODE = 1;
const CLIP_SEQUENCE = 1;
const CUSTOM_CAMERA = 3;
const FILE_PATH_SOCKET = 1;
const STRIP = { images: 0, movie: 3 };
const POINT_CACHE = { baked: 1, onDisk: 1 << 6, external: 1 << 9 };
const FLUID_BAKES = { config: 1 << 1, data: 1 << 1, noise: 1 << 3, mesh: 1 << 5, particles: 1 << 7, guiding: 1 << 9 };
const OWN_BAKE_FOLDER = 1 << 1;

const field =
  (name: string, read: (struct: BlendStruct, saved: string) => Numbered | undefined | false): Reader =>
  (struct, { header }) => {
    const named = !isPacked(struct) && read(struct, struct.string(name));
    if (!named || named.written === '') return [];
    return [
      { written: named.written, edits: (path) => stringEdits(struct, name, savedPath(named.restore(path)), header) },
    ];
  };

const always = (name: string): Reader => field(name, (_, saved) => single(saved));
const ifExternal = field('filepath', (node, saved) => node.number('mode') === EXTERNAL_MODE && single(saved));
const fileOrFrames = field('filepath', (data, saved) => (data.number('is_sequence') ? frames : single)(saved));

/** Texts are held in the file, and proxies and caches that are not baked are made again, so those are left out. */
export const READERS: ReadonlyMap<string, Reader> = new Map<string, Reader>([
  ['Library', always('name')],
  ['Image', field('name', imagePath)],
  ['VFont', field('name', (_, saved) => saved !== '<builtin>' && single(saved))],
  ['bSound', always('name')],
  ['MovieClip', field('name', (clip, saved) => (clip.number('source') === CLIP_SEQUENCE ? frames : single)(saved))],
  ['Volume', fileOrFrames],
  ['CacheFile', fileOrFrames],
  ['CacheFileLayer', always('filepath')],
  ['MeshCacheModifierData', always('filepath')],
  ['CustomDataExternal', always('filename')],
  ['NodeShaderScript', ifExternal],
  ['NodeShaderTexIES', ifExternal],
  ['Camera', field('custom_filepath', (camera, saved) => hasScriptFile(camera) && single(saved))],
  [
    'bNodeSocketValueString',
    field('value', (socket, saved) => socket.number('subtype') === FILE_PATH_SOCKET && single(saved)),
  ],
  ['Sequence', stripFiles],
  ['PointCache', pointCache],
  ['FluidDomainSettings', fluidBake],
  [
    'OceanModifierData',
    (ocean, holder) => (ocean.number('cached') ? [bakedFiles(ocean, 'cachepath', '', holder)] : []),
  ],
  ['NodesModifierData', nodeBakes],
]);

/** The structures that the readers reach from those above. */
export const READ_PARTS = ['Strip', 'StripElem', 'NodesModifierBake'];

function hasScriptFile(camera: BlendStruct): boolean {
  return camera.number('type') === CUSTOM_CAMERA && camera.number('custom_mode') === EXTERNAL_MODE;
}

/** A strip of the video editor has a folder, and the name of its movie or of each of its images. */
function stripFiles(strip: BlendStruct, { header }: Holder): NamedFile[] {
  const data = strip.struct('strip');
  if (!data || !Object.values(STRIP).includes(strip.number('type'))) return [];
  const elements = data.structs('stripdata').filter((element) => element.string('name') !== '');
  return elements.map((element) => ({
    written: inFolder(data.string('dir'), element.string('name')),
    edits: (path) => [
      ...stringEdits(data, 'dir', savedFolder(path), header),
      ...stringEdits(element, 'name', posix.basename(path), header),
    ],
  }));
}

/** Cloth, soft bodies, particles and rigid bodies. Only an external cache can lie elsewhere, so a moved one becomes one. */
function pointCache(cache: BlendStruct, { owner, header, path: blend }: Holder): NamedFile[] {
  const [flags, index] = [cache.number('flag'), cache.number('index')];
  const isExternal = (flags & POINT_CACHE.external) !== 0;
  if (!isExternal && !(flags & POINT_CACHE.baked && flags & POINT_CACHE.onDisk)) return [];
  const folder = isExternal ? cache.string('path') : `//blendcache_${posix.basename(blend).replace(/\.blend$/i, '')}`;
  const name = cache.string('name') || (isExternal ? '' : Buffer.from(owner.idName).toString('hex').toUpperCase());
  const edits = (path: string): BlendEdit[] => [
    ...stringEdits(cache, 'path', savedFolder(path), header),
    ...stringEdits(cache, 'name', name, header),
    ...intEdits(cache, 'flag', flags | POINT_CACHE.external, header),
  ];
  const ending = index < 0 ? '' : `_${String(index).padStart(2, '0')}`;
  return folder === '' ? [] : [{ written: inFolder(folder, `${name}_${FRAME}${ending}.bphys`), edits }];
}

function fluidBake(domain: BlendStruct, holder: Holder): NamedFile[] {
  return Object.entries(FLUID_BAKES)
    .filter(([, baked]) => domain.number('cache_flag') & baked)
    .map(([folder]) => bakedFiles(domain, 'cache_directory', `${folder}/`, holder));
}

/** Before 4.3, the file does not say whether a simulation or Bake node was baked. */
function nodeBakes(modifier: BlendStruct, holder: Holder): NamedFile[] {
  const onDisk = modifier.structs('bakes').filter((bake) => bake.number('bake_size') > 0 && !bake.address('packed'));
  return onDisk.flatMap((bake) =>
    ['meta/', 'blobs/'].map((folder) =>
      bake.number('flag') & OWN_BAKE_FOLDER
        ? bakedFiles(bake, 'directory', folder, holder)
        : bakedFiles(modifier, 'simulation_bake_directory', `${bake.number('id')}/${folder}`, holder),
    ),
  );
}

/** All that was baked into `below`, under the folder that the field names. */
function bakedFiles(struct: BlendStruct, name: string, below: string, { header }: Holder): NamedFile {
  const fixedFolders = below.split('/').length - 1;
  return {
    written: inFolder(struct.string(name), below + BAKED_FILES),
    fixedFolders,
    edits: (path) => stringEdits(struct, name, savedFolder(path, fixedFolders), header),
  };
}

const inFolder = (saved: string, name: string): string => writtenPath(saved).replace(/[^/\\]$/, '$&/') + name;

/** The folder of `path`, or one further up, with the slash at its end that Blender expects. */
function savedFolder(path: string, up = 0): string {
  const folders = path.split('/').slice(0, -1 - up);
  return savedPath(folders.map((folder) => `${folder}/`).join(''));
}
