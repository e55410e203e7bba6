import { join } from 'node:path';
import { DEFAULT_PREVIEW_SETTINGS, POSTER_VIEWS, parsePosterView } from '../../engine/client.ts';
import type { PreviewSettings } from '../../engine/types.ts';
import { foldName } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../../repo/asset.ts';
import { readIdentity } from '../../repo/records/identity.ts';
import { repositorySettings } from '../../repo/repository.ts';
import { pairsOf } from '../../repo/user/ini.ts';

/** What a caller chooses for one publish or render. The rest comes from the asset, the repository, then the defaults. */
export interface PreviewChoices {
  size?: number;
  frames?: number;
  quality?: string;
  background?: string;
  up?: string;
  /** How a model is shown: see `POSTER_VIEWS`. The asset always remembers it. */
  view?: string;
  /** The path, within the version, of the file to show. The asset always remembers it. */
  file?: string;
  /** Make the asset remember the other choices too. */
  remember?: boolean;
}

interface Rule<Value> {
  allowed: string;
  /** `undefined` if the value is not allowed. It comes in lower case. */
  parse(value: string): Value | undefined;
}

const wholeNumber = (low: number, high: number): Rule<number> => ({
  allowed: `${low}..${high}`,
  parse: (value) => (/^\d+$/.test(value) && Number(value) >= low && Number(value) <= high ? Number(value) : undefined),
});

const oneOf = <const Value extends string>(...values: Value[]): Rule<Value> => ({
  allowed: values.join(', '),
  parse: (value) => values.find((allowed) => allowed === value),
});

const BACKGROUND_NAMES = new Map([
  ['studio', 'studio'],
  ['white', '#ffffff'],
  ['black', '#000000'],
]);

const RULES: { [Key in keyof PreviewSettings]-?: Rule<PreviewSettings[Key]> } = {
  size: wholeNumber(16, 4096),
  frames: wholeNumber(1, 360),
  quality: oneOf('draft', 'standard', 'high', 'final'),
  up: oneOf('auto', 'x', 'y', 'z', '-x', '-y', '-z'),
  view: { allowed: POSTER_VIEWS.join(' | '), parse: (value) => (parsePosterView(value) ? value : undefined) },
  background: {
    allowed: `${[...BACKGROUND_NAMES.keys()].join(', ')}, #rrggbb`,
    parse: (value) => BACKGROUND_NAMES.get(value) ?? /^#?([0-9a-f]{6})$/.exec(value)?.[1].replace(/^/, '#'),
  },
};

const KEYS = Object.keys(RULES) as (keyof PreviewSettings)[];

/** The settings for an asset's previews. Throws on a bad value, naming where it stands. */
export function previewSettingsOf(asset: Asset, choices: PreviewChoices): PreviewSettings {
  const repositoryPairs = pairsOf(repositorySettings(asset.repository), 'preview');
  const ofRepository = Object.fromEntries(repositoryPairs.map(([key, value]) => [key.toLowerCase(), value]));
  return {
    ...DEFAULT_PREVIEW_SETTINGS,
    ...parsePreviewSettings(ofRepository, join(asset.repository.root, '.repo_root')),
    ...parsePreviewSettings(readIdentity(asset)?.preview ?? {}, asset.uri),
    ...parsePreviewSettings(choices),
  };
}

/** The choices that the asset is to keep. */
export function settingsToKeep(choices: PreviewChoices): Record<string, string> {
  const kept = {
    ...(choices.remember ? parsePreviewSettings(choices) : parsePreviewSettings({ view: choices.view })),
    ...(choices.file ? { file: choices.file } : {}),
  };
  return Object.fromEntries(Object.entries(kept).map(([key, value]) => [key, String(value)]));
}

/** The listed path that the user means by `--preview-file`, or that the asset remembers if it is still there. */
export function previewFileAmong(
  paths: readonly string[],
  asset: Asset | undefined,
  chosen?: string,
): string | undefined {
  const wanted = chosen ?? (asset && readIdentity(asset)?.preview?.file);
  if (wanted === undefined) return undefined;
  const written = `/${foldName(wanted).replaceAll('\\', '/')}`;
  const longestFirst = paths.toSorted((a, b) => b.length - a.length);
  const found =
    paths.find((path) => path === wanted) ??
    // It may be given as the shell sees it, with folders in front, or by its name alone.
    longestFirst.find((path) => written.endsWith(`/${foldName(path)}`)) ??
    longestFirst.findLast((path) => `/${foldName(path)}`.endsWith(written));
  if (found === undefined && chosen !== undefined)
    throw new SqError('not-found', text.storage.previewFileUnknown(chosen));
  return found;
}

/** Throws on a bad value. `place` says where it stands, unless the user typed it. */
export function parsePreviewSettings(
  values: Partial<Record<keyof PreviewSettings, string | number>>,
  place = '',
): Partial<PreviewSettings> {
  const entries = KEYS.filter((key) => values[key] !== undefined).map((key) => {
    const written = String(values[key]);
    const value = RULES[key].parse(written.trim().toLowerCase());
    if (value !== undefined) return [key, value];
    const message = text.storage.badPreviewSetting(place, key, written, RULES[key].allowed);
    throw new SqError(place ? 'bad-file' : 'usage', message);
  });
  return Object.fromEntries(entries);
}
