import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { publish } from '../../../src/checkin/publish/publish.ts';
import { DEPENDENCY_LIMITS, dependencyGraph } from '../../../src/checkin/references/dependencies.ts';
import { readMentions } from '../../../src/checkin/references/read-mentions.ts';
import { locateVersion } from '../../../src/repo/locate.ts';
import { openWorkspace } from '../../../src/repo/user/workspace.ts';
import { scratchFolder, writeTree } from '../../support/folders.ts';

test('a chain of references is followed to the limit, and then says so', async () => {
  const directory = scratchFolder();
  const workspace = openWorkspace({ home: scratchFolder(), directory });
  const uri = 'library:/scene#chain';
  for (let version = 0; version <= DEPENDENCY_LIMITS.depth + 1; version++) {
    writeTree(directory, { 'a.scene.json': JSON.stringify(version > 0 ? [`${uri}@${version}`] : []) });
    await publish(workspace, { paths: ['a.scene.json'], uri, preview: 'none' });
  }
  const { parts, warnings } = await dependencyGraph(workspace, await locateVersion(workspace, uri));
  expect(parts).toHaveLength(DEPENDENCY_LIMITS.depth + 1);
  expect(warnings).toEqual([expect.stringContaining('32 deep')]);
});

test('a large file is remembered, yet an edit that keeps its size and time is noticed', async () => {
  const folder = scratchFolder();
  const workspace = openWorkspace({ home: scratchFolder() });
  const file = { path: 'a.obj', location: join(folder, 'a.obj') };
  const save = (library) => {
    writeTree(folder, { 'a.obj': `mtllib ${library}\n${'v 0 0 0\n'.repeat(600_000)}` });
    utimesSync(file.location, 1000, 1000);
  };
  save('a.mtl');
  // A file that was only just written is never remembered.
  await setTimeout(2600);
  await readMentions(workspace, file);
  expect(readdirSync(join(workspace.cacheFolder, 'mentions'))).toHaveLength(1);
  expect(await readMentions(workspace, file)).toEqual([{ written: 'a.mtl' }]);
  save('b.mtl');
  expect(await readMentions(workspace, file)).toEqual([{ written: 'b.mtl' }]);
});
