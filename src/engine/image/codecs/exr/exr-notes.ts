import { ACES, type ColorSpace, DATA, findColorSpace } from '../../color/color-space.ts';
import { CHROMATICITIES, type Chromaticities, primariesOf } from '../../color/primaries.ts';
import type { ImageNotes } from '../decoder.ts';
import type { ExrPart } from './header.ts';

/** Where renderers and OpenImageIO name their working space, such as `oiio:ColorSpace` and `arnold/color_space`. */
const SPACE_ATTRIBUTE = /colou?r_?space$/i;

export function exrNotes(part: ExrPart): ImageNotes {
  const aspect = part.attributes.get('pixelAspectRatio');
  return { colorSpace: spaceOf(part), pixelAspect: aspect?.length === 4 ? aspect.readFloatLE() : undefined };
}

export function chromaticitiesOf({ attributes }: ExrPart): Chromaticities {
  const stored = attributes.get('chromaticities');
  return CHROMATICITIES.rec709.map((usual, index) => (stored?.length === 32 ? stored.readFloatLE(4 * index) : usual));
}

/** Programs write Rec. 709's chromaticities, and the word "linear", without knowing better. Those say nothing. */
function spaceOf(part: ExrPart): ColorSpace | undefined {
  const { attributes } = part;
  const identified = findColorSpace(attributes.get('colorInteropID')?.toString() ?? '');
  if (identified) return identified;
  if (attributes.get('acesImageContainerFlag')?.[0] === 1) return ACES;
  const primaries = primariesOf(chromaticitiesOf(part));
  if (primaries) return { curve: 1, primaries };
  return [...attributes]
    .map(([name, value]) => (SPACE_ATTRIBUTE.test(name) ? findColorSpace(value.toString('utf8', 0, 64)) : undefined))
    .find((space) => space === DATA || (space?.curve === 1 && space.primaries));
}
