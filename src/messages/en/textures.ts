export const textures = {};
