import type { squirrel as english } from '../en/squirrel.ts';

export const squirrel: typeof english = {};
