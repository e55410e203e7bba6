import { quoted } from '../wording.ts';

const MOST_NAMED = 10;

export const named = (paths: string[]): string =>
  paths.slice(0, MOST_NAMED).map(quoted).join(', ') +
  (paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : '');
