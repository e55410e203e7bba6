import { type ArcTarget, type ListEdits, PrimSpec, type PropertySpec, type Value } from './layer.ts';
import { TextScanner } from './text-scanner.ts';
import { readAttributeValue, readItems, readTypeName, readValue } from './text-values.ts';
import { checkUsdLimit } from './usd-limits.ts';

type Edit = keyof ListEdits<unknown>;

const EDITS = ['add', 'prepend', 'append', 'delete', 'reorder'] as const;
const SPECIFIERS = ['def', 'over', 'class'] as const;
const QUALIFIERS = ['custom', 'uniform', 'varying', 'config'];

/** Parses USDA, given as UTF-8. The result is the layer's root, whose metadata is the layer's. */
export function parseTextLayer(bytes: Buffer): PrimSpec {
  const scanner = new TextScanner(bytes);
  const root = new PrimSpec();
  readPrimMetadata(scanner, root);
  while (!scanner.is('end')) {
    if (!scanner.accept(';')) readStatement(scanner, root, 0);
  }
  return root;
}

function readStatement(scanner: TextScanner, prim: PrimSpec, depth: number): void {
  const specifier = SPECIFIERS.find((word) => scanner.accept(word));
  if (specifier) {
    const child = new PrimSpec();
    child.specifier = specifier;
    if (scanner.is('word')) child.typeName = scanner.advance();
    prim.children.set(scanner.take('string'), child);
    readPrimBody(scanner, child, depth + 1);
  } else if (scanner.accept('variantSet')) readVariantSet(scanner, prim, depth);
  else readProperty(scanner, prim);
}

function readPrimBody(scanner: TextScanner, prim: PrimSpec, depth: number): void {
  checkUsdLimit('nesting', depth);
  readPrimMetadata(scanner, prim);
  scanner.expect('{');
  readItems(scanner, '}', () => readStatement(scanner, prim, depth));
}

function readVariantSet(scanner: TextScanner, prim: PrimSpec, depth: number): void {
  const set = scanner.take('string');
  scanner.expect('=');
  scanner.expect('{');
  readItems(scanner, '}', () => {
    const variant = new PrimSpec();
    prim.addVariant(set, scanner.take('string'), variant);
    readPrimBody(scanner, variant, depth + 1);
  });
}

function readEdit(scanner: TextScanner): Edit {
  return EDITS.find((word) => scanner.accept(word)) ?? 'explicit';
}

/** Reads the entries in parentheses, if there are any. A string on its own is a comment. */
function readMetadata(scanner: TextScanner, readEntry: (key: string, edit: Edit) => void): void {
  if (!scanner.accept('(')) return;
  readItems(scanner, ')', () => {
    if (scanner.is('string')) {
      scanner.advance();
      return;
    }
    const edit = readEdit(scanner);
    const key = scanner.take('word');
    scanner.expect('=');
    readEntry(key, edit);
  });
}

function readPrimMetadata(scanner: TextScanner, prim: PrimSpec): void {
  readMetadata(scanner, (key, edit) => {
    if (key === 'references' || key === 'payload') {
      prim[key] = { ...prim[key], [edit]: readList(scanner, () => readArcTarget(scanner)) };
    } else if (key === 'inherits' || key === 'specializes' || key === 'variantSets') {
      const kind = key === 'variantSets' ? 'string' : 'path';
      prim[key] = { ...prim[key], [edit]: readList(scanner, () => scanner.take(kind)) };
    } else if (key === 'subLayers') {
      const sublayers = readList(scanner, () => readArcTarget(scanner).asset);
      prim.metadata.set(key, sublayers);
    } else if (edit === 'delete' || edit === 'reorder') readValue(scanner);
    else prim.metadata.set(key, readValue(scanner));
  });
}

/** `None`, one item, or items in brackets. */
function readList<T>(scanner: TextScanner, readItem: () => T): T[] {
  if (scanner.accept('None')) return [];
  return scanner.accept('[') ? readItems(scanner, ']', readItem) : [readItem()];
}

function readArcTarget(scanner: TextScanner): ArcTarget {
  if (!scanner.is('asset') && !scanner.is('path')) throw scanner.unexpected();
  const asset = scanner.is('asset') ? scanner.advance() : '';
  const prim = scanner.is('path') ? scanner.advance() : '';
  // A time offset cannot change which sample is the first.
  if (scanner.at('(')) scanner.skipBrackets();
  return { asset, prim };
}

function readProperty(scanner: TextScanner, prim: PrimSpec): void {
  const edit = readEdit(scanner);
  while (QUALIFIERS.some((word) => scanner.accept(word)));
  const typeName = readTypeName(scanner);
  if (edit === 'reorder' && scanner.accept('=')) {
    readValue(scanner);
    return;
  }
  const [name, aspect] = scanner.take('word').split('.');
  const property: PropertySpec = prim.properties.get(name) ?? { typeName, metadata: new Map(), values: [] };
  prim.properties.set(name, property);
  if (scanner.accept('=')) {
    if (typeName === 'rel' || aspect === 'connect') {
      property.targets = { ...property.targets, [edit]: readList(scanner, () => scanner.take('path')) };
    } else if (aspect === 'timeSamples') property.values = property.values.concat(readTimeSamples(scanner, typeName));
    else if (aspect === 'spline' || scanner.accept('edit')) scanner.skipBrackets();
    else property.values.unshift(readAttributeValue(scanner, typeName));
  }
  readMetadata(scanner, (key) => property.metadata.set(key, readValue(scanner)));
}

function readTimeSamples(scanner: TextScanner, typeName: string): (() => Value)[] {
  scanner.expect('{');
  const samples = readItems(scanner, '}', () => {
    const time = Number(scanner.take('word'));
    scanner.expect(':');
    return { time, value: readAttributeValue(scanner, typeName) };
  });
  return samples.sort((a, b) => a.time - b.time).map((sample) => sample.value);
}
