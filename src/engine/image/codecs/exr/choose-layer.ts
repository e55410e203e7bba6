import type { ExrPart } from './header.ts';

/** The channels to show, by name. */
export interface Layer {
  part: ExrPart;
  name: string;
  /** Red, green and blue; or luminance and two chroma channels; or one grey channel. */
  colors: string[];
  isLumaChroma: boolean;
  alpha?: string;
}

const BEAUTY = /(^|[._ ])(beauty|combined|rgba?|main|final(image)?|composite|image|ci?)$/i;
/** Passes that have red, green and blue channels but hold no colour. */
const TECHNICAL = /crypto|normal|position|depth|vector|velocity|motion|(^|[._ ])(n|p|z|uv|id)$/i;
const CHANNEL_SETS = [
  ['r', 'g', 'b'],
  ['red', 'green', 'blue'],
  ['y', 'ry', 'by'],
  ['x', 'y', 'z'],
];

/** The beauty pass, else the first colour layer, else the first layer of any kind. */
export function chooseLayer(parts: readonly ExrPart[]): Layer | undefined {
  const rank = ({ name, colors, isLumaChroma }: Layer): number => {
    if (colors.length < 3) return /^y$/i.test(colors[0]) ? 2 : 4;
    if (TECHNICAL.test(name) || (!isLumaChroma && /x$/i.test(colors[0]))) return 3;
    return name === '' || BEAUTY.test(name) ? 0 : 1;
  };
  return parts.flatMap(layersOf).sort((a, b) => rank(a) - rank(b))[0];
}

function layersOf(part: ExrPart): Layer[] {
  const layers = new Map<string, Map<string, string>>([['', new Map()]]);
  for (const { name } of part.channels) {
    const dot = name.lastIndexOf('.');
    const layer = name.slice(0, Math.max(0, dot));
    layers.set(layer, (layers.get(layer) ?? new Map()).set(name.slice(dot + 1).toLowerCase(), name));
  }
  const alphaOf = (channels?: Map<string, string>): string | undefined => channels?.get('a') ?? channels?.get('alpha');
  return [...layers]
    .filter(([, channels]) => channels.size > 0)
    .map(([name, channels]) => {
      const set = CHANNEL_SETS.find((letters) => letters.every((letter) => channels.has(letter)));
      const grey =
        channels.get('y') ??
        [...channels.values()].find((each) => each !== alphaOf(channels)) ??
        [...channels.values()][0];
      const colors = set?.flatMap((letter) => channels.get(letter) ?? []) ?? [grey];
      const alpha = alphaOf(channels) ?? alphaOf(layers.get(''));
      return {
        part,
        name: name || part.name,
        colors,
        isLumaChroma: set?.[0] === 'y',
        alpha: alpha === colors[0] ? undefined : alpha,
      };
    });
}
