import type * as z from 'zod';
import { IMAGE_EXTENSION } from '../../image/codecs/image-format.ts';
import type { LookKind } from '../files/look-kind.ts';
import { variants } from '../files/suggestions.ts';
import type { Texture } from '../values/mapped.ts';
import { ball } from './environment/ball.ts';
import { chrome } from './environment/chrome.ts';
import { cube } from './environment/cube.ts';
import { sky } from './environment/sky.ts';
import { sphere } from './environment/sphere.ts';
import type { TextureType } from './lookup.ts';
import { cloud } from './solid/cloud.ts';
import { curvature } from './solid/curvature.ts';
import { solidFractal } from './solid/fractal.ts';
import { granite } from './solid/granite.ts';
import { highlight } from './solid/highlight.ts';
import { leather } from './solid/leather.ts';
import { marble } from './solid/marble.ts';
import { projection } from './solid/projection.ts';
import { rock } from './solid/rock.ts';
import { snow } from './solid/snow.ts';
import { volume } from './solid/volume.ts';
import { wood } from './solid/wood.ts';
import { bulge } from './surface/bulge.ts';
import { checker } from './surface/checker.ts';
import { cloth } from './surface/cloth.ts';
import { imageFile } from './surface/file.ts';
import { flatFractal } from './surface/fractal.ts';
import { grid } from './surface/grid.ts';
import { mountain } from './surface/mountain.ts';
import { blotches } from './surface/noise.ts';
import { ramp } from './surface/ramp.ts';
import { stencil } from './surface/stencil.ts';
import { water } from './surface/water.ts';
import { utility } from './utility/utility.ts';

/** A new texture is one file and one line here. */
// biome-ignore format: one family to a line
export const TEXTURE_TYPES: readonly TextureType[] = [
  imageFile, bulge, checker, cloth, flatFractal, grid, mountain, blotches, ramp, stencil, water,
  snow, cloud, solidFractal, marble, rock, leather, granite, wood, volume, projection, curvature, highlight,
  ball, chrome, cube, sky, sphere,
  utility,
];

const [FIRST, ...REST] = TEXTURE_TYPES.map(({ schema }) => schema);

export const TEXTURE: LookKind<Texture> = {
  name: 'texture',
  schema: variants('type', [FIRST, ...REST]) as z.ZodType as z.ZodType<Texture>,
  otherFiles: [{ extension: IMAGE_EXTENSION, definition: (image) => ({ type: 'file', image }) }],
};

export const typeOf = ({ type }: Texture): TextureType =>
  TEXTURE_TYPES.find(({ name }) => name === type) as TextureType;
