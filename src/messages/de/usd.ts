import type { usd as english } from '../en/usd.ts';

export const usd: typeof english = {};
