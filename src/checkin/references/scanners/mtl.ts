import { parseMtl } from '../../../engine/client.ts';
import { lineScanner, mentionIn } from './spans.ts';

const MAP_LINE = /^[ \t]*(?:map_\w+|bump|norm|disp|decal|refl)[ \t].{1,4096}/gim;

/** Where the options end and the path begins is for the renderer's parser to say. */
export const mtl = lineScanner([' ', '\t'], function* (lines) {
  for (const { 0: raw, index } of lines.matchAll(MAP_LINE)) {
    const { written: line, isLegacy } = mentionIn(raw);
    const [{ maps }] = parseMtl(Buffer.from(`newmtl a\n${line}`), '');
    for (const { written } of maps.values()) {
      const quoted = line.includes(`"${written}"`) ? `"${written}"` : written;
      const at = line.lastIndexOf(quoted, line.replace(/\s-bm\s+\S+\s*$/, '').length - quoted.length);
      const spell = (path: string): string =>
        line.slice(0, at) + path.replace(/^-/, './-') + line.slice(at + quoted.length);
      yield { written, isLegacy, start: index, end: index + raw.length, spell };
    }
  }
});
