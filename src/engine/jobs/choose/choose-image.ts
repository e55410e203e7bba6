import { posix } from 'node:path';
import type { AssetFiles } from '../../base/asset-files.ts';
import { findProgram } from '../../base/find-program.ts';
import { isMarkedAsCopy, newestVersions } from '../../base/name-marks.ts';
import { type FileSet, groupSequences } from '../../base/sequences.ts';
import { findTextureSets } from '../../formats/texture-set.ts';
import { readExrHeader } from '../../image/codecs/exr/header.ts';
import { IMAGE_EXTENSION, imageFormatOf, isCubeMap } from '../../image/codecs/image-format.ts';
import { readRadianceHeader } from '../../image/codecs/radiance-header.ts';
import { VIDEO_EXTENSION } from '../../image/video.ts';
import type { PreviewPlan } from '../previewers/previewer.ts';
import { isLesser, leastAge, MOST_SNIFFED, mostProminent, orElse } from './prominence.ts';

const HEADER_BYTES = 65_536;
/** More images than this are a collection, not one material. */
const MOST_MAPS = 10_000;
/** More pictures than this to a video are a collection of their own. */
const MOST_STILLS = 4;
const COLOR_WORD = /albedo|colou?r|diff|beauty|rgba?(?![a-z])|combined/i;
/** The passes of a render, and the maps of a texture, that say least about it. */
const DATA_WORD =
  /(?<![a-z])(z|depth|normals?|n|p|position|ao|mist|crypto\w*|matte|mask|id|motion|vector|shadow|rough\w*|disp\w*|height)(?![a-z])/i;

export const pathsOf = (set: FileSet): string[] => set.members.map((member) => member.path);

/** A video is the subject beside its stills and thumbnails, but not beside the frames or the maps that it shows. */
export function pictureRule(paths: readonly string[], files: AssetFiles): PreviewPlan | undefined {
  const stills = imageRule(paths, files);
  const videos = paths.filter((path) => VIDEO_EXTENSION.test(path));
  if (videos.length === 0) return stills;
  const main = mostProminent(videos, files);
  const video: PreviewPlan = { kind: 'other', previewer: 'video', files: [main] };
  if (!stills) return video;
  const pictures = paths.filter((path) => IMAGE_EXTENSION.test(path) && !isLesser(path));
  const isAside =
    isLesser(main) || pictures.length > MOST_STILLS * videos.length || leastAge(pictures, files) < files.age(main);
  return stills.previewer === 'swatch' && !isAside && findProgram('ffmpeg') ? video : stills;
}

/** A material, a sequence, tiles, a panorama or a picture: the first of these that the images make. */
function imageRule(paths: readonly string[], files: AssetFiles): PreviewPlan | undefined {
  const images = paths.filter((path) => IMAGE_EXTENSION.test(path));
  if (images.length === 0) return undefined;
  // One new frame or map is enough to keep its whole set in the picture.
  const age = leastAge(images, files);
  const isCurrent = (path: string): boolean => files.age(path) <= age;
  const { sets, singles: allSingles } = groupSequences(images);
  // The passes of a render are named much like the maps of a material.
  const stills = [...allSingles, ...sets.filter(({ type }) => type === 'tiles').flatMap(pathsOf)];
  const maps = findTextureSets(stills.length <= MOST_MAPS ? stills : []).find(({ members }) => members.some(isCurrent));
  if (maps) return { kind: 'texture', previewer: 'texture-set', files: maps.files };

  const set = mainSet(sets.filter((each) => pathsOf(each).some(isCurrent)));
  const singles = allSingles.filter(isCurrent);
  if (set && set.members.length >= singles.length) {
    return { kind: 'texture', previewer: set.type === 'tiles' ? 'udim' : 'flipbook', files: pathsOf(set) };
  }
  // A panorama often comes with a tone-mapped JPEG of itself.
  const panoramas = singles
    .filter((path) => /\.(exr|hdr|rgbe|tx|dds|ktx)$/i.test(path))
    .slice(0, MOST_SNIFFED)
    .filter((path) => isPanorama(path, files));
  if (panoramas.length > 0) return { kind: 'light', previewer: 'panorama', files: [mostProminent(panoramas, files)] };
  return { kind: 'texture', previewer: 'swatch', files: [mostProminent(singles, files)] };
}

/** Of the newest versions: colour says most about a texture, and the beauty pass about a render; then the longest. */
function mainSet(sets: FileSet[]): FileSet | undefined {
  const worth = ({ pattern }: FileSet): number => {
    const name = posix.basename(pattern);
    return Number(COLOR_WORD.test(name)) - Number(DATA_WORD.test(name)) - 2 * Number(isMarkedAsCopy(pattern));
  };
  const newest = newestVersions(sets, ({ pattern }) => pattern.replace(/[ ._-]?(#[#.]*|<\w+>\.)\w+$/, ''));
  return newest.sort((a, b) => worth(b) - worth(a) || b.members.length - a.members.length)[0];
}

export function unlabelledImageRule(paths: readonly string[], files: AssetFiles): PreviewPlan | undefined {
  if (paths.length > MOST_SNIFFED) return undefined;
  const main = paths.length > 0 ? mostProminent(paths, files) : undefined;
  const format = main && orElse(undefined, () => imageFormatOf(files.head(main, 32)));
  // TGA has no signature, any archive begins like a painting, and camera raw files only look like TIFF.
  if (!main || !format || format === 'tga' || format === 'painting' || (format === 'tiff' && posix.extname(main)))
    return undefined;
  return isPanorama(main, files)
    ? { kind: 'light', previewer: 'panorama', files: [main] }
    : { kind: 'texture', previewer: 'swatch', files: [main] };
}

/** A cube map; or of high dynamic range, and either twice as wide as high or marked as latitude and longitude. */
function isPanorama(path: string, files: AssetFiles): boolean {
  const isTwoToOne = (size?: { width: number; height: number }): boolean =>
    size !== undefined && Math.abs(size.width - 2 * size.height) <= 2;
  return orElse(false, () => {
    const head = files.head(path, HEADER_BYTES);
    const format = imageFormatOf(head);
    if (isCubeMap(head)) return true;
    if (format !== 'exr') return format === 'hdr' && isTwoToOne(readRadianceHeader(head));
    const [{ attributes, displayWindow }] = readExrHeader(head).parts;
    return attributes.has('envmap') ? attributes.get('envmap')?.[0] === 0 : isTwoToOne(displayWindow);
  });
}
