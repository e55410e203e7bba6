import { previewMissing, previewOne } from '../../checkin/previews/render-again.ts';
import { type ShownFiles, shownFiles } from '../../checkin/shown-files.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { locateScopes, locateVersion } from '../../repo/locate.ts';
import { defineCommand, type Output } from '../command.ts';
import { listFiles } from '../output/file-list.ts';
import { previewRows } from '../output/preview-rows.ts';
import { columns, styled } from '../output/terminal.ts';
import { PREVIEW_OPTIONS, previewChoices, URI, uriOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: {
    uri: URI,
    version: VERSION,
    missing: { type: 'switch' },
    'dry-run': { type: 'switch' },
    ...PREVIEW_OPTIONS,
  },
  words: 1,
  help() {
    const { help } = text.commands.preview;
    return { ...help, options: { ...help.options, 'dry-run': text.annotations.shownFiles.option } };
  },
  async run(args, session) {
    const { workspace } = session;
    const options = { ...session, ...previewChoices(args) };
    if (args.missing && args['dry-run']) throw new SqError('usage', text.filters.notTaken('--dry-run', '--missing'));
    if (args.missing)
      return missingOutput(await previewMissing(workspace, await locateScopes(workspace, uriOf(args)), options));
    const target = await locateVersion(workspace, uriOf(args), args.version);
    if (args['dry-run']) return dryRunOutput(await shownFiles(workspace, target, options.file));
    const result = await previewOne(workspace, target, options);
    return {
      json: result,
      lines: () => [
        text.commands.preview.rendered(styled('bold', result.uri), result.version),
        ...columns(previewRows(result.preview), '  '),
      ],
      warnings: result.warnings,
    };
  },
});

function dryRunOutput(shown: ShownFiles): Output {
  const headline = text.annotations.shownFiles.headline(styled('bold', shown.uri), shown.version);
  return { json: shown, lines: () => [headline, ...listFiles(shown.files).map(({ label }) => `  ${label}`)] };
}

function missingOutput({ previews, failures }: Awaited<ReturnType<typeof previewMissing>>): Output {
  const words = text.commands.preview;
  const warnings = previews.flatMap(({ uri, version, warnings }) =>
    warnings.map((warning) => `${uri}@${version}: ${warning}`),
  );
  return {
    json: previews,
    lines: () => [...previews.map(({ uri, version }) => words.rendered(uri, version)), words.filled(previews.length)],
    warnings: [...warnings, ...failures],
    failed: failures.length > 0,
  };
}
