import { previewMissing, previewOne } from '../../checkin/previews/render-again.ts';
import { text } from '../../messages/text.ts';
import { locateScopes, locateVersion } from '../../repo/locate.ts';
import { defineCommand, type Output } from '../command.ts';
import { previewRows } from '../preview-rows.ts';
import { PREVIEW_OPTIONS, previewChoices, URI, uriOf, VERSION } from '../shared-options.ts';
import { columns, styled } from '../terminal.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION, missing: { type: 'switch' }, ...PREVIEW_OPTIONS },
  words: 1,
  help: () => text.commands.preview.help,
  async run(args, session) {
    const { workspace } = session;
    const options = { ...session, ...previewChoices(args) };
    if (args.missing)
      return missingOutput(await previewMissing(workspace, await locateScopes(workspace, uriOf(args)), options));
    const result = await previewOne(workspace, await locateVersion(workspace, uriOf(args), args.version), options);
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
