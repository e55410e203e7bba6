import { setFlagsFromString } from 'node:v8';
import type { Ingested } from '../../checkin/ingest/contract.ts';
import { ingest } from '../../checkin/ingest/ingest.ts';
import type { Totals } from '../../messages/en/ingest.ts';
import { text } from '../../messages/text.ts';
import { groupBy } from '../../repo/group-by.ts';
import { parseMetadata } from '../../repo/records/annotations.ts';
import { defineCommand } from '../command.ts';
import { columns, styled } from '../output/terminal.ts';
import { KEYWORDS, METADATA } from '../shared/label-options.ts';
import { PREVIEW_OPTIONS, previewChoices, URI } from '../shared/options.ts';

const { 'preview-file': _, ...DRAWING_OPTIONS } = PREVIEW_OPTIONS;

export default defineCommand({
  options: {
    uri: URI,
    keywords: KEYWORDS,
    metadata: METADATA,
    'dry-run': { type: 'switch' },
    'save-plan': { type: 'value', placeholder: 'FILE' },
    plan: { type: 'value', placeholder: 'FILE' },
    encoding: { type: 'value', placeholder: 'NAME' },
    preview: { type: 'value', choices: ['now', 'queue', 'none'] },
    ...DRAWING_OPTIONS,
  },
  words: Number.POSITIVE_INFINITY,
  help: () => text.ingest.help,
  async run(args, session) {
    // V8 lets garbage grow to three times what is live, which doubles the memory that a large plan takes.
    setFlagsFromString('--heap-growing-percent=50');
    const result = await ingest(session.workspace, {
      ...session,
      paths: args.words,
      uri: args.uri,
      keywords: args.keywords,
      metadata: parseMetadata(args.metadata),
      dryRun: args['dry-run'],
      savePlan: args['save-plan'],
      plan: args.plan,
      encoding: args.encoding,
      preview: args.preview,
      previewSettings: previewChoices({ ...args, 'preview-file': undefined }),
    });
    const { failures, warnings } = result;
    const closing = args['save-plan'] === undefined ? [] : [text.ingest.plan.saved(args['save-plan'])];
    return {
      json: result,
      lines: () => [...linesOf(result), ...closing],
      warnings: [...warnings, ...failures.map(({ source, error }) => text.ingest.failed(source, error))],
      failed: failures.length > 0,
    };
  },
});

function linesOf(result: Ingested): string[] {
  const words = text.ingest;
  const assets = result.assets.flatMap(({ status, uri, version, source, files, license }) => {
    if (status === 'unchanged') return [];
    const detail = status === 'duplicate' ? source : words.contents(files.length, license);
    return [
      [
        status === 'new' && result.dryRun ? words.wouldStore : words.status[status],
        `${uri}@${version}`,
        styled('dim', detail),
      ],
    ];
  });
  const skipped = groupBy(result.skipped, ({ reason }) => reason).map((alike) =>
    words.skipped(
      alike.reduce((sum, { files }) => sum + files, 0),
      words.reasons[alike[0].reason],
      alike[0].source,
      alike.length > 1,
    ),
  );
  return [
    ...columns(assets),
    ...skipped,
    styled('bold', words.total(totalsOf(result))),
    words.files(result.files, result.dryRun),
  ];
}

function totalsOf({ assets, failures, dryRun }: Ingested): Totals {
  const having = (status: string): Ingested['assets'] => assets.filter((asset) => asset.status === status);
  return {
    assets: new Set(having('new').map(({ uri }) => uri)).size,
    versions: having('new').length,
    unchanged: having('unchanged').length,
    duplicates: having('duplicate').length,
    failed: failures.length,
    dryRun,
  };
}
