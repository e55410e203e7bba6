import { counted, formatBytes, quoted } from '../wording.ts';
import { cli } from './cli.ts';
import { skipReasons } from './skip-reasons.ts';

export interface Totals {
  assets: number;
  versions: number;
  unchanged: number;
  duplicates: number;
  failed: number;
  dryRun: boolean;
}

const { 'preview-file': _, ...drawingOptions } = cli.previewOptions;

export const ingest = {
  help: {
    summary: 'Work out the assets in folders, files and zips, and store them',
    usage: 'PATH... [-u URI] [-k WORD...] [--dry-run] [--save-plan FILE] | --plan FILE',
    details: `Each model becomes an asset, with all its formats, its textures and its pack's licence. So does each
PBR set, panorama, sequence, material, clip and loose picture. The sources are never changed. Run it
again to go on after an interruption, or to add what is new.`,
    options: {
      uri: "A repository or category; default: the category of each asset's kind",
      keywords: 'Keywords for every asset, beside those that its pack gives',
      metadata: 'Metadata for every asset',
      'dry-run': 'Show the plan, and change nothing',
      'save-plan': 'Write the plan to a CSV file that you can edit, and change nothing else',
      plan: 'Run a saved plan',
      encoding: 'The code page of names in old zips, such as shift_jis; default: a guess',
      preview: 'When to render previews; default now, posters first. With queue, a worker does it afterwards',
      ...drawingOptions,
    },
    examples: [
      'sq ingest ~/Downloads --dry-run',
      'sq ingest kit.zip -u studio:/bought -k lowpoly',
      'sq ingest ~/Downloads --save-plan plan.csv',
      'sq ingest --plan plan.csv',
    ],
  },
  status: { new: 'stored', unchanged: 'stored by an earlier run', duplicate: 'already in' },
  wouldStore: 'would store',
  contents: (files: number, license: string | null) =>
    counted(files, 'file', 'files') + (license ? `, ${license}` : ''),
  reasons: skipReasons,
  skipped: (files: number, reason: string, first: string, hasMore: boolean) =>
    `Skipped ${counted(files, 'file', 'files')} (${reason}): ${first}${hasMore ? ', …' : ''}`,
  total: ({ assets, versions, unchanged, duplicates, failed, dryRun }: Totals) =>
    `${counted(assets, 'asset', 'assets')}${versions > assets ? ` in ${versions} versions` : ''} ${dryRun ? 'to store' : 'stored'}, ` +
    `${unchanged} unchanged, ${counted(duplicates, 'duplicate', 'duplicates')}, ${failed} failed`,
  files: (files: { total: number; stored: number; present: number; skipped: number }, dryRun: boolean) =>
    `${counted(files.total, 'file', 'files')}: ${files.stored} ${dryRun ? 'to store' : 'stored'}, ${files.present} in the library already, ${files.skipped} skipped`,
  drawing: (count: number) =>
    `Everything is stored and can be searched. Rendering ${counted(count, 'preview', 'previews')}, posters first; after Ctrl-C, the same command goes on.`,
  queued: (count: number) => `Queued ${counted(count, 'preview', 'previews')}. sq jobs shows how far they are.`,
  failed: (source: string, cause: string) => `${quoted(source)} was not stored. ${cause}`,
  pathsOrPlan: 'Give the folders, files or zips to ingest, or else a saved plan with --plan FILE.',
  noPreviewFile: 'One preview file cannot be chosen for many assets. Choose it afterwards with sq preview.',
  tooManyFiles: (limit: number) =>
    `There are more than ${limit.toLocaleString('en')} files. Ingest the folders a few at a time.`,
  otherArchives: (count: number, first: string) =>
    `Only zips are opened. Unpack ${count > 1 ? `${count} other archives, such as ` : ''}${quoted(first)}, and ingest again.`,
  unreadableArchive: (path: string) =>
    `${quoted(path)} has a password, or is packed by a method other than deflate. Unpack it, and ingest the folder.`,
  nestedTooDeep: (path: string, limit: number) =>
    `${quoted(path)} lies in ${limit} other archives, which is the limit. If you trust it, unpack them first.`,
  tooManyEntries: (path: string, limit: number) =>
    `With ${quoted(path)}, one archive holds more than ${limit.toLocaleString('en')} files. If you trust it, unpack it first.`,
  expandsTooFar: (path: string, limit: number) =>
    `With ${quoted(path)}, one archive expands to more than ${formatBytes(limit)}. If you trust it, unpack it first.`,
  packedTooTightly: (path: string, bytes: number, ratio: number) =>
    `With ${quoted(path)}, one archive expands to ${formatBytes(bytes)}, more than ${ratio} times its size. If you trust it, unpack it first.`,
  severalLicences: (path: string, ids: readonly string[]) =>
    `${quoted(path)} and what lies beside it name several licences (${ids.join(', ')}), so none became metadata. Choose one with sq add-metadata.`,
  workedOnSince: (uri: string, source: string) =>
    `${uri} has a newer version from elsewhere, so the changes in ${quoted(source)} were not put on top of it. Use sq publish for that.`,
  uriTaken: (uri: string) => `${uri} exists and came from elsewhere. Give this asset another URI in the plan.`,
  changedMeanwhile: (uri: string) => `Somebody else has stored ${uri} meanwhile. Run the ingest again.`,
  suggestForPublish: (models: number) =>
    `This holds ${models} different models, stored together as one asset. To make an asset of each, use sq ingest.`,
  suggestForImport: (path: string) =>
    `${quoted(path)} looks like downloads or a pack, whose folders are not one asset each. sq ingest works out what the assets are.`,
  plan: {
    saved: (file: string) => `Saved the plan. Edit it if you like, then run it with sq ingest --plan ${quoted(file)}`,
    exists: (file: string) => `${quoted(file)} exists already. Save the plan under another name, or delete that file.`,
    notAPlan: (file: string) =>
      `${quoted(file)} is not a plan: it needs the columns uri and file. Make one with sq ingest PATH --save-plan FILE.`,
    sameAs: (uri: string) => `the same as ${uri}`,
    badVersion: (cell: string) => `The version ${quoted(cell)} is not a number.`,
    inRow: (file: string, row: number, cause: string) => `${quoted(file)}, row ${row}: ${cause}`,
  },
};
