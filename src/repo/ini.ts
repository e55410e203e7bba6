import { ignoring, MISSING, readText } from '../fileio/index.ts';

/** Section name, in lower case, to its lines. Lines stay whole, because some sections hold patterns and not pairs. */
export type Ini = Map<string, string[]>;

/** Reads the dialect of Python's configparser, which Squirrel writes: no quoting, and comments only on their own lines. */
export function readIni(path: string): Ini {
  const ini: Ini = new Map();
  let lines: string[] = [];
  for (const rawLine of (ignoring(MISSING, () => readText(path)) ?? '').split(/\r\n|\r|\n/)) {
    const line = rawLine.trim();
    // A line such as `[0-9]` is a pattern in the skip list, not a heading.
    const section = /^\[\s*([a-z_][a-z_ ]*)\]$/i.exec(line)?.[1].trim().toLowerCase();
    if (section !== undefined) {
      lines = ini.get(section) ?? [];
      ini.set(section, lines);
    } else if (line !== '' && !/^[#;]/.test(line)) {
      lines.push(line);
    }
  }
  return ini;
}

/** A section's `key = value` or `key: value` lines. */
export function pairsOf(ini: Ini, section: string): [key: string, value: string][] {
  return (ini.get(section) ?? []).flatMap((line) => {
    const at = line.search(/[=:]/);
    return at > 0 ? [[line.slice(0, at).trim(), line.slice(at + 1).trim()]] : [];
  });
}

/** Keys match in any letter case. An empty value counts as none. */
export function settingOf(ini: Ini, section: string, key: string): string | undefined {
  return pairsOf(ini, section).findLast(([name]) => name.toLowerCase() === key)?.[1] || undefined;
}

export function formatIni(ini: Ini): string {
  return Array.from(ini, ([section, lines]) => `${[`[${section}]`, ...lines].join('\n')}\n`).join('\n');
}
