import { type Published, publish } from '../../checkin/publish/publish.ts';
import { rootAround } from '../../checkin/working-copy/working-copy.ts';
import { exists } from '../../fileio/index.ts';
import { text } from '../../messages/text.ts';
import { parseMetadata } from '../../repo/records/annotations.ts';
import { defineCommand } from '../command.ts';
import { listFiles } from '../output/file-list.ts';
import { previewRows } from '../output/preview-rows.ts';
import { columns, styled } from '../output/terminal.ts';
import { useOf } from '../output/use-lines.ts';
import { PREVIEW_OPTIONS, previewChoices, required, URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: {
    uri: URI,
    paths: { type: 'list', short: 'p', aliases: ['path'], placeholder: 'PATH' },
    keywords: { type: 'list', short: 'k', aliases: ['keyword'], placeholder: 'WORD' },
    metadata: { type: 'list', short: 'M', placeholder: 'KEY=VALUE' },
    notes: { type: 'value', short: 'n', aliases: ['note'], placeholder: 'TEXT' },
    pin: { type: 'value', placeholder: 'NAME' },
    'clean-publish': { type: 'switch', short: 'C' },
    'if-changed': { type: 'switch' },
    gather: { type: 'switch' },
    strict: { type: 'switch' },
    force: { type: 'switch' },
    'dry-run': { type: 'switch' },
    'verified-copy': { type: 'switch', short: 'V' },
    'link-in-place': { type: 'switch', short: 'L' },
    preview: { type: 'value', choices: ['now', 'queue', 'none'] },
    ...PREVIEW_OPTIONS,
  },
  words: Number.POSITIVE_INFINITY,
  help: () => text.commands.publish.help,
  async run(args, session) {
    const uris = args.words.filter(isUri);
    const paths = [...args.words.filter((word) => !uris.includes(word)), ...args.paths];
    const result = await publish(session.workspace, {
      ...session,
      paths: paths.length > 0 ? paths : [required(rootAround(session.workspace, ['.']), 'PATH')],
      uri: uriOf({ uri: args.uri, words: uris }),
      keywords: args.keywords,
      metadata: parseMetadata(args.metadata),
      notes: args.notes,
      pins: args.pin === undefined ? [] : [args.pin],
      clean: args['clean-publish'],
      ifChanged: args['if-changed'],
      gather: args.gather,
      strict: args.strict,
      force: args.force,
      dryRun: args['dry-run'],
      verifiedCopy: args['verified-copy'],
      linkInPlace: args['link-in-place'],
      preview: args.preview,
      previewSettings: previewChoices(args),
    });
    return { json: result, lines: () => linesOf(result), warnings: result.warnings };
  },
});

function isUri(word: string): boolean {
  return /^[^/\\]{2,}:(\/|$)/.test(word) && !exists(word);
}

function linesOf(result: Published): string[] {
  const words = text.commands.publish;
  const headline = result.unchanged ? words.unchanged : result.dryRun ? words.wouldPublish : words.published;
  const rows = [
    [text.cli.labels.files, words.contents(result)],
    ...(result.pins.length > 0 ? [[text.cli.labels.pins, result.pins.join(', ')]] : []),
    ...[...new Set(result.references.map(useOf))].map((use) => [text.cli.labels.uses, use]),
    ...listFiles(result.gathered.map(({ source }) => source)).map(({ label }) => [text.references.gathered, label]),
    ...(result.dryRun ? [] : [[text.cli.labels.folder, result.path]]),
    ...previewRows(result.preview),
    ...(result.preview.job ? [[text.farm.previewLabel, text.farm.queued(result.preview.job)]] : []),
  ];
  return [headline(styled('bold', result.uri), result.version), ...columns(rows, '  ')];
}
