import { web as german } from '../messages/de/web.ts';
import { web as english } from '../messages/en/web.ts';
import { language } from './preferences.ts';

/** The UI's text in the current language. Read it while drawing, never at import time. */
export let text = english;

let numbers: Intl.NumberFormat;
let ages: Intl.RelativeTimeFormat;
let times: Intl.DateTimeFormat;

language.watch((code) => {
  text = { en: english, de: german }[code];
  const locale = navigator.languages.find((tag) => tag.split('-')[0] === code) ?? code;
  const locales = isLocale(locale) ? locale : code;
  numbers = new Intl.NumberFormat(locales, { maximumFractionDigits: 3 });
  ages = new Intl.RelativeTimeFormat(locales, { numeric: 'auto' });
  times = new Intl.DateTimeFormat(locales, { dateStyle: 'medium', timeStyle: 'short' });
});

const AGE_UNITS = { year: 31_557_600, month: 2_629_800, week: 604_800, day: 86_400, hour: 3_600, minute: 60 };
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

/** The translation of a name that the server chose, or else the name. */
export const named = (names: Record<string, string>, name: string): string =>
  Object.hasOwn(names, name) ? names[name] : name;

export const formatNumber = (value: number): string => numbers.format(value);

export function formatBytes(bytes: number): string {
  const power = Math.min(BYTE_UNITS.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${formatNumber(Number((bytes / 1000 ** power).toFixed(1)))} ${BYTE_UNITS[power]}`;
}

export const formatTime = (iso: string): string => (Number.isNaN(Date.parse(iso)) ? iso : times.format(new Date(iso)));

/** "3 days ago". */
export function formatAge(iso: string): string {
  const seconds = (Date.now() - Date.parse(iso)) / 1000;
  const [unit, length] = Object.entries(AGE_UNITS).find(([, each]) => seconds >= each) ?? [];
  if (Number.isNaN(seconds)) return iso;
  return length ? ages.format(-Math.floor(seconds / length), unit as keyof typeof AGE_UNITS) : ages.format(0, 'second');
}

/** A browser on Linux may report a tag such as `en-US@posix`. */
function isLocale(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    return false;
  }
}
