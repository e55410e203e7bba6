import type { integrations as english } from '../en/integrations.ts';

export const integrations: typeof english = {};
