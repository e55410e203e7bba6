import { decodeText, detectEncoding, ignoring, MISSING, readBytes } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

/** Section name, in lower case, to its lines. Lines stay whole, because some sections hold patterns and not pairs. */
export type Ini = Map<string, string[]>;

/** Another code page, read as Windows-1252, shows as symbols or as long runs of accents. Western words have neither. */
const MISREAD = /[^\p{ASCII}\p{L}]|\P{ASCII}{3}/u;

/** Reads the dialect of Python's configparser, which Squirrel writes. `preamble` names the lines above any heading. */
export function readIni(path: string, preamble?: string): Ini {
  const ini: Ini = new Map();
  let lines: string[] = [];
  if (preamble !== undefined) ini.set(preamble, lines);
  const bytes = ignoring(MISSING, () => readBytes(path)) ?? new Uint8Array();
  const isUnicode = detectEncoding(bytes).startsWith('utf');
  for (const rawLine of decodeText(bytes).split(/\r\n|\r|\n/)) {
    const line = rawLine.trim();
    // A line such as `[0-9]` is a pattern in the skip list, not a heading.
    const section = /^\[\s*([a-z_][a-z_ ]*)\]$/i.exec(line)?.[1].trim().toLowerCase();
    if (section !== undefined) {
      lines = ini.get(section) ?? [];
      ini.set(section, lines);
    } else if (line !== '' && !/^[#;]/.test(line)) {
      if (!isUnicode && MISREAD.test(line))
        throw new SqError('bad-file', text.repositories.unknownEncoding(path, line));
      lines.push(line);
    }
  }
  return ini;
}

/** A section's `key = value` or `key: value` lines. */
export function pairsOf(ini: Ini, section: string): [key: string, value: string][] {
  return (ini.get(section) ?? []).flatMap((line) => {
    const at = line.search(/[=:]/);
    return at > 0 ? [[line.slice(0, at).trim(), unquoted(line.slice(at + 1).trim())]] : [];
  });
}

/** Keys match in any letter case. An empty value counts as none, and a comment may follow it. */
export function settingOf(ini: Ini, section: string, key: string): string | undefined {
  const value = pairsOf(ini, section).findLast(([name]) => name.toLowerCase() === key)?.[1] ?? '';
  return unquoted(value.replace(/\s#\s.*/, '').trim()) || undefined;
}

const unquoted = (value: string): string => /^"([^"]*)"$/.exec(value)?.[1] ?? value;

export function formatIni(ini: Ini): string {
  return Array.from(ini, ([section, lines]) => `${[`[${section}]`, ...lines].join('\n')}\n`).join('\n');
}
