import { dirname, resolve } from 'node:path';
import { type Difference, diffPicture, diffVersions } from '../../checkin/diff.ts';
import { diffWorkingCopy, type LocalDifference } from '../../checkin/working-copy/diff-working-copy.ts';
import { rootAround } from '../../checkin/working-copy/working-copy.ts';
import { makeFolder, saveAtomically } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type AssetVersion, listVersions, versionName } from '../../repo/asset.ts';
import { refuseInRepository } from '../../repo/copying/copy-out.ts';
import { locateVersion } from '../../repo/locate.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { defineCommand, type Session } from '../command.ts';
import { changeRows, describeChange, fileChangeRows } from '../output/change-lines.ts';
import { columns, styled } from '../output/terminal.ts';
import { nameOf } from '../output/use-lines.ts';
import { URIS } from '../shared/options.ts';

const PICTURE = /\.png$/i;

export default defineCommand({
  options: { uri: URIS, image: { type: 'switch' }, output: { type: 'value', short: 'o', placeholder: 'FILE' } },
  words: 3,
  help: () => text.history.diff.help,
  async run(args, session) {
    // People write `--image out.png` too.
    const named =
      args.image && args.output === undefined ? args.words.findLast((word) => PICTURE.test(word)) : undefined;
    const uris = [...args.uri, ...args.words.filter((word) => word !== named)];
    if (uris.length === 0 && rootAround(session.workspace, ['.']) !== undefined) {
      if (args.image || args.output !== undefined) throw new SqError('usage', text.checkout.noPicture);
      const changes = await diffWorkingCopy(session.workspace, session);
      return { json: { ...changes, image: null }, lines: () => linesOf(changes) };
    }
    const [from, to] = await locatePair(session.workspace, uris);
    const result = await diffVersions(session.workspace, from, to, session);
    const isWanted = args.image || args.output !== undefined;
    const { image = null, warnings = [] } = isWanted ? await savePicture(session, from, to, args.output ?? named) : {};
    return {
      json: { ...result, image },
      lines: () => [...linesOf(result), ...(image ? [text.history.diff.saved(image)] : [])],
      warnings,
    };
  },
});

/** One version is compared with the one before it. */
async function locatePair(workspace: Workspace, uris: readonly string[]): Promise<[AssetVersion, AssetVersion]> {
  if (uris.length > 2) throw new SqError('usage', text.cli.surplusWord(uris[2]));
  const first = await locateVersion(workspace, uris[0]);
  if (uris.length === 2) return [first, await locateVersion(workspace, uris[1])];
  const version = listVersions(first.asset).findLast((other) => other < first.version);
  if (version === undefined)
    throw new SqError('not-found', text.history.diff.nothingBefore(first.asset.uri, first.version));
  return [{ asset: first.asset, version }, first];
}

async function savePicture(
  session: Session,
  from: AssetVersion,
  to: AssetVersion,
  output?: string,
): Promise<{ image: string; warnings: string[] }> {
  const path = resolve(output ?? `${to.asset.name}_${versionName(from.version)}_${versionName(to.version)}.png`);
  if (!PICTURE.test(path)) throw new SqError('usage', text.history.diff.notPng(path));
  refuseInRepository(path);
  const { png, warnings } = await diffPicture(session.workspace, from, to, session);
  makeFolder(dirname(path));
  saveAtomically(path, png);
  return { image: path, warnings };
}

function linesOf(result: Difference | LocalDifference): string[] {
  const [from, to] = [result.from, result.to].map(({ uri, version }) =>
    styled('bold', version === null ? text.checkout.thisCopy : nameOf({ uri, version })),
  );
  if (result.identical) return [text.history.diff.same(from, to)];
  const { labels } = text.cli;
  const fieldLabels: Record<string, string> = { ...labels, kind: text.history.diff.kind };
  const { added, removed } = result.keywords;
  const keywords = [...added.map((word) => `+${word}`), ...removed.map((word) => `-${word}`)].join(', ');
  const rows = [
    ...fileChangeRows(result),
    ...result.fields.map((change) => [styled('dim', fieldLabels[change.name]), describeChange(change)]),
    ...changeRows(labels.uses, result.references),
    ...changeRows(labels.facts, result.facts),
    ...(keywords ? [[styled('dim', labels.keywords), keywords]] : []),
    ...changeRows(labels.metadata, result.metadata),
  ];
  return [`${from} -> ${to}`, ...columns(rows, '  ')];
}
