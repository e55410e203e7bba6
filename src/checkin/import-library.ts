import { statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { ignoring, listFolder } from '../fileio/index.ts';
import { LEADS_NOWHERE, realLocation } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type Asset, listVersions } from '../repo/asset.ts';
import { openCaches } from '../repo/cache/all-caches.ts';
import { causeOf } from '../repo/explain.ts';
import { findAsset, locateScopes, type Scope } from '../repo/locate.ts';
import { usableName } from '../repo/names.ts';
import { checkKeywords, checkMetadata } from '../repo/records/annotations.ts';
import { readManifest } from '../repo/records/manifest.ts';
import { isRepository } from '../repo/repository.ts';
import { type ParsedUri, parseUri } from '../repo/uri.ts';
import { findRepository, firstRepository, listRepositories } from '../repo/user/repository-list.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { isSystemFolder, litterOfFile } from './ingest/inputs/litter.ts';
import { subjectKey } from './ingest/sorting/names.ts';
import { isFormatFolder } from './ingest/sorting/places.ts';
import { roleOf } from './ingest/sorting/roles.ts';
import { previewMissing } from './previews/render-again.ts';
import { type PublishOptions, publish } from './publish/publish.ts';

type Passed = 'keywords' | 'metadata' | 'dryRun' | 'preview' | 'signal' | 'onProgress' | 'onNotice';

export interface ImportOptions extends Pick<PublishOptions, Passed> {
  /** Each of its subfolders becomes an asset. */
  directory: string;
  /** A repository or a category. Default: the category of each asset's kind, in the default repository. */
  uri?: string;
}

export interface ImportedAsset {
  source: string;
  uri: string;
  version: number;
  /** An earlier run had stored it already. */
  unchanged: boolean;
}

export interface Import {
  assets: ImportedAsset[];
  failures: { source: string; error: string }[];
  dryRun: boolean;
  warnings: string[];
}

/**
 * Publishes each subfolder as an asset. One that fails does not stop the rest, and a second run goes on where the
 * first ended. Previews come last, so that the files are safe as early as can be.
 */
export async function importLibrary(workspace: Workspace, options: ImportOptions): Promise<Import> {
  const place = checkPlace(workspace, options.uri);
  checkKeywords(options.keywords ?? []);
  checkMetadata(options.metadata ?? {});
  const result: Import = { assets: [], failures: [], dryRun: options.dryRun ?? false, warnings: [] };
  const sources = subfolders(workspace, resolve(workspace.directory, options.directory), result.warnings);
  const taken = new Set<string>();
  for (const [done, source] of sources.entries()) {
    options.onProgress?.({ activity: 'storing', done, total: sources.length, unit: 'items' });
    try {
      const imported = await importFolder(workspace, source, place, options, result.warnings);
      // A dry run makes no asset for the second of two namesakes to run into.
      if (options.dryRun && !imported.unchanged && taken.has(imported.uri.normalize())) {
        throw new SqError('conflict', text.housekeeping.import.nameTaken(imported.uri));
      }
      taken.add(imported.uri.normalize());
      result.assets.push(imported);
    } catch (error) {
      options.signal?.throwIfAborted();
      result.failures.push({ source, error: causeOf(error) });
    }
  }
  if (!options.dryRun && options.preview !== 'none') await addPreviews(workspace, result, options);
  return result;
}

/** The repository or category that subfolders are to go to. */
export function checkPlace(workspace: Workspace, uri?: string): ParsedUri {
  const isRepositoryName = listRepositories(workspace).some(({ name }) => name === uri);
  const place = uri === undefined ? { segments: [], bare: false } : parseUri(isRepositoryName ? `${uri}:` : uri);
  if (place.version !== undefined || /#./.test(uri ?? '')) {
    throw new SqError('usage', text.housekeeping.import.notACategory(uri ?? ''));
  }
  if (!firstRepository(workspace, place.repository)) findRepository(workspace, place.repository);
  return place;
}

function subfolders(workspace: Workspace, directory: string, warnings: string[]): string[] {
  const words = text.housekeeping.import;
  if (isRepository(directory)) throw new SqError('usage', words.isRepository(directory));
  const paths = listFolder(directory)
    .filter(({ name }) => !name.startsWith('.') && !isSystemFolder(name) && litterOfFile(name) !== 'system')
    .filter(({ name }) => !workspace.config.skipPatterns.some((skip) => skip.test(name)))
    .map(({ name }) => join(directory, name))
    .sort();
  const isFolder = (path: string): boolean =>
    ignoring([...LEADS_NOWHERE, 'EACCES'], () => statSync(path).isDirectory()) === true;
  const [folders, loose] = [paths.filter(isFolder), paths.filter((path) => !isFolder(path))];
  const advice = suitsIngest(folders, loose) ? [text.ingest.suggestForImport(directory)] : [];
  if (folders.length === 0) throw new SqError('not-found', [words.noSubfolders(directory), ...advice].join(' '));
  if (loose.length > 0) warnings.push(words.looseFiles(loose.length, loose[0]));
  warnings.push(...advice);
  return folders;
}

