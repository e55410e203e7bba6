import type { compound as english } from '../en/compound.ts';

export const compound: typeof english = {};
