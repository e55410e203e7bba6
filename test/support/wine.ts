import { skipReason } from './machines/needs.mjs';
import { lacksWine } from './machines/wine.mjs';
import { user } from './sq.ts';

export { startWine, unixPath, windowsPath } from './machines/wine.mjs';

/** Why Windows programs cannot run here, if so. Use as `context.skip(Boolean(noWine), noWine)`. */
export const noWine = skipReason('Wine', lacksWine());

/**
 * A `user` on Windows. `command` is the program and its first arguments. Unix paths work as arguments, and those that
 * come back need `unixPath`.
 *
 * @example
 * const wine = startWine();
 * onTestFinished(wine.stop);
 * windowsUser(wine, [nodeExe, script], { 'crate/a.txt': 'a' }).publish('crate');
 */
export function windowsUser(wine, command, files = {}, defaults = {}) {
  return user(files, { ...defaults, command: [...wine.command, ...command], env: { ...wine.env, ...defaults.env } });
}
