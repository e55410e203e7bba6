// Finds the lines that declare rules and hooks. It runs on every publish and pin, so it understands none of them.
import { join } from 'node:path';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../../repo/asset.ts';
import type { Repository } from '../../repo/repository.ts';
import { type Ini, readIni } from '../../repo/user/ini.ts';

/** The lines under one heading of one file. */
export interface Section {
  file: string;
  lines: string[];
}

export interface Declared {
  /** The repository's first, then each category's on the way down. */
  rules: Section[];
  hooks?: Section;
}

/** The lines that belong in each section. Under a mistyped heading they would otherwise be passed over in silence. */
const LINE_SHAPES = {
  rules: /^(\w+_pattern|required?_\w+|max_(triangles|texture\w+)|no_missing_references|approved_pins)\s*[=:]/i,
  hooks: /^(before|after)_(publish|pin|status|comment)\s*[=:]/i,
};

/** What holds for the assets of a category, given as its folders. Without any, what holds for the whole repository. */
export function readDeclared({ root }: Repository, categories: readonly string[] = []): Declared {
  const markers = categories.map((_, at) => join(root, ...categories.slice(0, at + 1), '.repo'));
  const declared: Declared = { rules: [] };
  for (const file of [join(root, '.repo_root'), ...markers]) {
    const ini = readIni(file, '');
    refuseMisplaced(file, ini);
    const [rules = [], hooks = []] = [ini.get('rules'), ini.get('hooks')];
    if (rules.length > 0) declared.rules.push({ file, lines: rules });
    if (hooks.length === 0) continue;
    if (markers.includes(file)) throw new SqError('bad-file', text.automation.rules.hooksAtRoot(file));
    declared.hooks = { file, lines: hooks };
  }
  return declared;
}

/** `undefined` if no rule and no hook holds for the asset. */
export function declaredFor({ repository, path }: Asset): Declared | undefined {
  const declared = readDeclared(repository, path.split('/').slice(0, -1));
  return declared.rules.length > 0 || declared.hooks ? declared : undefined;
}

function refuseMisplaced(file: string, ini: Ini): void {
  for (const [section, shape] of Object.entries(LINE_SHAPES)) {
    const stray = [...ini].flatMap(([name, lines]) => (name === section ? [] : lines)).find((line) => shape.test(line));
    if (stray) throw new SqError('bad-file', text.automation.rules.misplaced(file, stray, section));
  }
}
