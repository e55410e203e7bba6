export interface Renaming {
  /** `*` stands for the present name, and `#` for a count from 1, with as many digits as there are `#`. */
  pattern: string;
  /** Replaced, as plain text, in the present name. */
  find: string;
  replacement: string;
}

export function newNames(names: readonly string[], { pattern, find, replacement }: Renaming): string[] {
  return names.map((name, index) => {
    const present = find === '' ? name : name.split(find).join(replacement);
    const filled = pattern.replace(/\*|#+/g, (sign) =>
      sign === '*' ? present : String(index + 1).padStart(sign.length, '0'),
    );
    return filled.trim();
  });
}

/** Anything else would be read as a category, a repository or a version. */
export const isName = (name: string): boolean => /^[^.#@:/\\][^#@:/\\]*$/.test(name);
