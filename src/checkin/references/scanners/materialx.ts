import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { ScannedFile } from './scanner.ts';
import { type Span, textScanner } from './spans.ts';
import { textChunks } from './text-chunks.ts';
import { declaredEncoding, xmlText } from './xml-text.ts';

/** As much as the renderer reads. */
const MOST_BYTES = 64_000_000;
/** A value may hold a bare `<`, because MaterialX writes `<UDIM>` that way. */
const TAG = /<!--[\s\S]*?(?:-->|$)|<(\/?)([\w:.-]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*')){0,256})\s*(\/?)>/g;
const ATTRIBUTE = /([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')/g;
/** Every program that reads MaterialX has these definitions. */
const STANDARD_LIBRARY = /(^|[\\/])(stdlib|pbrlib|bxdf|nprlib|cmlib)[\\/_]/;

/** By name. `start` and `end` include the quotes. */
type Attributes = Map<string, Omit<Span, 'spell'>>;

export const materialX = textScanner(async function* (file) {
  const document = await readDocument(file);
  const encoding = declaredEncoding(document);
  const prefixes = [''];
  for (const { 1: closes, 2: tag, 3: list, 4: isEmpty, index } of document.matchAll(TAG)) {
    if (closes) prefixes.pop();
    if (closes || !tag) continue;
    const attributes = attributesOf(list, index + 1 + tag.length, encoding);
    const prefix = attributes.get('fileprefix')?.written ?? prefixes.at(-1) ?? '';
    if (!isEmpty) prefixes.push(prefix);
    const href = tag === 'xi:include' ? attributes.get('href') : undefined;
    if (href && !STANDARD_LIBRARY.test(href.written)) yield { ...href, spell: quote };
    if (attributes.get('type')?.written === 'filename') yield* fileName(attributes, prefix, document);
  }
});

/** A new path is whole, so the element opts out of the prefix, which its neighbours may still need. */
function* fileName(attributes: Attributes, prefix: string, document: string): Generator<Span> {
  const [value, own] = [attributes.get('value'), attributes.get('fileprefix')];
  // `[name]` stands for a token that is set where the graph is used.
  if (!value?.written.trim() || (/\[\w+\]/.test(value.written) && document.includes('<token'))) return;
  const written = prefix + value.written.trim();
  const spell = (path: string): string => quote(path) + (prefix && !own ? ' fileprefix=""' : '');
  const spans = [{ ...value, written, spell }, ...(own ? [{ ...own, written, spell: () => '""' }] : [])];
  yield* spans.sort((a, b) => a.start - b.start);
}

async function readDocument(file: ScannedFile): Promise<string> {
  if (file.size > MOST_BYTES) throw new SqError('limit', text.references.tooLarge(MOST_BYTES));
  let document = '';
  for await (const chunk of textChunks(file)) document += chunk.toString('latin1');
  return document;
}

function attributesOf(list: string, offset: number, encoding?: string): Attributes {
  const attributes: Attributes = new Map();
  for (const { 0: whole, 1: name, 2: quoted, index } of list.matchAll(ATTRIBUTE)) {
    const end = offset + index + whole.length;
    const written = xmlText(quoted.slice(1, -1), encoding);
    attributes.set(name, { written, start: end - quoted.length, end });
  }
  return attributes;
}

/** In ASCII, which is right whatever encoding the document declares. */
function quote(path: string): string {
  return `"${path.replace(/[&"<>]|[^ -~]/gu, (letter) => `&#${letter.codePointAt(0)};`)}"`;
}
