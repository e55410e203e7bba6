import type { looks as english } from '../en/looks.ts';

export const looks: typeof english = {};
