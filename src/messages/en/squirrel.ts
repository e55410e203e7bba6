export const squirrel = {};
