import type { posters as english } from '../en/posters.ts';
import { counted } from '../wording.ts';

const versions = (count: number): string => counted(count, 'Version', 'Versionen');

export const posters: typeof english = {
  viewNeedsModel: 'Die Ansicht ist gemerkt, gilt aber nur für Modelle, und diese Version zeigt keines.',
  viewSeesNothing:
    'Die gemerkte Ansicht zeigt nichts von dieser Version, deshalb gilt die übliche. --view setzt eine andere.',
  noRoom: (path) => `${path} hat keinen Boden mit Wänden zum Aufschneiden und wird deshalb von außen gezeigt.`,
  tooManyWaiting: (most) =>
    `Es warten schon ${most} Poster darauf, gezeichnet zu werden. Bitte gleich noch einmal versuchen.`,
  keptOld: (reason) => `Sie lässt sich nicht mehr zeichnen und behält deshalb ihre Bilder. ${reason}`,
  redrawn: (count) =>
    count > 0 ? `Vorschau für ${versions(count)} neu gezeichnet.` : 'Keine Vorschau neu gezeichnet.',
  wouldRedraw: (count) => `Die Vorschau für ${versions(count)} würde neu gezeichnet.`,
};
