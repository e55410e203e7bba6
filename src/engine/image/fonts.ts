import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import type { Font, Glyph } from 'opentype.js';
import { builtFile } from '../../fileio/built-file.ts';
import { type Face, FONT_FILES } from './font-files.ts';

export type { Face };

const loaded = new Map<string, Font>();

/** From fonts that are installed with us, never the system's, so that a picture is the same on every machine. */
export function findGlyph(character: string, face: Face): { glyph: Glyph; font: Font } {
  for (const file of FONT_FILES[face]) {
    const font = loadFont(file);
    const index = font.charToGlyphIndex(character);
    if (index > 0) return { glyph: font.glyphs.get(index), font };
  }
  return findGlyph('?', face);
}

function loadFont(file: string): Font {
  let font = loaded.get(file);
  if (!font) {
    font = parseFont(readFileSync(builtFile(`fonts/${basename(file)}`)));
    loaded.set(file, font);
  }
  return font;
}

/** TrueType, OpenType or WOFF. */
export function parseFont(bytes: Uint8Array): Font {
  const { parse } = createRequire(builtFile('index.js'))('./packages/opentype.cjs') as {
    parse(bytes: ArrayBuffer, options: { lowMemory: boolean }): Font;
  };
  return parse(new Uint8Array(bytes).buffer, { lowMemory: true });
}
