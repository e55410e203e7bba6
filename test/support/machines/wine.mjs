// Runs Windows programs under Wine, with three of Wine 8's own faults worked around. Needs no root.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startCleaner } from './cleaner.mjs';
import { lacksPrograms } from './needs.mjs';

/** Outside the project: a prefix holds a link to `/`, which the linter would follow. */
const PREFIXES = join(tmpdir(), `sq-wine-${process.getuid?.()}`);
const LINKER = 'x86_64-w64-mingw32-ld';
const ASSEMBLER = 'x86_64-w64-mingw32-as';

/** Node under Wine cannot write to a Unix pipe, so its output is kept in files until it ends. */
const THROUGH_FILES = `
  said=$(mktemp -d -p "$WINEPREFIX")
  wine "$@" </dev/null >"$said/out" 2>"$said/err"
  status=$?
  cat "$said/out"; cat "$said/err" >&2; rm -r "$said"
  exit $status`;

export const lacksWine = () => lacksPrograms('wine', 'wineserver', LINKER, ASSEMBLER);

/** Wine shows the Unix root as drive Z. */
export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;
export const unixPath = (path) => path.replace(/^(\\\\\?\\)?Z:/i, '').replaceAll('\\', '/');

/**
 * A Windows machine of its own, until `stop` or the end of `site`. Start `command` followed by a Windows program and its arguments, with `env`.
 * The output arrives when the program ends.
 */
export function startWine(site = undefined) {
  const template = templatePrefix();
  const prefix = mkdtempSync(join(PREFIXES, 'running-'));
  const env = {
    ...environment(prefix),
    NODE_OPTIONS: `--require ${JSON.stringify(windowsPath(join(import.meta.dirname, 'no-symlinks.cjs')))}`,
  };
  const cleaner = site ?? startCleaner();
  cleaner.later('rm', '-rf', '--one-file-system', prefix);
  for (const flag of ['--wait', '--kill']) cleaner.later('env', `WINEPREFIX=${prefix}`, 'wineserver', flag);
  // A prefix holds hundreds of megabytes of libraries that never change. The registry does change.
  execFileSync('sh', ['-c', 'cp -al "$0/." "$1" && cp --remove-destination "$0"/*.reg "$1"', template, prefix]);
  // Without a server that stays, Windows would boot again for every program.
  execFileSync('wineserver', ['--persistent'], { env, cwd: '/', stdio: 'ignore' });
  execFileSync('wine', ['cmd', '/c', 'exit'], { env, cwd: '/', stdio: 'ignore' });
  return { command: ['/bin/sh', '-c', THROUGH_FILES, 'wine'], env, stop: cleaner.close };
}

function environment(prefix) {
  return {
    PATH: process.env.PATH,
    HOME: prefix,
    LANG: 'C.UTF-8',
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    // No offers to download .NET and a browser, and no entries in the desktop's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  };
}

/** An installed Windows 10. It takes long to make, so it is kept for later runs. */
function templatePrefix() {
  mkdirSync(PREFIXES, { recursive: true, mode: 0o700 });
  if (statSync(PREFIXES).uid !== process.getuid()) throw new Error(`${PREFIXES} belongs to another user`);
  const version = execFileSync('wine', ['--version'], { env: environment(PREFIXES), encoding: 'utf8' });
  const template = join(PREFIXES, version.split(/\s/)[0]);
  if (existsSync(template)) return template;
  const prefix = mkdtempSync(join(PREFIXES, 'installing-'));
  const options = { env: environment(prefix), cwd: prefix, stdio: 'ignore' };
  try {
    execFileSync('wine', ['winecfg', '-v', 'win10'], options);
    execFileSync('wineserver', ['--wait'], options);
    addRandomLibrary(join(prefix, 'drive_c/windows/system32'), options);
    renameSync(prefix, template);
  } catch (error) {
    // Unless another test file was quicker.
    if (!existsSync(template)) throw error;
  } finally {
    spawnSync('wineserver', ['--kill'], options);
    rmSync(prefix, { recursive: true, force: true });
  }
  return template;
}

/** libvips imports `ProcessPrng` from a library that Wine 8 lacks. This one forwards it to `RtlGenRandom`. */
function addRandomLibrary(system, options) {
  const library = join(system, 'bcryptprimitives.dll');
  if (existsSync(library)) return;
  writeFileSync(join(options.cwd, 'random.def'), 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n');
  execFileSync(ASSEMBLER, ['-o', 'empty.o', '/dev/null'], options);
  execFileSync(LINKER, ['--shared', '--entry=0', '-o', library, 'empty.o', 'random.def'], options);
}
