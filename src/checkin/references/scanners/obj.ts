import { lineScanner, mentionIn } from './spans.ts';

const LIBRARY_LINE = /^([ \t]*mtllib[ \t]+)(.{1,4096})/gim;
/** `mtllib` takes a list, but exporters write one name with spaces, so only `.mtl` ends a name. */
const LIBRARY = /[^ \t].*?(?:\.mtl"?(?=[ \t]|$)|$)/gi;

export const obj = lineScanner(['m', 'M'], function* (lines) {
  for (const { 1: keyword, 2: list, index: lineStart } of lines.matchAll(LIBRARY_LINE)) {
    for (const { 0: name, index } of list.replace(/(?<![ \t])[ \t]+$/, '').matchAll(LIBRARY)) {
      if (index > 0 && /^#(?!.*\.mtl"?$)/i.test(name)) break;
      const start = lineStart + keyword.length + index;
      yield { ...mentionIn(name.replace(/^"|"$/g, '')), start, end: start + name.length, spell: (path) => path };
    }
  }
});
