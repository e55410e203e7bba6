// The parts of the engine that take long to load, because they bring sharp, fonts or a parser. Each loads on first use.

/** Previews and renders, in a process of their own. */
export const loadRenderer = () => import('./jobs/process/isolated-renderer.ts');

/** The filters of `sq image`. */
export const loadImageFilters = () => import('./image/filters/index.ts');

export const loadContactSheet = () => import('./image/contact-sheet.ts');

export const loadPosterComparison = () => import('./image/compare-posters.ts');

export const loadPosterLikeness = () => import('./image/poster-likeness.ts');

/** The Euler filter for tables of motion-capture angles. */
export const loadAngleTable = () => import('./formats/angles/angle-table.ts');

/** What a .blend file holds and names. */
export const loadBlendSurvey = () => import('./formats/blend/survey/survey-blend.ts');

export const loadBlendUnpacking = () => import('./formats/blend/file/unpack.ts');

export const loadZip = () => import('./base/zip.ts');
