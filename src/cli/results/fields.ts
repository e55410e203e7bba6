// The letters of Squirrel's `list-assets -f`.
import { basename, dirname } from 'node:path';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { assetAt, versionName } from '../../repo/asset.ts';
import { readThumbnails } from '../../repo/records/preview-record.ts';
import type { FoundAsset } from '../../repo/search/found-asset.ts';

type FieldReader = (asset: FoundAsset) => string;

const DEFAULT_FIELDS = 'npuV';

const pairs = (values: object): string =>
  Object.entries(values)
    .map((pair) => pair.join('='))
    .join(', ');

const FIELDS = new Map<string, FieldReader>([
  ['n', ({ name }) => name],
  ['p', ({ path }) => path],
  ['u', ({ uri }) => uri],
  ['U', ({ uri, name }) => uri.slice(uri.indexOf(':/') + 1, -name.length - 1)],
  ['k', ({ keywords }) => keywords.join(', ')],
  ['m', ({ metadata }) => pairs(metadata)],
  ['N', ({ notes }) => notes.replaceAll('\n', ' ')],
  ['t', ({ path, latest }) => framesIn(path, latest).join(', ')],
  ['O', ({ poster }) => poster ?? ''],
  ['v', ({ versions }) => versions.map(versionName).join(', ')],
  ['V', ({ latest }) => versionName(latest)],
  ['P', ({ pins }) => pairs(pins)],
]);

/** In the order of the letters that were typed, or else of those in the config file. */
export function fieldReaders(typed: string | undefined, configured: string | undefined): FieldReader[] {
  return Array.from(typed || configured || DEFAULT_FIELDS, (letter) => {
    const reader = FIELDS.get(letter);
    if (!reader)
      throw new SqError(
        'usage',
        text.search.unknownField(letter, typed ? '-f' : 'default_fields', [...FIELDS.keys()].join('')),
      );
    return reader;
  });
}

/** The cache knows only the poster, so the frames are looked up on the disk. */
function framesIn(folder: string, version: number): string[] {
  return readThumbnails(assetAt({ name: '', root: dirname(folder) }, basename(folder)), version).frames;
}
