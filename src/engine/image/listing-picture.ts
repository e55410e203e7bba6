import { fillBox } from './canvas.ts';
import { accentOf, CARD_UNITS, createPanel, INK } from './card-picture.ts';
import type { Image } from './image.ts';
import { drawText, fitText, type TextStyle, textWidth } from './lettering.ts';

export interface Listing {
  /** The extension, such as `OSL`. */
  type: string;
  title: string;
  lines: readonly string[];
}

const MARGIN = 36;
const CODE = { top: 122, size: 14, lineHeight: 20, lines: 18, tab: '    ' };
/** What the C-like shading languages and the usual scripting languages have in common. */
const TOKEN =
  /(?<comment>\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*(?:[ /].*|$)|#(?: .*|$))|(?<string>"[^"]*"?)|(?<keyword>#\w+|\b(?:shader|surface|output|uniform|varying|layout|in|out|const|struct|void|int|float|bool|string|color|point|vector|normal|closure|(?:[iu]?vec|mat|float|half)[234]|sampler\w+|if|else|for|while|return|def|class|import|from|function)\b)|(?<number>\b\d[\d.]*)|\w+|./gu;
const TOKEN_COLORS = { comment: '#7d8799', string: '#a5d68a', keyword: '#7fb4ff', number: '#f2b661' };

/** A card with a file's name over its first lines, lightly coloured. */
export function drawListing({ type, title, lines }: Listing, size: number): Image<8> {
  const picture = createPanel(size);
  const unit = size / CARD_UNITS;
  const [left, width] = [MARGIN * unit, (CARD_UNITS - 2 * MARGIN) * unit];

  const badge: TextStyle = { face: 'bold', size: 18 * unit, color: '#ffffff' };
  const label = fitText(type, width / 3, badge);
  const indent = label ? textWidth(label, badge) + 38 * unit : 0;
  if (label)
    fillBox(picture, { x: left, y: 38 * unit, width: indent - 14 * unit, height: 34 * unit }, accentOf(type), 8 * unit);
  drawText(picture, label, left + 12 * unit, 62 * unit, badge);
  const heading: TextStyle = { face: 'bold', size: 22 * unit, color: INK.text };
  drawText(picture, fitText(title, width - indent, heading), left + indent, 63 * unit, heading);
  fillBox(picture, { x: left, y: 90 * unit, width, height: unit }, '#434a59');

  const code: TextStyle = { face: 'mono', size: CODE.size * unit, color: INK.paper };
  for (const [index, line] of lines.slice(0, CODE.lines).entries()) {
    let x = left;
    for (const { 0: token, groups = {} } of fitText(line.replaceAll('\t', CODE.tab), width, code).matchAll(TOKEN)) {
      const color = Object.entries(TOKEN_COLORS).find(([name]) => groups[name])?.[1] ?? code.color;
      drawText(picture, token, x, (CODE.top + index * CODE.lineHeight) * unit, { ...code, color });
      x += textWidth(token, code);
    }
  }
  return picture;
}
