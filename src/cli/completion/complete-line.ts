import { type Asset, listVersions } from '../../repo/asset.ts';
import { openCaches } from '../../repo/cache/all-caches.ts';
import { locateAsset } from '../../repo/locate.ts';
import { readPins } from '../../repo/pin.ts';
import type { AssetSummary } from '../../repo/summary.ts';
import { listRepositories } from '../../repo/user/repository-list.ts';
import { openWorkspace, type Workspace } from '../../repo/user/workspace.ts';
import type { Option } from '../command.ts';
import { ALIASES, commandNamed } from '../command-table.ts';
import { loadCommand } from '../load-command.ts';
import { GLOBAL_OPTIONS, spellings, splitCommand } from '../parse.ts';
import { SCRIPTS, type Shell } from './scripts.ts';
import { escapeForBash, splitLine } from './shell-words.ts';

/** The words before the cursor, sorted into what they are. */
interface Typed {
  /** The long name of the option that the next word would belong to. */
  pending?: string;
  values: Map<string, string>;
  words: string[];
}

const PIN_FIRST = ['set-pin', 'delete-pin', 'lock-pin', 'unlock-pin', 'freeze'];
const REPOSITORY_FIRST = ['remove-repo', 'set-default-repo', 'trust'];
/** These take a URI too, but a word on its own is more often a path or plain text. */
const NO_URI_WORDS = ['publish', 'import', 'import-metadata', 'status', 'search', 'watch', 'clone'];
const COMMANDS = [...ALIASES.keys(), 'pin'];

/** What can stand at the end of a command line. Bash replaces only `tail`, the word's part after any `:`, `=` or `@`. */
export async function completeLine(workspace: Workspace, shell: Shell, line: string, tail?: string): Promise<string[]> {
  const { words, quote } = splitLine(line);
  const current = words[words.length - 1];
  const candidates = await candidatesFor(workspace, words.slice(1, -1), current);
  const fitting = [...new Set(candidates)].filter((word) => word.startsWith(current) && !/\p{Cc}/u.test(word)).sort();
  if (shell === 'zsh') return fitting;
  const kept = tail === undefined ? '' : (splitLine(line.slice(0, line.length - tail.length)).words.at(-1) ?? '');
  return fitting.map((word) => escapeForBash(word.slice(kept.length), quote));
}

async function candidatesFor(workspace: Workspace, before: string[], current: string): Promise<readonly string[]> {
  const { name: first, rest } = splitCommand(before);
  const name = commandNamed(first ?? '');
  const specs: Record<string, Option> = { ...GLOBAL_OPTIONS, ...(name && (await loadCommand(name)).options) };
  const [, flag, value] = /^(--[\w-]+)=(.*)$/s.exec(current) ?? [];
  if (flag) return (await candidatesFor(workspace, [...before, flag], value)).map((word) => `${flag}=${word}`);

  const typed = readTyped(rest, specs);
  const isValue = typed.pending !== undefined && specs[typed.pending].type !== 'list';
  if (current.startsWith('-') && !isValue && !before.includes('--')) return Object.keys(specs).map((key) => `--${key}`);
  const [configFile, repoListFile] = [typed.values.get('config'), typed.values.get('repo-list')];
  const chosen = configFile || repoListFile ? openWorkspace({ configFile, repoListFile }) : workspace;
  if (typed.pending) return valuesFor(chosen, typed.pending, specs[typed.pending], typed, current);
  if (!name) return first === undefined || first === 'help' ? COMMANDS : [];
  if (name === 'completion') return Object.keys(SCRIPTS);
  if (REPOSITORY_FIRST.includes(name)) return repositoryNames(chosen);
  const wantsPin = PIN_FIRST.includes(name) && typed.words.length === 0 && !typed.values.has('pin');
  if (wantsPin) return pinsFor(chosen, typed, current);
  return 'uri' in specs && !NO_URI_WORDS.includes(name) ? urisFor(chosen, current) : [];
}

function readTyped(words: readonly string[], specs: Record<string, Option>): Typed {
  const typed: Typed = { values: new Map(), words: [] };
  for (const word of words) {
    const option = Object.keys(specs).find((name) => spellings(name, specs[name]).includes(word));
    if (word.startsWith('-')) typed.pending = option && specs[option].type !== 'switch' ? option : undefined;
    else if (typed.pending === undefined) typed.words.push(word);
    else {
      typed.values.set(typed.pending, word);
      if (specs[typed.pending].type !== 'list') typed.pending = undefined;
    }
  }
  return typed;
}

async function valuesFor(
  workspace: Workspace,
  name: string,
  { choices, placeholder }: Option,
  typed: Typed,
  current: string,
): Promise<readonly string[]> {
  if (choices) return choices;
  if (placeholder === 'URI') return urisFor(workspace, current);
  if (placeholder === 'REPO') return repositoryNames(workspace);
  if (name === 'language') return ['english', 'german'];
  if (name === 'pin') return pinsFor(workspace, typed, current);
  if (name === 'version') return versionsOf(await assetMeant(workspace, typed), current);
  if (name !== 'keywords') return [];
  return inCaseOf(
    current,
    (await allAssets(workspace)).flatMap(({ keywords }) => keywords),
  );
}

/** Names and repositories to begin with; whole URIs once a repository is chosen; versions and pins after `@`. */
async function urisFor(workspace: Workspace, current: string): Promise<string[]> {
  const [, uri, version] = /^(.+)@([^@/#]*)$/s.exec(current) ?? [];
  if (uri) return versionsOf(await assetNamed(workspace, uri), version).map((choice) => `${uri}@${choice}`);
  const assets = await allAssets(workspace);
  const names = assets.map(({ name }) => name).filter((name) => name.startsWith(current));
  const uris = assets.map((asset) => asset.uri);
  if (current.startsWith('/')) return uris.map((each) => each.slice(each.indexOf(':') + 1));
  return current === '' ? names : [...names, ...uris];
}

/** The pins of the asset that the line names, or else of all. */
async function pinsFor(workspace: Workspace, typed: Typed, current: string): Promise<string[]> {
  const uri = typed.values.get('uri') ?? typed.words.at(-1);
  const asset = uri === undefined ? undefined : await assetNamed(workspace, uri);
  const tables = asset ? [readPins(asset)] : (await allAssets(workspace)).map(({ pins }) => pins);
  return inCaseOf(current, tables.flatMap(Object.keys));
}

function versionsOf(asset: Asset | undefined, current: string): string[] {
  return asset ? [...listVersions(asset).map(String), ...inCaseOf(current, Object.keys(readPins(asset)))] : [];
}

/** Pins and keywords are stored in upper case and may be typed in any. */
function inCaseOf(current: string, names: readonly string[]): string[] {
  return names.map((name) => (/\p{Lu}/u.test(current) ? name : name.toLowerCase()));
}

const repositoryNames = (workspace: Workspace): string[] => listRepositories(workspace).map(({ name }) => name);

const allAssets = async (workspace: Workspace): Promise<AssetSummary[]> =>
  (await openCaches(workspace)).flatMap((cache) => cache.list());

const assetMeant = (workspace: Workspace, { values, words }: Typed): Promise<Asset | undefined> =>
  assetNamed(workspace, values.get('uri') ?? words.at(-1));

async function assetNamed(workspace: Workspace, uri?: string): Promise<Asset | undefined> {
  return (await locateAsset(workspace, uri).catch(() => undefined))?.asset;
}
