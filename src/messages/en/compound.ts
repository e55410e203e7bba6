export const compound = {};
