import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Font, Glyph } from 'opentype.js';
import { builtFile } from '../../fileio/built-file.ts';

export type Face = 'regular' | 'bold' | 'mono';

const SCRIPTS = ['latin', 'latin-ext', 'cyrillic', 'greek', 'vietnamese'];
const subsets = (family: string, weight: number): string[] =>
  SCRIPTS.map((script) => `@fontsource/${family}/files/${family}-${script}-${weight}-normal.woff`);

/** Plain, but it has Chinese, Japanese, Korean and nearly everything else. */
const LAST_RESORT = '@fontsource/unifont/files/unifont-latin-400-normal.woff';

const FILES: Record<Face, string[]> = {
  regular: [...subsets('inter', 400), LAST_RESORT],
  bold: [...subsets('inter', 600), LAST_RESORT],
  mono: [...subsets('jetbrains-mono', 400), LAST_RESORT],
};

const loaded = new Map<string, Font>();

/** From fonts that are installed with us, never the system's, so that a picture is the same on every machine. */
export function findGlyph(character: string, face: Face): { glyph: Glyph; font: Font } {
  for (const file of FILES[face]) {
    const font = loadFont(file);
    const index = font.charToGlyphIndex(character);
    if (index > 0) return { glyph: font.glyphs.get(index), font };
  }
  return findGlyph('?', face);
}

function loadFont(file: string): Font {
  let font = loaded.get(file);
  if (!font) {
    const load = createRequire(builtFile('index.js'));
    const { parse } = load('opentype.js') as { parse(bytes: ArrayBuffer, options: { lowMemory: boolean }): Font };
    font = parse(new Uint8Array(readFileSync(load.resolve(file))).buffer, { lowMemory: true });
    loaded.set(file, font);
  }
  return font;
}
