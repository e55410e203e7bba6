import type { models as english } from '../en/models.ts';

export const models: typeof english = {};
