import type { images as english } from '../en/images.ts';

export const images: typeof english = {};
