// Callers in plain JavaScript have no compiler to stop them, and `keywords: 'wood'` must not become four keywords.
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import type { PublishOptions } from './options.ts';

const PREVIEW_CHOICES = ['now', 'queue', 'none'];

export function checkText(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '' && !value.includes('\0')) return value;
  throw new SqError('usage', text.integrations.library.textWanted(name));
}

export function checkTexts(name: string, values: unknown, least = 0): string[] {
  if (!Array.isArray(values)) throw new SqError('usage', text.integrations.library.listWanted(name));
  return Array.from({ length: Math.max(least, values.length) }, (_, at) => checkText(`${name}[${at}]`, values[at]));
}

export function checkPublishOptions({
  uri,
  notes,
  keywords = [],
  pins = [],
  metadata = {},
  preview = 'now',
}: PublishOptions): void {
  if (uri !== undefined) checkText('uri', uri);
  if (notes) checkText('notes', notes);
  checkTexts('keywords', keywords);
  checkTexts('pins', pins);
  for (const [key, value] of Object.entries(metadata)) if (value !== '') checkText(`metadata.${key}`, value);
  if (!PREVIEW_CHOICES.includes(preview))
    throw new SqError('usage', text.cli.badChoice('preview', preview, PREVIEW_CHOICES));
}
