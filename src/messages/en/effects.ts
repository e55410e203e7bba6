export const effects = {
  tooManyToIntersect: (millions: number): string =>
    `Intersection lines can be found among at most ${millions} million overlapping triangles. Outline fewer objects, or turn "intersectionLines" off.`,
};
