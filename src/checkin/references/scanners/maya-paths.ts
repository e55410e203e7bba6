// What a string in a Maya scene means, in its text and its binary form alike.
import { isAssetFile, isAssetUri, isUrl } from '../written-path.ts';
import type { Span } from './spans.ts';

/** The second reference to one scene ends in `{1}`. */
const COPY_NUMBER = /\{\d+\}$/;
const FIRST_TILE = /(?<!\d)1\d{3}(?=\D*$)/;

export function withoutCopyNumber(span: Span): Span {
  const copy = COPY_NUMBER.exec(span.written)?.[0] ?? '';
  return { ...span, written: span.written.replace(COPY_NUMBER, ''), spell: (path) => span.spell(path + copy) };
}

/**
 * Every renderer's nodes have attributes of their own, so a path is known by its look. `<MAYA_RESOURCES>` stands for
 * Maya's own files, such as its colour configuration.
 */
export function looksLikePath(written: string): boolean {
  return isAssetUri(written) || (isAssetFile(written) && !isUrl(written) && !written.startsWith('<MAYA_'));
}

/** A file node in UDIM mode holds the name of its first tile. */
export function asTiles(span: Span): Span {
  const tile = /<udim>/i.test(span.written) ? undefined : FIRST_TILE.exec(span.written)?.[0];
  if (tile === undefined) return span;
  const spell = (path: string): string => span.spell(path.replace('<UDIM>', tile));
  return { ...span, written: span.written.replace(FIRST_TILE, '<UDIM>'), spell };
}
