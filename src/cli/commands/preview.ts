import { findOutdated, redrawOutdated } from '../../checkin/previews/outdated.ts';
import { previewMissing, previewOne } from '../../checkin/previews/render-again.ts';
import type { PreviewChoices } from '../../checkin/previews/settings.ts';
import { type ShownFiles, shownFiles } from '../../checkin/shown-files.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { locateScopes, locateVersion, type Scope } from '../../repo/locate.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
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
    outdated: { type: 'switch' },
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
    if (args.outdated && (args.missing || args.version))
      throw new SqError('usage', text.filters.notTaken(args.missing ? '--missing' : '--version', '--outdated'));
    if (args.missing && args['dry-run']) throw new SqError('usage', text.filters.notTaken('--dry-run', '--missing'));
    if (args.outdated) return outdatedOutput(workspace, await locateScopes(workspace, uriOf(args)), args, options);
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

async function outdatedOutput(
  workspace: Workspace,
  scopes: Scope[],
  args: { 'dry-run'?: boolean },
  options: PreviewChoices & Task,
): Promise<Output> {
  if (!args['dry-run']) return missingOutput(await redrawOutdated(workspace, scopes, options), text.posters.redrawn);
  const found = findOutdated(scopes).map(({ asset, version }) => ({ uri: asset.uri, version }));
  const lines = (): string[] => found.map(({ uri, version }) => `${uri}@${version}`);
  return { json: found, lines: () => [...lines(), text.posters.wouldRedraw(found.length)] };
}

function missingOutput(
  { previews, failures }: Awaited<ReturnType<typeof previewMissing>>,
  summary = text.commands.preview.filled,
): Output {
  const words = text.commands.preview;
  const warnings = previews.flatMap(({ uri, version, warnings }) =>
    warnings.map((warning) => `${uri}@${version}: ${warning}`),
  );
  return {
    json: previews,
    lines: () => [...previews.map(({ uri, version }) => words.rendered(uri, version)), summary(previews.length)],
    warnings: [...warnings, ...failures],
    failed: failures.length > 0,
  };
}
