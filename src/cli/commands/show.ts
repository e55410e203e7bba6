import { text } from '../../messages/text.ts';
import { formatBytes, formatTime } from '../../messages/wording.ts';
import { versionName } from '../../repo/asset.ts';
import { type AssetDetails, describeAsset } from '../../repo/details.ts';
import { locateVersion } from '../../repo/locate.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { defineCommand } from '../command.ts';
import { listFiles } from '../output/file-list.ts';
import { previewRows } from '../output/preview-rows.ts';
import { columns, styled } from '../output/terminal.ts';
import { URI, uriOf, VERSION } from '../shared/options.ts';

/** How many files and versions are listed without `--all`. */
const SHOWN = { files: 30, versions: 10 };

export default defineCommand({
  options: { uri: URI, version: VERSION, all: { type: 'switch', short: 'a' } },
  words: 1,
  help: () => text.commands.show.help,
  async run(args, { workspace }) {
    const details = describeAsset(await locateVersion(workspace, uriOf(args), args.version));
    const uses = await currentUses(workspace, details);
    const words = text.commands.show;
    return {
      json: details,
      lines: () => [
        words.headline(styled('bold', details.uri), details.kind, details.version, details.latest),
        ...columns(factRows(details, uses), '  '),
        '',
        styled('bold', words.files(details.files.length, details.bytes)),
        ...shortened(fileRows(details), args.all ? undefined : SHOWN.files),
        '',
        styled('bold', words.versions),
        ...shortened(versionRows(details), args.all ? undefined : SHOWN.versions),
      ],
    };
  },
});

/** Under today's URIs: an asset may have moved since it was referenced. */
async function currentUses(workspace: Workspace, { references }: AssetDetails): Promise<string[]> {
  if (references.length === 0) return [];
  const { usesByAsset } = await import('../../checkin/references/uses-by-asset.ts');
  return Object.entries(await usesByAsset(workspace, references)).map(([uri, uses]) => `${uri} ${uses.join(', ')}`);
}

function factRows(details: AssetDetails, uses: string[]): string[][] {
  const { labels } = text.cli;
  const words = text.commands.show;
  const pairs = (values: object): string[] => Object.entries(values).map(([key, value]) => `${key}=${value}`);
  const pins = Object.entries(details.pins).map(([pin, version]) =>
    words.pin(pin, version, details.lockedPins.includes(pin)),
  );
  const rows: [label: string, lines: string[]][] = [
    [labels.published, [words.by(formatTime(details.time), details.author)]],
    [text.checkout.baseLabel, [madeFrom(details)]],
    [text.review.label, details.status ? [text.review.events[details.status]] : []],
    [labels.notes, details.notes.split('\n')],
    [labels.assetNotes, details.assetNotes.split('\n')],
    [labels.keywords, [details.keywords.join(', ')]],
    [labels.metadata, pairs(details.metadata)],
    [labels.facts, [pairs(details.facts).join('  ')]],
    [labels.pins, [pins.join(', ')]],
    [
      labels.lock,
      details.lock
        ? [
            words.by(formatTime(details.lock.time), details.lock.user),
            details.lock.note ?? '',
            details.lock.remote ? text.clones.lockedAt(details.lock.remote) : '',
          ]
        : [],
    ],
    [labels.uses, uses],
    [labels.trash, [details.trash.map(versionName).join(', ')]],
    [labels.folder, [details.versionPath, details.packed ? text.packing.shown : '']],
  ];
  const filled = rows.flatMap(([label, lines]) =>
    lines.filter(Boolean).map((line, at) => [at === 0 ? label : '', line]),
  );
  return [...filled, ...previewRows(details.preview)].map(([label, line]) => [styled('dim', label), line]);
}

/** Empty for the usual case, the version before. */
function madeFrom({ version, versions, base, copiedFrom }: AssetDetails): string {
  if (copiedFrom) return `${copiedFrom.uri}@${copiedFrom.version}`;
  return base === null || base === versions[versions.indexOf(version) - 1] ? '' : versionName(base);
}

function fileRows({ files }: AssetDetails): string[][] {
  const sizes = new Map(files.map(({ path, size }) => [path, size]));
  return listFiles([...sizes.keys()]).map(({ label, paths }) => {
    const bytes = paths.reduce((sum, path) => sum + (sizes.get(path) ?? 0), 0);
    return [formatBytes(bytes).padStart(7), label];
  });
}

function versionRows({ history, packedVersions }: AssetDetails): string[][] {
  return history
    .toReversed()
    .map(({ version, time, author, notes }) => [
      versionName(version),
      formatTime(time),
      author ?? '',
      ...(packedVersions.length > 0 ? [packedVersions.includes(version) ? text.packing.mark : ''] : []),
      notes.split('\n')[0],
    ]);
}

function shortened(rows: string[][], limit = rows.length): string[] {
  const more = rows.length > limit ? [styled('dim', `  ${text.commands.show.more(rows.length - limit)}`)] : [];
  return [...columns(rows.slice(0, limit), '  '), ...more];
}
