import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export const PROJECT = resolve(import.meta.dirname, '../..');

/** Puts into `folder` what an installation would: the files that npm packs, and the runtime dependencies only. */
export function install(folder) {
  const listing = execFileSync('npm', ['pack', '--dry-run', '--json', '--ignore-scripts'], {
    cwd: PROJECT,
    encoding: 'utf8',
  });
  const root = join(folder, 'node_modules/sq-assets');
  for (const { path } of JSON.parse(listing)[0].files) cpSync(join(PROJECT, path), join(root, path));
  // What the package's `postinstall` fetches for an older Node.
  if (existsSync(join(PROJECT, 'native'))) symlinkSync(join(PROJECT, 'native'), join(root, 'native'));
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const name of [...Object.keys(dependencies), '@types/node']) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(PROJECT, 'node_modules', name), link);
  }
  return root;
}

/** The examples in one language on a page of the docs. A comment after a line that prints says what it prints. */
export function examplesIn(page, language) {
  const blocks = readFileSync(join(PROJECT, 'docs', page), 'utf8').matchAll(
    new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'),
  );
  return [...blocks].map(([, code]) => ({
    code,
    printed: [...code.matchAll(/(?:console\.log|print)\(.* (?:\/\/|#) (.*)/g)].map(([, line]) => `${line}\n`).join(''),
  }));
}
