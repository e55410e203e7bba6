import type { render as english } from '../en/render.ts';

export const render: typeof english = {
  nothingToDraw: () => 'Die Szene enthält nichts, was sich zeichnen lässt.',
  outOfMemory: () =>
    'Die Szene braucht mehr als die 4 GB, die der Renderer ansprechen kann. Versuchen Sie eine kleinere Vorschau oder ein leichteres Modell.',
  threadFailed: (reason) => `Ein Render-Thread ist fehlgeschlagen: ${reason}`,
  badThreadCount: (value) => `SQ_THREADS muss eine ganze Zahl ab 1 sein, nicht "${value}".`,
  tooManyToIntersect: (millions) =>
    `Schnittlinien lassen sich unter höchstens ${millions} Millionen überlappenden Dreiecken finden. Umranden Sie weniger Objekte, oder schalten Sie "intersectionLines" aus.`,
};
