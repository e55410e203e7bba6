import { execFileSync } from 'node:child_process';
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './installed.ts';

const BUILD_ONCE = `[ "$(cat "$3.built" 2>/dev/null)" = "$4" ] ||
  { rm -f "$3.built" && "$0" scripts/package.mjs "$1" --no-archive --out "$2" && echo "$4" >"$3.built"; }`;

/**
 * What the archive for a platform, such as `windows-x64`, holds. It is made once for each build of dist/, however many
 * test files ask at the same time. Do not change it.
 */
export function packaged(platform) {
  const out = join(PROJECT, 'release/for-tests');
  const version = execFileSync(process.execPath, [join(PROJECT, 'dist/sq.cjs'), '--version'], { encoding: 'utf8' });
  const folder = join(out, `sq-${version.trim()}-${platform}`);
  const build = String(statSync(join(PROJECT, 'dist/sq.cjs')).mtimeMs);
  mkdirSync(out, { recursive: true });
  const words = ['sh', '-c', BUILD_ONCE, process.execPath, platform, out, folder, build];
  execFileSync('flock', [`${folder}.lock`, ...words], { cwd: PROJECT });
  const node = join(folder, 'runtime', platform.startsWith('windows') ? 'node.exe' : 'node');
  return { folder, node, sq: join(folder, 'app/dist/sq.cjs') };
}
