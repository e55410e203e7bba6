import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { decodeByLine, looksBinary, narrowText, TextScanner } from '../text-scanner.ts';

export interface MtlMap {
  written: string;
  /** By name, without the dash. */
  options: Map<string, string[]>;
}

/** One `newmtl` block. Keywords are in lower case. */
export interface MtlEntry {
  name: string;
  /** The library it stands in, which its paths are relative to. */
  from: string;
  fromBlender: boolean;
  numbers: Map<string, number[]>;
  maps: Map<string, MtlMap>;
}

const MAP_KEYWORD = /^(map_.+|bump|norm|disp|decal|refl)$/;
const OPTION = /^-(blend[uv]|bm|boost|cc|clamp|colorspace|imfchan|mm|o|s|t|texres|type)\s+/i;
/** Libraries are edited by hand, and text from a web page has no-break spaces after keywords and between numbers. */
const PASTED_SPACE = /\u00a0(?<=(?:^[ \t]*\w+|\d)\u00a0)/gm;
const WORD = /^(\S+)\s+/;
const NUMBER = /^([-+]?[\d.,]+(?:e[-+]?\d+)?)\s+/i;
/** The other options take one word. */
const MOST_NUMBERS: Record<string, number | undefined> = { o: 3, s: 3, t: 3, mm: 2 };

export function parseMtl(bytes: Uint8Array, path: string): MtlEntry[] {
  const source = narrowText(bytes);
  if (looksBinary(source)) throw new SqError('bad-file', text.models.wrongFormat(path, 'MTL'));
  const scanner = new TextScanner(Buffer.from(decodeByLine(source).replace(PASTED_SPACE, ' ')));
  const fromBlender = /^\s*# Blender/.test(source.toString('latin1', 0, 32));
  const entries: MtlEntry[] = [];
  for (; scanner.nextWord(); scanner.skipLine()) {
    const keyword = scanner.keyword();
    if (keyword === 'newmtl') {
      entries.push({
        name: scanner.restOfLine().normalize('NFC'),
        from: path,
        fromBlender,
        numbers: new Map(),
        maps: new Map(),
      });
    } else if (MAP_KEYWORD.test(keyword)) {
      const map = parseMap(scanner.restOfLine());
      if (map.written) entries.at(-1)?.maps.set(keyword, map);
    } else if (!keyword.startsWith('#')) {
      const numbers = readNumbers(scanner);
      if (numbers.length > 0) entries.at(-1)?.numbers.set(keyword, numbers);
    }
  }
  return entries;
}

/** Words among them, such as `xyz` and `-halo`, are passed over. */
function readNumbers(scanner: TextScanner): number[] {
  const numbers: number[] = [];
  while (scanner.moreOnLine()) numbers.push(scanner.number());
  return numbers.filter(Number.isFinite);
}

/** Options come first; all that is left is the path, spaces included. Some exporters put `-bm` last. */
function parseMap(line: string): MtlMap {
  const options = new Map<string, string[]>();
  const trailing = /\s-bm\s+(\S+)$/.exec(line);
  if (trailing) options.set('bm', [trailing[1]]);
  let rest = line.slice(0, trailing?.index);
  const take = (pattern: RegExp): string | undefined => {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length);
    return match?.[1].toLowerCase();
  };

  for (let name = take(OPTION); name; name = take(OPTION)) {
    const most = MOST_NUMBERS[name];
    const values = Array.from({ length: most ?? 1 }, () => take(most ? NUMBER : WORD));
    options.set(
      name,
      values.filter((value) => value !== undefined),
    );
  }
  return { written: rest.trim().replace(/^"(.*)"$/, '$1'), options };
}
