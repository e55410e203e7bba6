import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { publish } from '../../src/checkin/publish/publish.ts';
import { status } from '../../src/checkin/status.ts';
import { checkOut } from '../../src/checkin/working-copy/checkout.ts';
import { update } from '../../src/checkin/working-copy/update.ts';
import { locateVersion } from '../../src/repo/locate.ts';
import { readTree } from './disk.ts';
import { writeTree } from './folders.ts';

/** A working copy's files, without its record. */
export const filesIn = (root) =>
  Object.fromEntries(Object.entries(readTree(root)).filter(([path]) => !path.startsWith('.sq-checkout/')));

/** The working copy in a folder of a `person`, used through the functions. */
export function workingCopyAt({ workspace, sq }, name) {
  const root = join(sq.folder, name);
  return {
    root,
    files: () => filesIn(root),
    /** `null` deletes. */
    change(files) {
      for (const [path, content] of Object.entries(files)) {
        if (content === null) rmSync(join(root, path), { recursive: true });
        else writeTree(root, { [path]: content });
      }
    },
    status: () => status(workspace, { paths: [root] }),
    update: (options, paths = ['']) =>
      update(
        workspace,
        paths.map((path) => join(root, path)),
        options,
      ),
    publish: (options) => publish(workspace, { paths: [root], preview: 'none', ...options }),
  };
}

export async function checkedOut(person, name = 'work', uri = 'crate', options = {}) {
  await checkOut(person.workspace, await locateVersion(person.workspace, uri), name, options);
  return workingCopyAt(person, name);
}
