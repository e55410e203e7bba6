import type { textures as english } from '../en/textures.ts';

export const textures: typeof english = {};
