export const LOOK_LIMITS = {
  /** Of one file. */
  bytes: 16 * 2 ** 20,
  /** Objects and lists inside one another, in one file. */
  nesting: 64,
  /** Files that lead to one another. */
  references: 32,
  /** Definitions inside one another, through all files. */
  depth: 128,
  /** Definitions read for one frame. */
  definitions: 200_000,
  /** Textures in one parameter, each counted as often as it is looked up. */
  lookups: 500,
} as const;
