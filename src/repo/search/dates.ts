// Dates that name their month, as people and spreadsheets write them in English and German.

const MONTHS = `january januar janner|february februar|march marz maerz mrz|april|may mai|june juni|july juli|august|
  september|october oktober|november|december dezember`
  .split('|')
  .map((names) => names.trim().split(' '));

const WEEKDAY = /^(?:mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]*\.?,?\s+(?:de[nr] |the )?/;
const TIME = /,?\s+(?:at |um )?(\d\d?):(\d\d)(:\d\d)?\s*(am|pm|uhr)?$/;
const LONGEST = 60;
/** Spreadsheets read a year of two digits below this as one of our century. */
const CENTURY_PIVOT = 30;

/**
 * `3 may 2026`, `may 3rd, 2026`, `3. mai 2026` and `03-may-26` as `2026-05-03`, and `may 2026` as `2026-05`, which sort
 * as text. A time of day follows after a space. `folded` is in lower case and without accents.
 */
export function isoDate(folded: string): string | undefined {
  if (folded.length > LONGEST || !/\d\d/.test(folded) || !/[a-z]{3}/.test(folded)) return undefined;
  const time = TIME.exec(folded);
  const written = folded.slice(0, time?.index).replace(WEEKDAY, '');
  const parts = written.replace(/(?<=\d)(st|nd|rd|th)\b( of\b)?/, '').match(/\d+|[^\d\s.,/-]+/g) ?? [];
  const month = parts.map(monthNamed).find(Boolean);
  const numbers = parts.filter((part) => /^\d+$/.test(part));
  if (!month || numbers.length !== parts.length - 1 || numbers.length > 2) return undefined;
  if (numbers.length === 1) return /^\d{4}$/.test(numbers[0]) ? `${numbers[0]}-${twoDigits(month)}` : undefined;

  const [day, digits] = numbers[0].length === 4 ? numbers.toReversed() : numbers;
  const year = Number(digits) + (digits.length > 2 ? 0 : Number(digits) < CENTURY_PIVOT ? 2000 : 1900);
  const isDay = day.length <= 2 && new Date(Date.UTC(year, month - 1, Number(day))).getUTCMonth() === month - 1;
  if (!isDay || ![2, 4].includes(digits.length)) return undefined;
  const date = `${year}-${twoDigits(month)}-${twoDigits(Number(day))}`;
  if (!time) return date;
  const [, hour, minute, second = '', half] = time;
  const hours = half === 'am' || half === 'pm' ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0) : Number(hour);
  return `${date} ${twoDigits(hours)}:${minute}${second}`;
}

/** Whether this has a month's name and numbers, and nothing else: a date, or what was meant to be one. */
export function looksLikeDate(folded: string): boolean {
  const words = folded.match(/[a-z]+/g) ?? [];
  return /\d/.test(folded) && words.length === 1 && monthNamed(words[0]) > 0;
}

/** From 1 to 12, or 0. Three letters or more of its name will do. */
const monthNamed = (word: string): number =>
  word.length < 3 ? 0 : 1 + MONTHS.findIndex((names) => names.some((name) => name.startsWith(word)));

const twoDigits = (number: number): string => String(number).padStart(2, '0');
