// Callers in plain JavaScript have no compiler to stop them, and `keywords: 'wood'` must not become four keywords.
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import type { PublishOptions } from './options.ts';

const PREFERENCES = ['mine', 'theirs'];
const PREVIEW_CHOICES = ['now', 'queue', 'none'];
/** The options that the command and the Python client spell a little differently. */
const OFTEN_MISSPELLED: (keyof PublishOptions)[] = ['keywords', 'notes', 'pins', 'ifChanged', 'dryRun'];

export function checkText(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '' && !value.includes('\0')) return value;
  throw new SqError('usage', text.integrations.library.textWanted(name));
}

export function checkTexts(name: string, values: unknown, least = 0): string[] {
  if (!Array.isArray(values)) throw new SqError('usage', text.integrations.library.listWanted(name));
  return Array.from({ length: Math.max(least, values.length) }, (_, at) => checkText(`${name}[${at}]`, values[at]));
}

export function checkPublishOptions(options: PublishOptions): void {
  const { uri, notes, keywords = [], pins = [], metadata = {}, preview = 'now' } = options;
  refuseMisspelled(options);
  if (uri !== undefined) checkText('uri', uri);
  if (notes) checkText('notes', notes);
  checkTexts('keywords', keywords);
  checkTexts('pins', pins);
  if (typeof metadata !== 'object' || metadata === null || Symbol.iterator in metadata) {
    throw new SqError('usage', text.integrations.library.objectWanted('metadata'));
  }
  for (const [key, value] of Object.entries(metadata)) if (value !== '') checkText(`metadata.${key}`, value);
  if (!PREVIEW_CHOICES.includes(preview))
    throw new SqError('usage', text.cli.badChoice('preview', preview, PREVIEW_CHOICES));
}

export function checkPreference(prefer = 'mine'): void {
  if (!PREFERENCES.includes(prefer)) throw new SqError('usage', text.cli.badChoice('prefer', prefer, PREFERENCES));
}

/** Unknown options are passed over, but `dry_run: true` must not make a real version, nor `pin` go unset in silence. */
function refuseMisspelled(options: PublishOptions): void {
  const plain = (name: string): string => name.toLowerCase().replace(/[-_]|s$/g, '');
  for (const given of Object.keys(options)) {
    const meant = OFTEN_MISSPELLED.find((name) => plain(name) === plain(given));
    if (meant && !(meant in options)) throw new SqError('usage', text.cli.unknownOption(given, meant));
  }
}
