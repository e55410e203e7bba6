// A plan as a table that a spreadsheet can edit: a row for each file of each asset, and for each that is skipped.
import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { exists, ignoring, saveAtomically } from '../../fileio/index.ts';
import { ancestorsOf, LEADS_NOWHERE } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { groupBy } from '../../repo/group-by.ts';
import { checkKeywords, checkMetadata } from '../../repo/records/annotations.ts';
import { type Row, readSpreadsheet } from '../../repo/search/read-spreadsheet.ts';
import { formatKeywords, formatTable, parseKeywords } from '../../repo/search/spreadsheet.ts';
import { parseUri } from '../../repo/uri.ts';
import { filesBelow, type InputFile, pathOf, sourceOf } from './inputs/input-file.ts';
import { listPaths } from './inputs/list-inputs.ts';
import type { Decision } from './library/decide.ts';
import { kindOf, type PlannedAsset, type PlannedVersion } from './plan.ts';
import type { Run } from './run.ts';
import { byRole } from './sorting/roles.ts';

const HEADINGS = ['asset', 'uri', 'version', 'file', 'keywords', 'license', 'note'];
/** Any other column is metadata. */
const OWN_KEYS = ['ASSET', 'VERSION', 'FILE', 'NOTE'];

/** Throws unless a plan may be saved there. An earlier one may have been edited for an hour. */
export function checkPlanTarget(file: string): void {
  if (exists(file)) throw new SqError('conflict', text.ingest.plan.exists(file));
  if (!exists(dirname(file))) throw new SqError('not-found', text.storage.sourceMissing(dirname(file)));
}

/**
 * An asset's URI and labels stand in its first row alone, so that one cell renames it. Its number is in every row, so
 * that the table can be sorted. Neither a URI nor an absolute path looks like a date or a number to a spreadsheet.
 */
export function savePlan({ ledger }: Run, file: string, decisions: readonly Decision[]): void {
  const words = text.ingest;
  const rows = [HEADINGS];
  for (const [index, { planned, steps }] of decisions.entries()) {
    let isFirst = true;
    for (const [place, { status, at, source, files }] of steps.entries()) {
      if (status === 'duplicate') rows.push(['', '', '', pathOf(source), '', '', words.plan.sameAs(at.asset.uri)]);
      for (const each of status === 'new' || status === 'unchanged' ? files : []) {
        const labels = [
          formatKeywords(planned.keywords),
          planned.license ?? '',
          status === 'unchanged' ? words.status.unchanged : '',
        ];
        const uri = isFirst ? (at?.asset.uri ?? '') : '';
        rows.push([
          String(index + 1),
          uri,
          String(place + 1),
          pathOf(each.source),
          ...(isFirst ? labels : ['', '', '']),
        ]);
        isFirst = false;
      }
    }
  }
  for (const { source, reason } of ledger.skipped) rows.push(['', '', '', source, '', '', words.reasons[reason]]);
  checkPlanTarget(file);
  saveAtomically(file, formatTable(rows));
}

interface PlanRow {
  number: number;
  uri: string;
  asset: string;
  version: number;
  source: string;
  keywords: string[];
  metadata: Record<string, string>;
}

/** The assets of a saved plan, and all the input files that they may hold. A mistake in it stops the run before it starts. */
export async function readPlan(run: Run, file: string): Promise<{ assets: PlannedAsset[]; inputs: InputFile[] }> {
  const rows = await readRows(run, file);
  const uris = new Map(rows.toReversed().flatMap(({ asset, uri }) => (asset && uri ? [[asset, uri]] : [])));
  for (const row of rows) row.uri ||= uris.get(row.asset) ?? '';
  const chosen = rows.filter(({ uri }) => uri !== '');
  const inputs = await findInputs(
    run,
    chosen.map(({ source }) => source),
  );
  const unplanned = rows.filter(({ source, uri }) => uri === '' && !inputs.all.has(source)).map(({ source }) => source);
  for (const source of new Set(unplanned)) if (!inputs.skipped.has(source)) run.ledger.skip(source, 'unplanned');

  const assets: PlannedAsset[] = [];
  for (const members of groupBy(chosen, ({ uri }) => uri.normalize())) {
    const versions = groupBy(members, ({ version }) => version)
      .sort((a, b) => a[0].version - b[0].version)
      .flatMap((each): PlannedVersion[] => {
        const files = [...new Set(each.flatMap(({ source }) => inputs.of(source)))];
        files.sort(byRole);
        const [main] = each.map(({ source }) => ({ name: basename(source) })).sort(byRole);
        // Without its model, an asset would be a heap of textures.
        return files.length > 0 && byRole(files[0], main) <= 0 ? [{ source: files[0].source, files }] : [];
      });
    if (versions.length === 0) continue;
    const { LICENSE: license, ...metadata } = Object.assign({}, ...members.map((row) => row.metadata).reverse());
    const keywords = [...new Set(members.flatMap((row) => row.keywords))];
    const kind = await kindOf(run, versions[versions.length - 1].files);
    assets.push({ uri: members[0].uri, name: '', category: [], kind, keywords, license, metadata, versions });
  }
  return { assets, inputs: [...inputs.all.values()] };
}

