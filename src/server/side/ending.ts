/** Aborted when the server has gone. */
export const ending = new AbortController();
