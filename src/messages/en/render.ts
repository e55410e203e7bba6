export const render = {
  nothingToDraw: (): string => 'The scene holds nothing that can be drawn.',
  outOfMemory: (): string =>
    'The scene needs more than the 4 GB that the renderer can address. Try a smaller preview size or a lighter model.',
  threadFailed: (reason: string): string => `A rendering thread failed: ${reason}`,
  badThreadCount: (value: string): string => `SQ_THREADS must be a whole number from 1, not "${value}".`,
  tooManyToIntersect: (millions: number): string =>
    `Intersection lines can be found among at most ${millions} million overlapping triangles. Outline fewer objects, or turn "intersectionLines" off.`,
};
