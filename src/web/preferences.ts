import { Store } from './store.ts';

const THEMES = ['system', 'light', 'dark'] as const;
export const LANGUAGES = { en: 'English', de: 'Deutsch' };
export const POSTER_WIDTHS = ['110', '150', '200', '270', '360'] as const;

export type Language = keyof typeof LANGUAGES;

const known = Object.keys(LANGUAGES) as Language[];
const spoken = navigator.languages.flatMap((tag) => known.filter((code) => tag.split('-')[0] === code));

export const theme = remembered('theme', THEMES, 'system');
export const language = remembered('language', known, spoken[0] ?? 'en');
export const posterWidth = remembered('poster-width', POSTER_WIDTHS, '200');

theme.watch((chosen) => document.documentElement.setAttribute('data-theme', chosen));
language.watch((chosen) => document.documentElement.setAttribute('lang', chosen));

/** A browser that forbids storage just forgets. */
function remembered<T extends string>(key: string, choices: readonly T[], usual: T): Store<T> {
  const store = new Store(usual);
  try {
    store.set(choices.find((choice) => choice === localStorage.getItem(key)) ?? usual);
    store.watch((value) => (value === usual ? localStorage.removeItem(key) : localStorage.setItem(key, value)));
  } catch {
    // The usual value stands.
  }
  return store;
}
