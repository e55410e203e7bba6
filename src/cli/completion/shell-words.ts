// Just enough of the shell's quoting to read an unfinished line, and to write a name into it as plain text.

export interface ShellLine {
  /** Without their quotes. The last is the one at the cursor, and may be empty. */
  words: string[];
  /** The quotation mark that is still open, if any. */
  quote: string;
}

export function splitLine(line: string): ShellLine {
  const words = [''];
  let quote = '';
  let hasBegun = false;
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (quote === '' && /\s/.test(character)) {
      if (hasBegun) words.push('');
      hasBegun = false;
      continue;
    }
    hasBegun = true;
    const isEscape = character === '\\' && (quote === '' || (quote === '"' && /["$`\\]/.test(line[at + 1] ?? '')));
    if (character === quote) quote = '';
    else if (quote === '' && /['"]/.test(character)) quote = character;
    else words[words.length - 1] += isEscape ? (line[++at] ?? '') : character;
  }
  return { words, quote };
}

/** How to type `name` in bash, inside the quotation mark that is open. */
export function escapeForBash(name: string, quote: string): string {
  if (quote === "'") return name.replaceAll("'", "'\\''");
  // Inside double quotes, nothing can stop `!` from recalling history.
  if (quote === '"') return name.replace(/["$`\\]/g, '\\$&').replaceAll('!', '"\\!"');
  return name.replace(/^#|[^\p{L}\p{M}\p{N}_.,:/@#%+=-]/gu, '\\$&');
}
