import { type ArcTarget, type ListEdits, PrimSpec, type PropertySpec, type Value } from './layer.ts';
import { Tokenizer } from './text-tokenizer.ts';
import { readAttributeValue, readItems, readTypeName, readValue } from './text-values.ts';
import { checkUsdLimit } from './usd-limits.ts';

type Edit = keyof ListEdits<unknown>;

const EDITS = ['add', 'prepend', 'append', 'delete', 'reorder'] as const;
const SPECIFIERS = ['def', 'over', 'class'] as const;
const QUALIFIERS = ['custom', 'uniform', 'varying', 'config'];

/** Parses USDA, given as UTF-8. The result is the layer's root, whose metadata is the layer's. */
export function parseTextLayer(bytes: Buffer): PrimSpec {
  const tokens = new Tokenizer(bytes);
  const root = new PrimSpec();
  readPrimMetadata(tokens, root);
  while (!tokens.is('end')) {
    if (!tokens.accept(';')) readStatement(tokens, root, 0);
  }
  return root;
}

function readStatement(tokens: Tokenizer, prim: PrimSpec, depth: number): void {
  const specifier = SPECIFIERS.find((word) => tokens.accept(word));
  if (specifier) {
    const child = new PrimSpec();
    child.specifier = specifier;
    if (tokens.is('word')) child.typeName = tokens.advance();
    prim.children.set(tokens.take('string'), child);
    readPrimBody(tokens, child, depth + 1);
  } else if (tokens.accept('variantSet')) readVariantSet(tokens, prim, depth);
  else readProperty(tokens, prim);
}

function readPrimBody(tokens: Tokenizer, prim: PrimSpec, depth: number): void {
  checkUsdLimit('nesting', depth);
  readPrimMetadata(tokens, prim);
  tokens.expect('{');
  readItems(tokens, '}', () => readStatement(tokens, prim, depth));
}

function readVariantSet(tokens: Tokenizer, prim: PrimSpec, depth: number): void {
  const set = tokens.take('string');
  tokens.expect('=');
  tokens.expect('{');
  readItems(tokens, '}', () => {
    const variant = new PrimSpec();
    prim.addVariant(set, tokens.take('string'), variant);
    readPrimBody(tokens, variant, depth + 1);
  });
}

function readEdit(tokens: Tokenizer): Edit {
  return EDITS.find((word) => tokens.accept(word)) ?? 'explicit';
}

/** Reads the entries in parentheses, if there are any. A string on its own is a comment. */
function readMetadata(tokens: Tokenizer, readEntry: (key: string, edit: Edit) => void): void {
  if (!tokens.accept('(')) return;
  readItems(tokens, ')', () => {
    if (tokens.is('string')) {
      tokens.advance();
      return;
    }
    const edit = readEdit(tokens);
    const key = tokens.take('word');
    tokens.expect('=');
    readEntry(key, edit);
  });
}

function readPrimMetadata(tokens: Tokenizer, prim: PrimSpec): void {
  readMetadata(tokens, (key, edit) => {
    if (key === 'references' || key === 'payload') {
      prim[key] = { ...prim[key], [edit]: readList(tokens, () => readArcTarget(tokens)) };
    } else if (key === 'inherits' || key === 'specializes' || key === 'variantSets') {
      const kind = key === 'variantSets' ? 'string' : 'path';
      prim[key] = { ...prim[key], [edit]: readList(tokens, () => tokens.take(kind)) };
    } else if (key === 'subLayers') {
      const sublayers = readList(tokens, () => readArcTarget(tokens));
      prim.metadata.set(
        key,
        sublayers.map(({ asset }) => asset),
      );
      if (sublayers.some(({ shift }) => shift))
        prim.metadata.set(
          'subLayerOffsets',
          sublayers.flatMap(({ shift }) => shift ?? [0, 1]),
        );
    } else if (edit === 'delete' || edit === 'reorder') readValue(tokens);
    else prim.metadata.set(key, readValue(tokens));
  });
}

/** `None`, one item, or items in brackets. */
function readList<T>(tokens: Tokenizer, readItem: () => T): T[] {
  if (tokens.accept('None')) return [];
  return tokens.accept('[') ? readItems(tokens, ']', readItem) : [readItem()];
}

function readArcTarget(tokens: Tokenizer): ArcTarget {
  if (!tokens.is('asset') && !tokens.is('path')) throw tokens.unexpected();
  const asset = tokens.is('asset') ? tokens.advance() : '';
  const prim = tokens.is('path') ? tokens.advance() : '';
  const given = new Map<string, Value>();
  readMetadata(tokens, (key) => given.set(key, readValue(tokens)));
  const shift = [Number(given.get('offset') ?? 0), Number(given.get('scale') ?? 1)] as const;
  return shift[0] === 0 && shift[1] === 1 ? { asset, prim } : { asset, prim, shift };
}

function readProperty(tokens: Tokenizer, prim: PrimSpec): void {
  const edit = readEdit(tokens);
  while (QUALIFIERS.some((word) => tokens.accept(word)));
  const typeName = readTypeName(tokens);
  if (edit === 'reorder' && tokens.accept('=')) {
    readValue(tokens);
    return;
  }
  const [name, aspect] = tokens.take('word').split('.');
  const property: PropertySpec = prim.properties.get(name) ?? { typeName, metadata: new Map(), values: [] };
  prim.properties.set(name, property);
  if (tokens.accept('=')) {
    if (typeName === 'rel' || aspect === 'connect') {
      property.targets = { ...property.targets, [edit]: readList(tokens, () => tokens.take('path')) };
    } else if (aspect === 'timeSamples') readTimeSamples(tokens, property);
    else if (aspect === 'spline' || tokens.accept('edit')) tokens.skipBrackets();
    else property.values.unshift(readAttributeValue(tokens, typeName));
  }
  if (aspect === 'spline') property.metadata.set(aspect, null);
  readMetadata(tokens, (key) => property.metadata.set(key, readValue(tokens)));
}

function readTimeSamples(tokens: Tokenizer, property: PropertySpec): void {
  tokens.expect('{');
  const samples = readItems(tokens, '}', () => {
    const time = Number(tokens.take('word'));
    tokens.expect(':');
    return { time, value: readAttributeValue(tokens, property.typeName) };
  });
  samples.sort((a, b) => a.time - b.time);
  property.values = property.values.concat(samples.map(({ value }) => value));
  property.times = () => samples.map(({ time }) => time);
}
