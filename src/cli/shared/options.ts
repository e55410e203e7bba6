// Options that many commands take, and how their values are read.
import type { PreviewChoices } from '../../checkin/previews/settings.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Arguments, Option, Options } from '../command.ts';

export const URI = { type: 'value', short: 'u', placeholder: 'URI' } as const satisfies Option;
export const URIS = { type: 'list', short: 'u', aliases: ['uris'], placeholder: 'URI' } as const satisfies Option;
export const VERSION = { type: 'value', short: 'v', placeholder: 'N' } as const satisfies Option;
export const PREFER = { type: 'value', choices: ['mine', 'theirs'] } as const satisfies Option;

export const PREVIEW_OPTIONS = {
  size: { type: 'number', placeholder: 'PIXELS' },
  frames: { type: 'number', placeholder: 'N' },
  quality: { type: 'value', choices: ['draft', 'standard', 'high', 'final'] },
  background: { type: 'value', placeholder: 'COLOUR' },
  up: { type: 'value', placeholder: 'AXIS' },
  view: { type: 'value', placeholder: 'VIEW' },
  'preview-file': { type: 'value', placeholder: 'PATH' },
  remember: { type: 'switch' },
} as const satisfies Options;

export function previewChoices(args: Arguments<typeof PREVIEW_OPTIONS>): PreviewChoices {
  const { size, frames, quality, background, up, view, remember } = args;
  return { size, frames, quality, background, up, view, remember, file: args['preview-file'] };
}

/** The URI given with `-u` or as a word, if any. */
export function uriOf({ uri, words }: { uri?: string; words: readonly string[] }): string | undefined {
  if (uri !== undefined && words.length > 0) throw new SqError('usage', text.cli.surplusWord(words[0]));
  return uri ?? words[0];
}

/** The URIs given with `-u` and as words. With none, one `undefined`: the asset of this folder. */
export function urisOf({ uri, words }: { uri: readonly string[]; words: readonly string[] }): (string | undefined)[] {
  return uri.length + words.length > 0 ? [...uri, ...words] : [undefined];
}

/** `what` is how the user would type the missing thing, such as `-k WORD`. */
export function required<T>(value: T | undefined, what: string): T {
  if (value === undefined || (Array.isArray(value) && value.length === 0)) {
    throw new SqError('usage', text.cli.argumentMissing(what));
  }
  return value;
}
