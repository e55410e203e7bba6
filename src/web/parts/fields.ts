import { text } from '../text.ts';

/** Stops a form from being sent, and gives a way to read its fields. */
export function submitted(event: Event): (name: string) => string {
  event.preventDefault();
  const data = new FormData(event.currentTarget as HTMLFormElement);
  return (name) => String(data.get(name) ?? '').trim();
}

export const commaSeparated = (list: string): string[] =>
  list
    .split(',')
    .map((word) => word.trim())
    .filter(Boolean);

/** `artist=ana, place=Paris, France`. A comma ends a value only if another key follows it. */
export function keyValuePairs(list: string): Record<string, string> {
  const pairs = list.split(/,(?=[^,=]*=)|,\s*$/).filter((pair) => pair.trim() !== '');
  return Object.fromEntries(
    pairs.map((pair) => {
      const [key, ...value] = pair.split('=');
      if (value.length === 0) throw new Error(text.notAPair(pair.trim()));
      return [key.trim(), value.join('=').trim()];
    }),
  );
}
