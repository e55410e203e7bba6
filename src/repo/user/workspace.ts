import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { exists } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Place } from '../places.ts';
import { type Config, readConfig } from './config.ts';

export interface WorkspaceOptions {
  /** Keeps settings, cache and the default repository under one folder. Default: `SQ_HOME`, else the platform's places. */
  home?: string;
  /** Default: `SQUIRREL_CONFIG`, else `config.ini` among the settings. */
  configFile?: string;
  /** Default: `SQUIRREL_REPO_LIST`, else `repos.ini` among the settings. */
  repoListFile?: string;
  /** What relative paths and left-out URIs start from. Default: the current directory. */
  directory?: string;
}

/** One user's view: their settings, the repositories they know, and their cache. */
export interface Workspace {
  directory: string;
  config: Config;
  configFolder: string;
  repoListFile: string;
  cacheFolder: string;
  /** Where the first publish makes a repository. */
  libraryFolder: string;
  /** Overrides the repository list's default. */
  defaultRepository?: string;
  /** For a publish by a token with limits: no URI or path finds an asset outside these places. */
  within?: Place[];
  /** For what deletes: a bare name that an asset's clones share is ambiguous. */
  neverGuesses?: boolean;
}

/** Reads the user's settings. It writes nothing. */
export function openWorkspace(options: WorkspaceOptions = {}): Workspace {
  const { env } = process;
  const directory = resolve(options.directory ?? '.');
  const absolute = (path: string): string => resolve(directory, expandHome(path));
  const home = options.home || env.SQ_HOME;
  const places = home ? placesUnder(absolute(home)) : platformPlaces();

  const namedConfig = options.configFile || env.SQUIRREL_CONFIG;
  if (namedConfig && !exists(absolute(namedConfig))) {
    throw new SqError('not-found', text.storage.configMissing(absolute(namedConfig)));
  }
  const config = readConfig(absolute(namedConfig || join(places.config, 'config.ini')));
  return {
    directory,
    config,
    configFolder: places.config,
    repoListFile: absolute(options.repoListFile || env.SQUIRREL_REPO_LIST || join(places.config, 'repos.ini')),
    cacheFolder: absolute(env.SQUIRREL_CACHE_PATH || config.cacheFolder || places.cache),
    libraryFolder: join(places.data, 'library'),
    defaultRepository: env.SQUIRREL_DEFAULT_REPO || undefined,
  };
}

/** Settings files may start a path with `~`, as a shell would. */
export function expandHome(path: string): string {
  return /^~($|[/\\])/.test(path) ? join(homedir(), path.slice(1)) : path;
}

interface Places {
  config: string;
  cache: string;
  data: string;
}

function placesUnder(home: string): Places {
  return { config: join(home, 'config'), cache: join(home, 'cache'), data: home };
}

function platformPlaces(): Places {
  const { env, platform } = process;
  const under = (chosen: string | undefined, ...usual: string[]): string =>
    join(chosen || join(homedir(), ...usual), 'sq');
  if (platform === 'win32') {
    const local = under(env.LOCALAPPDATA, 'AppData', 'Local');
    return { config: under(env.APPDATA, 'AppData', 'Roaming'), cache: join(local, 'cache'), data: local };
  }
  const mac = platform === 'darwin';
  return {
    config: under(env.XDG_CONFIG_HOME, mac ? 'Library/Application Support' : '.config'),
    cache: under(env.XDG_CACHE_HOME, mac ? 'Library/Caches' : '.cache'),
    data: under(env.XDG_DATA_HOME, mac ? 'Library/Application Support' : '.local/share'),
  };
}
