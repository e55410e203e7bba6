import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isName, newNames } from '../../src/web/tidy/new-names.ts';
import { hasBrowser } from '../support/browser.ts';
import { soon, useBrowser, visit } from '../support/pages.ts';
import { writeAsset } from '../support/plain-assets.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

test('a pattern gives each asset its new name, and the names in it stay text', () => {
  const renaming = { pattern: 'old_*_##', find: 'a.', replacement: '$&' };
  expect(newNames(['a.b', 'ab*'], renaming)).toEqual(['old_$&b_01', 'old_ab*_02']);
  expect(['crate', 'a/b', 'a@2', 'show:', '.a', ''].filter(isName)).toEqual(['crate']);
});

describe.skipIf(!hasBrowser)('in a browser', () => {
  useBrowser();

  test('many assets are tagged, renamed, moved, deleted and brought back', async () => {
    const sq = user({ 'stool/a.txt': 'a' });
    const repository = { name: 'studio', root: join(sq.root, 'studio') };
    sq.ok('make-repo', '-d', repository.root);
    for (const name of ['barrel', 'chair', 'crate', 'lamp'])
      writeAsset(repository, `prop/${name}`, { keywords: ['WIP'] });
    const server = await serve(sq);
    const page = await visit(server, '/?sort=name');
    const names = () => page.locator('.card-name').allTextContents();
    const card = (name) => page.locator('.card', { hasText: name });
    const press = (name) => page.getByRole('button', { name, exact: true }).last().click();
    const answer = async (label, words, outcome) => {
      await page.getByRole('dialog').getByLabel(label, { exact: true }).fill(words);
      await page.keyboard.press('Enter');
      await page.getByText(outcome).waitFor();
    };
    const listed = async (q) =>
      (await server.call('GET', '/api/v1/search', { query: { q, sort: 'name' } })).json.hits.map(({ uri }) => uri);

    await press('Select assets');
    await card('barrel').click();
    await card('crate').click({ modifiers: ['Shift'] });
    await card('chair').press('Space');
    await page.getByText('2 selected').waitFor();
    await press('Tag');
    await press('Remove WIP');
    await answer('Add keywords', 'wood, old', 'Tagged 2 assets.');
    expect(await listed('keyword:wood -wip')).toEqual(['studio:/prop#barrel', 'studio:/prop#crate']);

    await page.getByRole('searchbox').fill('huge timber');
    await page.getByText('No asset has every word').waitFor();
    await press('Select assets');
    await press('Select all');
    await press('Rename');
    await answer('Name', 'oak_*', 'Renamed 2 assets.');
    await soon(async () => (await names()).sort()).toEqual(['oak_barrel', 'oak_crate']);
    await card('oak_crate').click({ modifiers: ['Shift'] });
    await press('Move');
    await answer('Category', 'done/wood', 'Moved 1 asset.');
    expect(await listed('in:done')).toEqual(['studio:/done/wood#oak_crate']);

    await page.goto('/?sort=name');
    sq.ok('pin', 'final', 'lamp', '--lock');
    await press('Select assets');
    await press('Select all');
    await press('Delete');
    await page.getByText(/Moved 3 assets to the trash.*locked pin/s).waitFor();
    await soon(names).toEqual(['lamp']);
    await press('Undo');
    await soon(names).toEqual(['chair', 'lamp', 'oak_barrel', 'oak_crate']);

    for (const name of ['stool', 'stool_copy']) sq.publish('stool', '-u', `/prop#${name}`);
    await press('Duplicates');
    await page.getByRole('dialog').getByLabel('studio:/prop#stool_copy').check();
    await press('Delete 1 asset');
    await page.getByText('Moved 1 asset to the trash.').waitFor();
    expect(await listed('name:copy')).toEqual([]);
    await press('Trash');
    await press('Restore');
    await page.getByText('The trash is empty.').waitFor();
    expect(await listed('name:copy')).toEqual(['studio:/prop#stool_copy']);
  }, 300_000);
});
