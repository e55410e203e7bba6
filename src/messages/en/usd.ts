export const usd = {};
