// The options that give an asset or a version its keywords, metadata and notes.
import type { Option } from '../command.ts';

export const KEYWORDS = {
  type: 'list',
  short: 'k',
  aliases: ['keyword'],
  placeholder: 'WORD',
} as const satisfies Option;
export const METADATA = { type: 'list', short: 'M', placeholder: 'KEY=VALUE' } as const satisfies Option;
export const NOTES = { type: 'value', short: 'n', aliases: ['note'], placeholder: 'TEXT' } as const satisfies Option;
