/** The sorts of look file, each named `*.SORT.json`. */
export const LOOK_FILE_SORTS = ['shader', 'texture', 'light', 'environment', 'scene'] as const;
export type LookFileSort = (typeof LOOK_FILE_SORTS)[number];

export const LOOK_FILE = new RegExp(`\\.(${LOOK_FILE_SORTS.join('|')})\\.json$`, 'i');
