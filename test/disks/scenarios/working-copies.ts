import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { writeTree } from '../../support/folders.ts';
import { filesIn } from '../../support/working-copies.ts';
import { exceptTheSlowest, scenario } from '../scenario.ts';
import { CRATE, crateFiles } from '../studio.ts';

scenario(
  'a working copy on the disk follows a change of letter case, and keeps its own work',
  exceptTheSlowest,
  ({ ann, bob }) => {
    ann.publishCrate(1);
    const work = join(bob.disk, 'work');
    bob.ok('checkout', CRATE, '-o', work);
    writeTree(work, { 'notes.txt': 'mine' });
    renameSync(join(ann.folder, 'crate/model.txt'), join(ann.folder, 'crate/Model.txt'));
    ann.publish('crate', '-u', CRATE);

    expect(bob.fails('publish', work, '--preview', 'none')).toContain('lacks newer work');
    expect(bob.json('update', work)).toMatchObject({ added: ['Model.txt'], removed: ['model.txt'] });
    const { 'model.txt': model, ...others } = crateFiles(1);
    expect(filesIn(work)).toEqual({ ...others, 'Model.txt': model, 'notes.txt': 'mine' });
    expect(bob.json('status', work)).toMatchObject({ added: ['notes.txt'], modified: [], removed: [] });
    expect(bob.publish(work)).toMatchObject({ version: 3, base: 2, files: 3 });
  },
);