/** Assets or zips lie loose, or folders stand for formats: here as in a kit, or one further down as among kits. */
function suitsIngest(folders: readonly string[], loose: readonly string[]): boolean {
  const isAsset = (name: string): boolean => /\.zip$/i.test(name) || !['paper', 'extra'].includes(roleOf(name));
  const holdsKit = (folder: string): boolean => {
    const entries = ignoring(['EACCES', 'EPERM'], () => listFolder(folder)) ?? [];
    const inner = entries.filter((entry) => entry.isDirectory() && isFormatFolder(entry.name));
    return [
      entries,
      ...inner.map(({ name }) => ignoring(['EACCES', 'EPERM'], () => listFolder(join(folder, name))) ?? []),
    ].some(
      (files) => new Set(files.flatMap(({ name }) => (roleOf(name) === 'model' ? [subjectKey(name)] : []))).size > 2,
    );
  };
  return (
    loose.map((path) => basename(path)).some(isAsset) ||
    folders.some((path) => isFormatFolder(basename(path)) || holdsKit(path))
  );
}

async function importFolder(
  workspace: Workspace,
  source: string,
  place: ParsedUri,
  { keywords, metadata, dryRun, signal, onNotice }: ImportOptions,
  warnings: string[],
): Promise<ImportedAsset> {
  const { uri, earlier } = await subfolderUri(workspace, source, place);
  const latest = earlier && (listVersions(earlier).at(-1) ?? 0);
  if (earlier && latest && !readManifest(earlier, latest)?.sources.includes(realLocation(source))) {
    // Importing again would put the old library's files on top of newer work.
    warnings.push(text.housekeeping.import.workedOnSince(earlier.uri, source));
    return { source, uri: earlier.uri, version: latest, unchanged: true };
  }
  const passed = { keywords, metadata, dryRun, signal, onNotice };
  const request = { ...passed, paths: [source], uri };
  // Run from the subfolder, so that the user's own folder is not tied to whichever asset came last.
  const published = await publish(
    { ...workspace, directory: source },
    { ...request, ifChanged: true, preview: 'none' },
  );
  for (const warning of published.warnings) warnings.push(`${published.uri}: ${warning}`);
  return { source, uri: published.uri, version: published.version, unchanged: published.unchanged };
}

/** Where a subfolder is to be published, and the asset that is there if it went there before. */
export async function subfolderUri(
  workspace: Workspace,
  source: string,
  { repository, segments }: ParsedUri,
): Promise<{ uri?: string; earlier?: Asset }> {
  const prefix = repository === undefined ? '' : `${repository}:`;
  const named = segments.length > 0 ? `${prefix}/${segments.join('/')}#${usableName(basename(source))}` : undefined;
  const earlier = await importedBefore(workspace, realLocation(source), repository, named);
  return { uri: earlier?.uri ?? named ?? (prefix || undefined), earlier };
}

/** The asset that this folder went to before. Throws if the URI it is to get belongs to something else. */
async function importedBefore(
  workspace: Workspace,
  source: string,
  repository?: string,
  uri?: string,
): Promise<Asset | undefined> {
  if (firstRepository(workspace, repository)) return undefined;
  const searched = (repository ?? uri) === undefined ? undefined : [findRepository(workspace, repository)];
  const earlier = (await openCaches(workspace, undefined, searched)).flatMap((cache) => cache.publishedFrom(source));
  const occupant = uri === undefined ? undefined : await findAsset(workspace, parseUri(uri));
  if (occupant && !earlier.some(({ folder }) => folder === occupant.folder)) {
    throw new SqError('conflict', text.housekeeping.import.nameTaken(occupant.uri));
  }
  return occupant ?? earlier[0];
}

async function addPreviews(workspace: Workspace, { assets, warnings }: Import, options: ImportOptions): Promise<void> {
  const scopes: Scope[] = [];
  for (const { uri, version } of assets) scopes.push(...(await locateScopes(workspace, `${uri}@${version}`)));
  const { signal, onProgress, onNotice } = options;
  const { previews, failures } = await previewMissing(workspace, scopes, { signal, onProgress, onNotice });
  for (const preview of previews) warnings.push(...preview.warnings.map((warning) => `${preview.uri}: ${warning}`));
  for (const failure of failures) warnings.push(failure);
}
