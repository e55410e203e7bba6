import type { filters as english } from '../en/filters.ts';

export const filters: typeof english = {};
