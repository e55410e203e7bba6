/** The kinds of look file, each named `*.KIND.json`. */
export const LOOK_FILE_KINDS = ['shader', 'texture', 'light', 'environment', 'scene'] as const;
export type LookFileKind = (typeof LOOK_FILE_KINDS)[number];

export const LOOK_FILE = new RegExp(`\\.(${LOOK_FILE_KINDS.join('|')})\\.json$`, 'i');
