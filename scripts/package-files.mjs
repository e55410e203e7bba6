// Copies into dist/ the few files that sq needs of some large packages, so that users need not install those.
import { cpSync } from 'node:fs';
import { join } from 'node:path';

/** For each package, its files or folders and where they go. */
export const PACKAGE_FILES = {
  'better-sqlite3': { prebuilds: 'sqlite' },
};

export function copyPackageFiles() {
  for (const [name, files] of Object.entries(PACKAGE_FILES)) {
    for (const [from, to] of Object.entries(files)) {
      cpSync(join('node_modules', name, from), join('dist', to), { recursive: true });
    }
  }
}
