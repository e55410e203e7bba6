// The only place that opens SQLite. It chooses the addon itself, because the one that better-sqlite3 ships crashes a
// Node that is too old for it.
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { builtFile } from '../../fileio/built-file.ts';
import { messageOf, SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

interface Addon {
  initialize?: unknown;
  setErrorConstructor?: unknown;
}

/** Node-API 10 came with Node 22.14. For an older Node, scripts/install-sqlite.mjs fetches another addon. */
const USES_SHIPPED_ADDON = Number(process.versions.napi) >= 10;

let loaded: Addon | Error | undefined;

export const hasSqlite = (): boolean => !(addon() instanceof Error);

/** Throws an error that says what to install. */
export function requireSqlite(): Addon {
  const found = addon();
  if (!(found instanceof Error)) return found;
  const [cause] = found.message.split('\n');
  const installer = join(builtFile('..'), 'scripts', 'install-sqlite.mjs');
  const message = USES_SHIPPED_ADDON ? text.search.sqliteUnusable(cause) : text.search.sqliteMissing(installer, cause);
  throw new SqError('io', message, { cause: found });
}

export function openSqlite(file: string, options: Sqlite.Options = {}): Sqlite.Database {
  // The library takes the addon itself as well as its path, though its types do not say so.
  return new Sqlite(file, { ...options, nativeBinding: requireSqlite() as string });
}

function addon(): Addon | Error {
  for (const file of loaded ? [] : addonFiles()) {
    try {
      const module = { exports: {} as Addon };
      process.dlopen(module, file);
      // The older addon has another name for this. All else that we call is the same.
      module.exports.initialize ??= module.exports.setErrorConstructor;
      loaded = module.exports;
      break;
    } catch (error) {
      loaded ??= new Error(messageOf(error));
    }
  }
  return loaded as Addon | Error;
}

/** In the order in which they are tried. */
function addonFiles(): string[] {
  const { platform, arch, versions } = process;
  if (!USES_SHIPPED_ADDON) return [builtFile(`../native/sqlite-abi${versions.modules}-${platform}-${arch}.node`)];
  const systems = platform === 'linux' ? ['linux', 'linuxmusl'] : [platform];
  return systems.map((system) => builtFile(`sqlite/${system}-${arch}.node`));
}
