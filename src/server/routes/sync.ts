import type { Api } from '../api.ts';

export function syncRoutes(_api: Api): void {}
