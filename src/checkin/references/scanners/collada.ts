import { unescape as unescapeUri } from 'node:querystring';
import type { ScannedFile } from './scanner.ts';
import { mentionIn, type Span, textScanner } from './spans.ts';
import { textChunks } from './text-chunks.ts';
import { declaredEncoding, xmlText } from './xml-text.ts';

const TOKEN = new RegExp(
  [
    '<!--|-->',
    String.raw`<(?<image>/?)image(?:\s[^<>]{0,2048})?>`,
    // Version 1.5 puts the address one element deeper.
    String.raw`<(?:init_from|ref)(?:\s[^<>]{0,256})?(?<!/)>(?<uri>\s{0,256}<!\[CDATA\[.{1,4096}?\]\]>\s{0,256}|[^<]{1,4096})(?=</)`,
    // A part of another document.
    String.raw`<instance_\w{1,32}\s[^<>]{0,1024}?\burl\s{0,8}=\s{0,8}["'](?<document>[^"'#<]{1,4096})#`,
  ].join('|'),
  'dg',
);
/** Longer than any token. A document may be one line, so it is searched in windows that overlap by this much. */
const OVERLAP = 1 << 13;

export const collada = textScanner(async function* (file) {
  let [isInComment, isInImage] = [false, false];
  for await (const { match, offset, encoding } of tokens(file)) {
    const { image, uri, document } = match.groups ?? {};
    if (match[0] === '<!--' || match[0] === '-->') isInComment = match[0] === '<!--';
    else if (isInComment) continue;
    else if (image !== undefined) isInImage = image === '' && !match[0].endsWith('/>');
    // Outside an image, `init_from` holds an image's id.
    else if (document !== undefined || isInImage) {
      const [start, end] = match.indices?.groups?.[document === undefined ? 'uri' : 'document'] ?? [0, 0];
      yield { ...addressIn(document ?? uri, encoding), start: offset + start, end: offset + end, spell };
    }
  }
});

async function* tokens(
  file: ScannedFile,
): AsyncGenerator<{ match: RegExpExecArray; offset: number; encoding?: string }> {
  let [window, offset] = ['', 0];
  let encoding: string | undefined;
  function* upTo(limit: number): Generator<{ match: RegExpExecArray; offset: number; encoding?: string }> {
    if (offset === 0) encoding = declaredEncoding(window);
    let done = Math.max(0, limit);
    for (const match of window.matchAll(TOKEN)) {
      if (match.index >= limit) break;
      done = Math.max(done, match.index + match[0].length);
      yield { match, offset, encoding };
    }
    [window, offset] = [window.slice(done), offset + done];
  }
  for await (const chunk of textChunks(file)) {
    window += chunk.toString('latin1');
    yield* upTo(window.length - OVERLAP);
  }
  yield* upTo(window.length);
}

/** As the renderer reads it. Many exporters write a plain path where a URI belongs, so that is the second reading. */
function addressIn(raw: string, encoding?: string): Pick<Span, 'written' | 'literal'> {
  const unescaped = /^\s*<!\[CDATA\[(.*)\]\]>/.exec(raw)?.[1];
  const uri = (unescaped === undefined ? xmlText(raw, encoding) : mentionIn(unescaped, encoding).written).trim();
  const written = unescapeUri(uri.replace(/^file:(\/\/)?/, ''));
  return { written: /^data:/i.test(uri) ? '' : written, literal: written === uri ? undefined : uri };
}

function spell(path: string): string {
  const encoded = path.split('/').map((name) => encodeURIComponent(name).replaceAll("'", '%27'));
  return encoded.join('/').replace(/^([a-z])%3A\//i, 'file:///$1:/');
}
