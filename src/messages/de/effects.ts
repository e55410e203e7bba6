import type { effects as english } from '../en/effects.ts';

export const effects: typeof english = {
  tooManyToIntersect: (millions) =>
    `Schnittlinien lassen sich unter höchstens ${millions} Millionen überlappenden Dreiecken finden. Umranden Sie weniger Objekte, oder schalten Sie "intersectionLines" aus.`,
};
