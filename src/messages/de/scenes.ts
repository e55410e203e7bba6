import type { scenes as english } from '../en/scenes.ts';

export const scenes: typeof english = {};
