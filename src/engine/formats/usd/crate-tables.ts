import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { CrateCursor, damagedCrate, row } from './crate-cursor.ts';
import { checkUsdLimit } from './usd-limits.ts';

export const CRATE_MAGIC = 'PXR-USDC';
/** Where the header holds the place of the table of contents. */
export const CONTENTS_POINTER = 16;
export const SECTION_NAME_BYTES = 16;
/** Version 0.4 began to compress the tables. */
const OLDEST_MINOR_VERSION = 4;

/** One step of a path: a prim's name, a property's name, or `{set=variant}`. */
export interface PathNode {
  index: number;
  parent?: PathNode;
  name: string;
  isProperty: boolean;
  depth: number;
}

export interface CrateSection {
  start: number;
  size: number;
}

/** The shared tables of a binary layer, which its values point into. */
export interface CrateTables {
  file: CrateCursor;
  minorVersion: number;
  sections: Map<string, CrateSection>;
  tokens: string[];
  strings: string[];
  /** By path index. The empty path has no node. */
  paths: Map<number, PathNode>;
}

export function readCrateTables(bytes: Buffer): CrateTables {
  const file = new CrateCursor(bytes);
  const [major, minorVersion, patch] = file.fork(CRATE_MAGIC.length).take(3);
  if (major > 0 || minorVersion < OLDEST_MINOR_VERSION) {
    throw new SqError('bad-file', text.usd.binaryVersion(`${major}.${minorVersion}.${patch}`));
  }
  const sections = readContents(file.fork(file.fork(CONTENTS_POINTER).int64()));
  const tokens = readTokens(openSection({ file, sections }, 'TOKENS'));
  const stringSection = openSection({ file, sections }, 'STRINGS');
  const strings = stringSection.list(() => row(tokens, stringSection.uint32()));
  const paths = readPaths(openSection({ file, sections }, 'PATHS'), tokens);
  return { file, minorVersion, sections, tokens, strings, paths };
}

export function openSection({ file, sections }: Pick<CrateTables, 'file' | 'sections'>, name: string): CrateCursor {
  const section = sections.get(name);
  if (!section) throw damagedCrate();
  return file.fork(section.start);
}

export function readRowCount(section: CrateCursor): number {
  const count = section.int64();
  if (count < 0) throw damagedCrate();
  checkUsdLimit('tableRows', count);
  return count;
}

/** The path as text, without variant selections, which say where an opinion is kept and not what it is about. */
export function pathText(node: PathNode | undefined): string {
  let path = '';
  for (let step = node; step?.parent; step = step.parent) {
    if (!step.name.startsWith('{')) path = `${step.isProperty ? '.' : '/'}${step.name}${path}`;
  }
  return path;
}

function readContents(contents: CrateCursor): Map<string, CrateSection> {
  const readEntry = (): [string, CrateSection] => {
    const [name] = contents.take(SECTION_NAME_BYTES).toString('latin1').split('\0');
    return [name, { start: contents.int64(), size: contents.int64() }];
  };
  return new Map(contents.list(readEntry));
}

function readTokens(section: CrateCursor): string[] {
  const count = readRowCount(section);
  const joined = section.expand(section.int64());
  const tokens: string[] = [];
  for (let from = 0; tokens.length < count; ) {
    const end = joined.indexOf(0, from);
    if (end < 0) throw damagedCrate();
    tokens.push(joined.toString('utf8', from, end));
    from = end + 1;
  }
  return tokens;
}

/**
 * Paths are a tree in depth-first order. Each has a jump: -2 for a last leaf, -1 for a child only, 0 for a sibling
 * only, and otherwise the distance to its sibling. A child or a lone sibling is the next row.
 */
function readPaths(section: CrateCursor, tokens: string[]): Map<number, PathNode> {
  // The count of all paths comes first. It includes the empty one, which has no row.
  readRowCount(section);
  const count = readRowCount(section);
  const [indexes, elements, jumps] = [section.integers(count), section.integers(count), section.integers(count)];
  const paths = new Map<number, PathNode>();
  const parents = new Array<PathNode | undefined>(count);
  for (let at = 0; at < count; at++) {
    const parent = parents[at];
    if (at > 0 && !parent) throw damagedCrate();
    const name = parent ? row(tokens, Math.abs(elements[at])) : '';
    const node = { index: indexes[at], parent, name, isProperty: elements[at] < 0, depth: (parent?.depth ?? -1) + 1 };
    checkUsdLimit('nesting', node.depth);
    paths.set(node.index, node);
    const jump = jumps[at];
    if (at + jump >= count) throw damagedCrate();
    if (jump >= 0) parents[at + Math.max(jump, 1)] = parent;
    if (jump > 0 || jump === -1) parents[at + 1] = node;
  }
  return paths;
}
