import type { Arguments, Options } from '../command.ts';
import { required, URIS } from './options.ts';

export const PIN_OPTIONS = {
  uri: URIS,
  pin: { type: 'value', short: 'p', aliases: ['pin-name'], placeholder: 'NAME' },
} as const satisfies Options;

/** The pin is given with `-p` or as the first word. The other words are URIs. */
export function splitPin({ pin, uri, words }: Arguments<typeof PIN_OPTIONS>): {
  pin: string;
  uri: string[];
  words: string[];
} {
  return { pin: required(pin ?? words[0], '-p NAME'), uri, words: pin === undefined ? words.slice(1) : words };
}
