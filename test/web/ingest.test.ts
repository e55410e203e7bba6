import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasBrowser } from '../support/browser.ts';
import { soon, useBrowser, visit } from '../support/pages.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const wedge = (height) => `v 0 0 0\nv 2 0 0\nv 0 ${height} 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n`;

describe.skipIf(!hasBrowser)('in a browser', () => {
  useBrowser();

  test('a dropped pack becomes one asset for each model, and their pictures follow', async () => {
    const models = Object.fromEntries(['a', 'b', 'c'].map((name, at) => [`Ramps/OBJ/${name}.obj`, wedge(at + 1)]));
    const sq = user({ ...models, 'Ramps/Thumbs.db': 'x' });
    sq.ok('make-repo', '-d', sq.library);
    appendFileSync(join(sq.library, '.repo_root'), '\n[preview]\nsize = 32\nframes = 1\n');
    const page = await visit(await serve(sq));
    await page.getByRole('heading', { name: 'Your library is empty' }).waitFor();
    const devtools = await page.context().newCDPSession(page);
    const data = { items: [], files: [join(sq.folder, 'Ramps')], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop']) {
      await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
    }
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('Keywords').fill('skate');
    await dialog.getByRole('button', { name: 'Add to the library' }).click();
    await dialog.getByText('3 assets are new.').waitFor();
    await dialog.getByText('1 file was left out').click();
    await dialog.getByText('Ramps/Thumbs.db (left by a system)').waitFor();
    await dialog.getByRole('button', { name: 'Show the newest' }).click();
    await soon(() => page.locator('.card img').count()).toBe(3);
    expect(sq.json('show', 'b')).toMatchObject({ uri: 'library:/model/Ramps#b', keywords: ['RAMPS', 'SKATE'] });
  });
});
