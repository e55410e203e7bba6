export type Face = 'regular' | 'bold' | 'mono';

const SCRIPTS = ['latin', 'latin-ext', 'cyrillic', 'greek', 'vietnamese'];
const subsets = (family: string, weight: number): string[] =>
  SCRIPTS.map((script) => `@fontsource/${family}/files/${family}-${script}-${weight}-normal.woff`);

/** Plain, but it has Chinese, Japanese, Korean and nearly everything else. */
const LAST_RESORT = '@fontsource/unifont/files/unifont-latin-400-normal.woff';

/** In the order in which they are searched for a glyph. The build copies them to `dist/fonts`. */
export const FONT_FILES: Record<Face, string[]> = {
  regular: [...subsets('inter', 400), LAST_RESORT],
  bold: [...subsets('inter', 600), LAST_RESORT],
  mono: [...subsets('jetbrains-mono', 400), LAST_RESORT],
};
