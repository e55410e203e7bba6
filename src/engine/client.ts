// What the rest of `src` may call at once. Every command that imports this pays for what it uses at each start, so nothing
// here may load a package or a model loader: such things go in heavy.ts. The package.json in this folder says that importing
// a file has no side effects, which lets the build leave out of each bundle what that bundle does not use.

export { AssetFiles } from './base/asset-files.ts';
export { otherReadings } from './base/code-pages.ts';
export { findBlender } from './base/find-blender.ts';
export { findProgram } from './base/find-program.ts';
export { isLfsPointer } from './base/lfs-pointer.ts';
export { originalOf, versionOf, withoutCopies } from './base/name-marks.ts';
export { removeScratchFolders } from './base/scratch-folder.ts';
export { describeGaps, describeRanges, groupSequences, TILE_TOKEN } from './base/sequences.ts';
export { MODEL_EXTENSION } from './formats/model-formats.ts';
export { parseMtl } from './formats/obj/parse-mtl.ts';
export { findTextureSets } from './formats/texture-set.ts';
export { splitAssetPath, usdAssetPaths } from './formats/usd/asset-paths.ts';
export { CONTENTS_POINTER, readCrateTables, SECTION_NAME_BYTES } from './formats/usd/crate-tables.ts';
export { isCrate, isPackage } from './formats/usd/parse-layer.ts';
export { relinkUsd } from './formats/usd/relink.ts';
export { IMAGE_EXTENSION } from './image/codecs/image-format.ts';
export { encodePng } from './image/codecs/png.ts';
export { MOVIE_EXTENSION } from './image/movie.ts';
export { suitsWrapping } from './image/suits-wrapping.ts';
export { VIDEO_EXTENSION } from './image/video.ts';
export { choosePreviewer } from './jobs/choose/choose-previewer.ts';
export { modelName } from './jobs/choose/many-models.ts';
export { hasFrameMark } from './jobs/output/file-names.ts';
export { LOOK_FILE, LOOK_FILE_KINDS } from './look/file-kinds.ts';
export {
  DEFAULT_EULER_FILTER,
  EULER_MODES,
  EULER_REFERENCES,
  ROTATION_ORDERS,
  unusedSetting,
} from './math/euler-filter.ts';
export { parseFrames } from './render/frame-list.ts';
export { RENDER_LIMITS, RENDER_MODES, RENDER_QUALITIES } from './render/render-settings.ts';
export { POSTER_VIEWS, parsePosterView } from './scene/poster-view.ts';
export { DEFAULT_PREVIEW_SETTINGS } from './scene/preview-settings.ts';
