import { english, german } from '#catalogues';
import type { english as everyMessage } from './en/index.ts';

/** Every sentence shown to a user. A translation has this type, so a missing or misshapen message does not compile. */
export type Catalogue = typeof everyMessage;

export type Language = 'en' | 'de';

const catalogues: Record<Language, Catalogue> = { en: english, de: german };

export let language: Language = 'en';

/** The messages in the current language. Read it where the message is needed, never at import time. */
export let text: Catalogue = english;

export function setLanguage(chosen: Language): void {
  language = chosen;
  text = catalogues[chosen];
}

/** Understands codes, locales and names: `de`, `de_AT.UTF-8`, `German`, `deutsch`. */
export function findLanguage(name: string): Language | undefined {
  if (/^(de([-_.@].*)?|german|deutsch)$/i.test(name)) return 'de';
  if (/^(en([-_.@].*)?|english|englisch)$/i.test(name)) return 'en';
  return undefined;
}
