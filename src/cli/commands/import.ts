import { importLibrary } from '../../checkin/import-library.ts';
import { text } from '../../messages/text.ts';
import { parseMetadata } from '../../repo/records/annotations.ts';
import { defineCommand } from '../command.ts';
import { columns } from '../output/terminal.ts';
import { KEYWORDS, METADATA } from '../shared/label-options.ts';
import { required, URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: {
    uri: URI,
    keywords: KEYWORDS,
    metadata: METADATA,
    'dry-run': { type: 'switch' },
    preview: { type: 'value', choices: ['now', 'none'] },
  },
  words: 2,
  help: () => text.housekeeping.import.help,
  async run(args, session) {
    const words = text.housekeeping.import;
    const result = await importLibrary(session.workspace, {
      ...session,
      directory: required(args.words.shift(), 'DIR'),
      uri: uriOf(args),
      keywords: args.keywords,
      metadata: parseMetadata(args.metadata),
      dryRun: args['dry-run'],
      preview: args.preview,
    });
    const { assets, failures, dryRun } = result;
    const rows = assets.map(({ uri, version, unchanged }) => [
      unchanged ? words.unchanged : dryRun ? words.wouldImport : words.imported,
      `${uri}@${version}`,
    ]);
    const unchanged = assets.filter((asset) => asset.unchanged).length;
    return {
      json: result,
      lines: () => [
        ...columns(rows),
        words.total({ stored: assets.length - unchanged, unchanged, failed: failures.length, dryRun }),
      ],
      warnings: [...result.warnings, ...failures.map(({ source, error }) => words.failed(source, error))],
      failed: failures.length > 0,
    };
  },
});
