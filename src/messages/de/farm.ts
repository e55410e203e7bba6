import type { farm as english } from '../en/farm.ts';

export const farm: typeof english = {};
