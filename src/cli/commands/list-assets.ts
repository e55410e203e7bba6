import { text } from '../../messages/text.ts';
import { listAssets } from '../../repo/search/list-assets.ts';
import { defineCommand } from '../command.ts';
import { columns } from '../output/terminal.ts';
import { fieldReaders } from '../results/fields.ts';
import { EXPORT_OPTIONS, exportAssets } from '../results/output.ts';
import { KEYWORDS } from '../shared/label-options.ts';
import { URIS } from '../shared/options.ts';

export default defineCommand({
  options: {
    uri: URIS,
    keywords: KEYWORDS,
    'all-keywords': { type: 'switch', short: 'a' },
    'metadata-keys': { type: 'list', short: 'm', placeholder: 'KEY' },
    metadata: { type: 'list', short: 'M', placeholder: 'TEST' },
    'all-metadata': { type: 'switch', short: 'A' },
    fields: { type: 'value', short: 'f', placeholder: 'LETTERS' },
    ...EXPORT_OPTIONS,
  },
  words: Number.POSITIVE_INFINITY,
  help: () => text.search.help.listAssets,
  async run(args, session) {
    const readers = fieldReaders(args.fields, session.workspace.config.defaultFields);
    const assets = await listAssets(session.workspace, {
      ...session,
      uris: [...args.uri, ...args.words],
      keywords: args.keywords,
      allKeywords: args['all-keywords'],
      metadataKeys: args['metadata-keys'],
      metadataTests: args.metadata,
      allMetadata: args['all-metadata'],
    });
    return {
      json: assets,
      lines: () => columns(assets.map((asset) => readers.map((read) => read(asset)))),
      ...(await exportAssets(assets, args, session)),
    };
  },
});
