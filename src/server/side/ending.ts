/** Aborted when the server has gone, so that the side process stops its work. */
export const ending = new AbortController();
