import { mentionIn } from './spans.ts';

const ENTITIES: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The code page that the start of a document declares, unless that is Unicode. */
export const declaredEncoding = (start: string): string | undefined =>
  /^\s*<\?xml[^>]{1,100}encoding\s*=\s*["']((?!utf)[^"']+)/i.exec(start)?.[1];

/** What some bytes of a document, given one to a character, say. */
export const xmlText = (raw: string, encoding?: string): string =>
  mentionIn(raw, encoding).written.replace(/&(#?\w{1,7});/g, character);

function character(entity: string, name: string): string {
  const point = name.startsWith('#') ? Number(`0${name.slice(1)}`) : Number.NaN;
  return point <= 0x10ffff ? String.fromCodePoint(point) : (ENTITIES[name] ?? entity);
}