async function readRows({ workspace, ledger }: Run, file: string): Promise<PlanRow[]> {
  const { columns, rows, warnings } = await readSpreadsheet(file);
  ledger.warnings.push(...warnings);
  const keys = columns.map((column) => (column.role === 'metadata' ? column.key : column.role));
  if (!keys.includes('FILE') || !keys.includes('uri')) throw new SqError('bad-file', text.ingest.plan.notAPlan(file));
  const read = ({ number, cells }: Row): PlanRow => {
    const cell = (key: string): string => cells[keys.indexOf(key)] ?? '';
    const version = Number(cell('VERSION').replace(/^v/i, '').replace(',', '.') || 1);
    if (!Number.isFinite(version)) throw new SqError('usage', text.ingest.plan.badVersion(cell('VERSION')));
    if (cell('uri')) parseUri(cell('uri'));
    const extra = columns.flatMap((column) =>
      column.role === 'metadata' && !OWN_KEYS.includes(column.key) ? [column.key] : [],
    );
    const metadata = checkMetadata(Object.fromEntries(extra.filter(cell).map((key) => [key, cell(key)])));
    const keywords = parseKeywords(cell('keywords'));
    checkKeywords(keywords);
    const source = cell('FILE') && sourceOf(resolve(workspace.directory, cell('FILE')));
    return { number, uri: cell('uri'), asset: cell('ASSET'), version, source, keywords, metadata };
  };
  return rows.map((row) => {
    try {
      return read(row);
    } catch (error) {
      throw error instanceof SqError
        ? new SqError('bad-file', text.ingest.plan.inRow(file, row.number, error.message))
        : error;
    }
  });
}

interface Inputs {
  /** Every file on the disk that a row names, and all that the named archives and folders hold. */
  all: Map<string, InputFile>;
  skipped: Set<string>;
  of(source: string): InputFile[];
}

async function findInputs(run: Run, sources: readonly string[]): Promise<Inputs> {
  const named = new Set<string>();
  const statsOf = (path: string): ReturnType<typeof statSync> => ignoring(LEADS_NOWHERE, () => statSync(path));
  for (const source of new Set(sources.filter(Boolean))) {
    await run.pause();
    // The nearest that exists is the file itself, or the archive that holds it.
    const path = ancestorsOf(pathOf(source)).find(statsOf);
    if (path !== undefined && (path === pathOf(source) || statsOf(path)?.isFile())) named.add(path);
  }
  const files = (await listPaths(run, [...named])).flatMap(filesBelow);
  const all = new Map(files.map((each) => [each.source, each]));
  const skipped = new Set(run.ledger.skipped.map(({ source }) => sourceOf(source)));
  const of = (source: string): InputFile[] => {
    const file = all.get(source);
    const isFolder = !file && (named.has(pathOf(source)) || /\.zip$/i.test(source));
    const found = isFolder ? files.filter((each) => each.source.startsWith(`${source}/`)) : file ? [file] : [];
    if (
      found.length === 0 &&
      source !== '' &&
      !ancestorsOf(pathOf(source)).some((path) => skipped.has(sourceOf(path)))
    ) {
      run.ledger.fail(source, new SqError('not-found', text.storage.sourceMissing(pathOf(source))));
      run.ledger.skip(source, 'failed');
      skipped.add(source);
    }
    return found;
  };
  return { all, skipped, of };
}
