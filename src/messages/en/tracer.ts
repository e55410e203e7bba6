export const tracer = {};
