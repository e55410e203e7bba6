import * as z from 'zod';
import { IMAGE_EXTENSION } from '../../formats/images/image-format.ts';
import type { LookSort } from '../files/look-sort.ts';
import type { Texture } from '../values/mapped.ts';
import type { TextureType } from './lookup.ts';
import { imageFile } from './surface/file.ts';

/** A new texture is one file and one line here. */
export const TEXTURE_TYPES: readonly TextureType[] = [imageFile];

const [FIRST, ...REST] = TEXTURE_TYPES.map(({ schema }) => schema);

export const TEXTURE: LookSort<Texture> = {
  name: 'texture',
  schema: z.discriminatedUnion('type', [FIRST, ...REST]) as z.ZodType as z.ZodType<Texture>,
  otherFiles: [{ extension: IMAGE_EXTENSION, definition: (image) => ({ type: 'file', image }) }],
};

export const typeOf = ({ type }: Texture): TextureType =>
  TEXTURE_TYPES.find(({ name }) => name === type) as TextureType;
