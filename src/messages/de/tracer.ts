import type { tracer as english } from '../en/tracer.ts';

export const tracer: typeof english = {};
