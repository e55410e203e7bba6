import * as z from 'zod';
import { text } from '../../../../messages/text.ts';
import { lanes, multiply } from '../../../scene/graph-algebra.ts';
import type { Input, Wrap } from '../../../scene/texture-graph.ts';
import { refuse, refuseUnused } from '../../files/place.ts';
import { IMAGE_NAME, numbered, UDIM_TOKEN } from '../../values/images.ts';
import { choice, flag, integer, OPTIONAL, parameter, type Read, type WrittenFile } from '../../values/parameters.ts';
import type { Balance } from '../balance.ts';
import { surfaceTexture } from '../families.ts';
import type { Lookup } from '../lookup.ts';
import { max } from '../shaping.ts';
import { UV_PLACEMENT } from '../uv-placement.ts';

/** The least width of each filter in texels, and how much it widens a pixel. */
const FILTERS = { off: [0, 0], box: [0, 1], blend: [0, 1], quadratic: [1.6, 1.25], quartic: [2.2, 1.5], gauss: [3, 2] };
const CHANNELS = { color: 'rgb', red: 'r', green: 'g', blue: 'b', alpha: 'a' };

const PARAMETERS = {
  image: parameter(IMAGE_NAME, OPTIONAL, {
    description:
      'The image file; without one the texture is black. In the name, `<UDIM>` stands for a tile number and `####` for the frame.',
    takes: 'file or URI',
  }),
  useExtension: flag(OPTIONAL, 'Whether the file name holds a frame number. By default, sq tells from the name.'),
  frameExtension: integer(OPTIONAL, 'The number to use in place of the frame being rendered.', { min: 0 }),
  filter: choice(
    ['off', 'box', 'blend', 'quadratic', 'quartic', 'gauss'],
    'blend',
    'How pixels are smoothed. `off` shows them as they are, and `box` averages them only when seen from afar. Each further choice is softer than the one before.',
  ),
  channel: choice(['color', 'red', 'green', 'blue', 'alpha'], 'color', 'Shows just one channel, as an opaque grey.'),
  perObjectImages: parameter(z.record(z.string(), IMAGE_NAME), OPTIONAL, {
    description: 'Different images for particular objects, by their names.',
    takes: 'names and files',
  }),
};

type ImageFile = Read<typeof PARAMETERS> & Read<typeof UV_PLACEMENT>;

export const imageFile = surfaceTexture({
  name: 'file',
  description: 'An image. Its alpha is its coverage.',
  parameters: PARAMETERS,
  pattern(definition, at) {
    const name = chosenImage(definition, at);
    const texel =
      name && (UDIM_TOKEN.test(name.written) ? tiled(name, definition, at) : filtered(name, definition, at));
    if (texel === undefined) return 0;
    if (definition.channel !== 'color') return lanes(texel, CHANNELS[definition.channel]);
    return { color: texel, coverage: lanes(texel, 'a') };
  },
});

function chosenImage(definition: ImageFile, { surroundings: { objectName = '' } }: Lookup): WrittenFile | undefined {
  const { perObjectImages = {}, useExtension, frameExtension } = definition;
  const name = Object.hasOwn(perObjectImages, objectName) ? perObjectImages[objectName] : definition.image;
  if (name?.frame !== undefined) {
    if (useExtension === false) refuseUnused(definition, ['useExtension'], name.written, 'with');
    return numbered(name, frameExtension ?? Math.round(name.frame));
  }
  if (useExtension || frameExtension !== undefined) throw refuse(definition, 'image', text.looks.needsNumberSigns);
  return name;
}

function filtered(name: WrittenFile, definition: ImageFile, at: Lookup): Input | undefined {
  const image = at.image(name);
  if (!image) return undefined;
  const { filter, mirror, uCoverage, vCoverage, uRepeat, vRepeat } = definition;
  const [texels, widening] = FILTERS[filter];
  const widened = multiply(at.uvWidth, widening);
  const width = texels > 0 ? max(widened, [texels / image.width, texels / image.height]) : widened;
  // The far edge of an image bleeds into the near one only where they really meet.
  const wrapOf = (coverage: number, repeat: number): Wrap =>
    mirror || (coverage < 1 && repeat === 1) ? 'clamp' : 'repeat';
  return {
    node: 'image',
    image,
    uv: at.uv,
    footprint: multiply(lanes(width, 'rrgg'), [1, 0, 0, 1]),
    nearest: filter === 'off' || filter === 'box',
    wrap: [wrapOf(uCoverage, uRepeat), wrapOf(vCoverage, vRepeat)],
  };
}

/** Tiles lie where their numbers say. */
function tiled(name: WrittenFile, definition: ImageFile, at: Lookup): Input | undefined {
  const placement = Object.keys(UV_PLACEMENT) as (keyof typeof UV_PLACEMENT)[];
  refuseUnused(
    definition as ImageFile & Balance,
    [...placement, 'filter', 'blurMult', 'blurOffset', 'smearMap'],
    '<UDIM>',
    'with',
  );
  const tiles = at.tiles(name);
  return tiles && { node: 'udim', tiles, uv: at.world.uv, fallback: [0, 0, 0, 0] };
}
