import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { AssetFiles } from '../../../base/asset-files.ts';
import { checkLimit } from '../../../base/limits.ts';
import { getOrInsert } from '../../../base/memoize.ts';
import { readZip } from '../../../base/zip.ts';
import type { Image, TextureRole } from '../../../image/image.ts';
import type { LoadContext, WrittenTexture } from '../../load-context.ts';

/** A file of the asset or an entry of a USDZ package. Paths written in it are looked up from where it lies. */
export interface LayerFile {
  /** Unique, and fit for messages: `kit.usdz[chair.usd]` for an entry. */
  name: string;
  isPackaged?: boolean;
  read(): Uint8Array;
  resolve(written: string): LayerFile | undefined;
  texture(source: WrittenTexture, role: TextureRole): Promise<Image | undefined>;
  udimTiles(source: WrittenTexture, role: TextureRole): Promise<Map<number, Image>>;
}

export function plainFile(path: string, context: LoadContext): LayerFile {
  return {
    name: path,
    read() {
      checkLimit('bytes', context.files.size(path), path);
      return context.files.read(path);
    },
    resolve(written) {
      const found = context.files.resolve(written, path);
      return found === undefined ? undefined : plainFile(found, context);
    },
    texture: (source, role) => context.texture({ ...source, from: path }, role),
    udimTiles: (source, role) => context.udimTiles({ ...source, from: path }, role),
  };
}

/** The root layer of a package, which is its first. What the package lacks is looked for beside it. */
export function openPackage(file: LayerFile, bytes: Uint8Array, context: LoadContext): LayerFile {
  const entries = readZip(bytes, file.name);
  // Entries are found by the same forgiving rules as files.
  const names = new AssetFiles([...entries].map(([path, { size }]) => ({ path, size, location: '' })));
  const expanded = new Map<string, Uint8Array>();

  function read(path: string): Uint8Array {
    return getOrInsert(expanded, path, () => entries.get(path)?.read() ?? new Uint8Array());
  }

  const decode = (path: string, { colorSpace }: WrittenTexture, role: TextureRole): Promise<Image | undefined> =>
    context.texture({ name: `${file.name}[${path}]`, bytes: read(path), colorSpace }, role);

  function entry(path: string): LayerFile {
    return {
      name: `${file.name}[${path}]`,
      isPackaged: true,
      read: () => read(path),
      resolve(written) {
        const found = names.resolve(written, path);
        return found === undefined ? file.resolve(written) : entry(found);
      },
      texture(source, role) {
        const found = names.resolve(source.written, path);
        return found === undefined ? file.texture(source, role) : decode(found, source, role);
      },
      async udimTiles(source, role) {
        const tiles = [...names.resolveTiles(source.written, path)];
        if (tiles.length === 0) return file.udimTiles(source, role);
        const images = await Promise.all(tiles.map(([, found]) => decode(found, source, role)));
        return new Map(images.flatMap((image, index) => (image ? [[tiles[index][0], image]] : [])));
      },
    };
  }

  const root = names.paths.find((path) => /\.usd[ac]?$/i.test(path) && !path.startsWith('__MACOSX/'));
  if (root === undefined) throw new SqError('bad-file', text.usd.emptyPackage());
  return entry(root);
}
