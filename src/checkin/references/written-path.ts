// What a piece of text in a file looks like: a path, a web address or an asset URI.
import { IMAGE_EXTENSION, MODEL_EXTENSION } from '../../engine/client.ts';

const OTHER_ASSET_EXTENSION =
  /\.(mtlx?|bin|m[ab]|blend|vdb|ass|rs|vrmesh|vrscene|ies|osl|oso|mdl|tex|rat|ptx|iff|pic|sgi|dpx|cin|svg|sbsar|cube|ocio|wav|aiff?|mp[34]|mov|(scene|shader|texture|light|environment)\.json)$/i;
/** Fonts, sounds, movies and caches, as Blender reads them. */
const MEDIA_OR_CACHE =
  /(\.(ttf|otf|ttc|otc|pfb|woff2?|ogg|oga|opus|flac|aac|m4a|ac3|avi|mkv|webm|ogv|mpe?g|m4v|mxf|jp2|j2c|mdd|pc2|btx|bphys|uni|bobj\.gz|blob)|[\\/]meta[\\/]-?\d+_\d+\.json)$/i;
const URL_START = /^(https?|s?ftp|file|s3|gs|smb|omniverse):\//i;

export function isAssetFile(path: string): boolean {
  const isKnown = [IMAGE_EXTENSION, MODEL_EXTENSION, OTHER_ASSET_EXTENSION].some((extension) => extension.test(path));
  return isKnown && !/^\.\w+$|[\r\n]/.test(path);
}

export const canBeGathered = (path: string): boolean => isAssetFile(path) || MEDIA_OR_CACHE.test(path);

/** A `file:` address is only a way to write a path. */
export const isUrl = (written: string): boolean => URL_START.test(written) && !/^file:/i.test(written);

/** In a file, a URI names its repository. One letter before the colon is a Windows drive. */
export const isAssetUri = (written: string): boolean =>
  /^[^:/#\\\r\n]{2,}:\//.test(written) && !URL_START.test(written);

/** `library:/texture#wood@2/maps/bark.png` names one file of an asset. */
export function splitAssetUri(written: string): { uri: string; path?: string } {
  const [, uri = written, path] = /^([^#]*#[^/]+)\/(.+)$/s.exec(written) ?? [];
  return { uri, path };
}

/** With forward slashes, and without `file://`. */
export function plainPath(written: string): string {
  const path = written.replaceAll('\\', '/');
  if (!/^file:\//i.test(path)) return path;
  const bare = path.replace(/^file:(\/\/(localhost)?)?(\/(?=[a-z]:))?/i, '');
  try {
    return decodeURIComponent(bare);
  } catch {
    return bare;
  }
}

/** One text in one file. The same text in another file may mean something else. */
export const mentionKey = ({ from, written }: { from: string; written: string }): string => `${from}\0${written}`;
