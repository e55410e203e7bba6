import { counted } from '../wording.ts';

const versions = (count: number): string => counted(count, 'version', 'versions');

export const posters = {
  viewNeedsModel: 'The view is remembered, but it applies only to models, and this version does not show one.',
  viewSeesNothing:
    'The remembered view sees nothing of this version, so the usual one is used. Set another with --view.',
  noRoom: (path: string) => `${path} has no floor and walls to cut away, so it is shown from outside.`,
  tooManyWaiting: (most: number) => `${most} posters are waiting to be drawn already. Try again in a moment.`,
  keptOld: (reason: string) => `It can no longer be drawn, so it keeps its pictures. ${reason}`,
  redrawn: (count: number) => (count > 0 ? `Redrew the previews of ${versions(count)}.` : 'No previews were redrawn.'),
  wouldRedraw: (count: number) => `Would redraw the previews of ${versions(count)}.`,
};
