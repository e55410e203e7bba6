import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasBrowser } from '../support/browser.ts';
import { drag, soon, sourceOf, useBrowser, visit } from '../support/pages.ts';
import { writeAsset } from '../support/plain-assets.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
const wedge = (height) => `v 0 0 0\nv 2 0 0\nv 0 ${height} 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n`;

const namesOn = (page) => page.locator('.card-name').allTextContents();

/** A user whose previews are tiny. */
function studio(files = {}) {
  const sq = user({ 'note/a.txt': 'a', ...files });
  const root = join(sq.root, 'studio');
  sq.ok('make-repo', '-d', root);
  appendFileSync(join(root, '.repo_root'), '\n[preview]\nsize = 64\nframes = 4\n');
  return { sq, repository: { name: 'studio', root } };
}

async function enter(field, words) {
  await field.fill(words);
  await field.press('Enter');
}

describe.skipIf(!hasBrowser)('in a browser', () => {
  useBrowser();

  test('searches as you type, narrows by facets and categories, and shares the view as a link', async () => {
    const { sq, repository } = studio();
    writeAsset(repository, 'prop/oak-barrel', { keywords: ['OLD WOOD', '12" HOOP'] });
    writeAsset(repository, 'prop/lantern');
    writeAsset(repository, 'look/oak-bark', { kind: 'shader' });
    const server = await serve(sq);
    const page = await visit(server, '/?sort=name');
    await soon(() => namesOn(page)).toEqual(['lantern', 'oak-bark', 'oak-barrel']);

    await page.keyboard.press('/');
    await page.keyboard.type('oak ba');
    await soon(() => namesOn(page)).toEqual(['oak-bark', 'oak-barrel']);
    await page.keyboard.type(' "');
    await page.getByText(/quote/).waitFor();
    expect(await namesOn(page)).toHaveLength(2);
    await page.getByRole('searchbox').fill('oak');
    await page.getByRole('button', { name: /^old wood/ }).click();
    await page.getByRole('button', { name: /^12" hoop/ }).click();
    const shared = await visit(server, page.url());
    await soon(() => namesOn(shared)).toEqual(['oak-barrel']);

    await page.getByRole('link', { name: /^look/ }).click();
    await page.getByRole('heading', { name: 'Nothing matches' }).waitFor();
    await page.goBack();
    await soon(() => namesOn(page)).toEqual(['oak-barrel']);
    await page.goto('/?q=lantren');
    await page.getByText('Showing “lantern” in place of “lantren”.').waitFor();
    await page.goto('/?q=triangles>');
    await page.getByRole('heading', { name: 'This search cannot be understood' }).waitFor();
    expect(await page.getByText(/needs a value/).allTextContents()).toEqual([expect.not.stringContaining('^')]);
  });

  test('draws only the cards in view, and the keyboard reaches the last, opens it and comes back', async () => {
    const { sq, repository } = studio();
    for (let number = 100; number < 450; number++) writeAsset(repository, `prop/p${number}`);
    const page = await visit(await serve(sq), '/?sort=name');
    const focused = () => page.evaluate(() => document.activeElement.querySelector('.card-name')?.textContent);
    await page.getByText('p101', { exact: true }).waitFor();
    for (const key of ['ArrowDown', 'ArrowRight']) await page.keyboard.press(key);
    await soon(focused).toBe('p101');
    await page.keyboard.press('End');
    await soon(focused).toBe('p449');
    expect(await page.locator('.card').count()).toBeLessThan(50);
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'p449' }).waitFor();
    await page.keyboard.press('Escape');
    await soon(focused).toBe('p449');
  });

  test('a poster turns under the pointer, a drag scrubs, and a wipe compares two versions', async () => {
    const { sq } = studio({ 'wedge/wedge.obj': wedge(1) });
    sq.ok('publish', 'wedge');
    sq.write({ 'wedge/wedge.obj': wedge(3) });
    sq.ok('publish', 'wedge');
    const page = await visit(await serve(sq));
    await page.locator('.card').hover();
    await soon(() => sourceOf(page.locator('.turning'))).toContain('turntable.webp');
    await page.locator('.card').click();

    const [shown, other] = [page.locator('.stage > img'), page.locator('.stage-other img')];
    await soon(() => sourceOf(shown)).toContain('@2&name=wedge.1.jpg');
    await drag(page, 0.2, 0.7);
    await soon(() => sourceOf(shown)).toContain('wedge.3.jpg');
    await page.keyboard.press('ArrowLeft');
    await soon(() => sourceOf(shown)).toContain('wedge.2.jpg');

    await page.getByRole('button', { name: 'Compare' }).click();
    await soon(() => sourceOf(other)).toMatch(/comparison.*from=.*wedge@1.*side=from&frame=2$/);
    expect(await page.locator('.differences .file').allTextContents()).toEqual(['wedge.objchanged']);
    await drag(page, 0.5, 0.8);
    await soon(() => page.getByRole('slider', { name: /Wipe/ }).getAttribute('aria-valuenow')).toBe('80');
    expect(await page.locator('.stage-other').getAttribute('style')).toMatch(/inset\(0px (19\.9|20)/);
    expect(await sourceOf(shown)).toMatch(/side=to&frame=2$/);
  });

  test('pins, tags and annotates in place, and markup stays text', async () => {
    const { sq } = studio({ [`note/${MARKUP}.svg`]: '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>' });
    const { uri, path } = sq.publish('note', '-u', `/<b>100%#${MARKUP}`, '-n', MARKUP);
    sq.publish('note');
    const page = await visit(await serve(sq), '/', { permissions: ['clipboard-read', 'clipboard-write'] });
    await page.getByText(MARKUP).click();
    await page.getByRole('heading', { name: MARKUP }).waitFor();
    await page.reload();
    await page.getByRole('link', { name: 'v1' }).click();
    await enter(page.getByLabel('Pin v1 as…'), 'previs');
    await page.getByRole('button', { name: 'Lock PREVIS' }).click();
    await page.getByRole('button', { name: 'Unlock PREVIS' }).waitFor();
    await enter(page.getByLabel('Add a keyword'), `oak, ${MARKUP}`);
    await page.getByRole('button', { name: 'Remove oak' }).click();
    await page.getByLabel('Key', { exact: true }).fill('show');
    await enter(page.getByLabel('Value'), 'alpha');
    await enter(page.getByLabel('SHOW', { exact: true }), MARKUP);
    await page.getByLabel('Edit: About this asset').click();
    await page.getByRole('textbox', { name: 'About this asset' }).fill(`${MARKUP}\nmore`);
    await page.getByRole('button', { name: 'Save' }).click();
    await soon(() => page.locator('.notes').allTextContents()).toEqual([MARKUP, `${MARKUP}\nmore`]);
    expect(sq.json('show', uri)).toMatchObject({
      pins: { PREVIS: 1 },
      lockedPins: expect.arrayContaining(['PREVIS']),
      keywords: [MARKUP.toUpperCase()],
      metadata: { SHOW: MARKUP },
    });
    await enter(page.getByLabel('Pin v1 as…'), 'latest');
    await page.getByText('LATEST is locked').waitFor();

    await page.getByRole('button', { name: 'Copy path' }).click();
    await soon(() => page.evaluate(() => navigator.clipboard.readText())).toBe(path);
    await page.getByRole('link', { name: 'Log' }).click();
    await page.getByText(`Added notes to the asset: ${MARKUP}`).waitFor();
    await page.getByRole('link', { name: /^Files/ }).click();
    for (const [name, saved] of [
      [/\.svg$/, /\.svg$/],
      [/^Download/, /_v0001\.zip$/],
    ]) {
      const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name }).click()]);
      expect(download.suggestedFilename()).toMatch(saved);
    }
    expect(await page.locator('img').count()).toBe(0);
  });

  test('a dropped folder is published, and picked files make its next version', async () => {
    const many = Object.fromEntries(Array.from({ length: 101 }, (_, n) => [`wedge/refs/ü ${n}.txt`, `${n}`]));
    const { sq, repository } = studio({ 'wedge/wedge.obj': wedge(1), ...many });
    const page = await visit(await serve(sq));
    await page.getByRole('heading', { name: 'Your library is empty' }).waitFor();
    const devtools = await page.context().newCDPSession(page);
    const data = { items: [], files: [join(sq.folder, 'wedge')], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop']) {
      await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
    }
    const dialog = page.getByRole('dialog');
    await dialog.getByText('This makes a new asset.').waitFor();
    await dialog.getByLabel('Category').fill('prop/small');
    await enter(dialog.getByLabel('Keywords'), 'sharp');
    await soon(() => sourceOf(page.locator('.stage > img'))).toContain('studio:/prop/small#wedge@1');
    expect(readFileSync(join(repository.root, 'prop/small/wedge/v0001/refs/ü 100.txt'), 'utf8')).toBe('100');

    await page.getByRole('button', { name: 'New version' }).click();
    await dialog.getByLabel('Choose files').setInputFiles(join(sq.folder, 'note/a.txt'));
    await dialog.getByText('This adds a version to studio:/prop/small#wedge.').waitFor();
    await dialog.getByRole('button', { name: 'Publish' }).click();
    await page.getByText('Version 2').waitFor();
    const { files, keywords } = sq.json('show', 'wedge');
    expect([files.length, keywords]).toEqual([103, ['SHARP']]);
  });

  test("an upload that a proxy refuses names the proxy's limit", async () => {
    const { sq } = studio();
    const page = await visit(await serve(sq));
    await page.route(/uploads\/.*\/file/, (route) => route.fulfill({ status: 413, body: '<html>Too large</html>' }));
    const dialog = page.getByRole('dialog');
    await page.getByRole('button', { name: 'Publish' }).click();
    await dialog.getByLabel('Choose files').setInputFiles(join(sq.folder, 'note/a.txt'));
    await dialog.getByRole('button', { name: 'Publish' }).click();
    await dialog.getByText(/A proxy .* refused a\.txt as too large/).waitFor();
    expect(sq.json('list-assets')).toEqual([]);
  });

  test('the dialog can give what the rules ask for, and a link to a lost version leads on to the asset', async () => {
    const { sq, repository } = studio();
    appendFileSync(join(repository.root, '.repo_root'), '[rules]\nrequired_metadata = artist\n');
    const page = await visit(await serve(sq));
    const dialog = page.getByRole('dialog');
    await page.getByRole('button', { name: 'Publish' }).click();
    await dialog.getByLabel('Choose files').setInputFiles(join(sq.folder, 'note/a.txt'));
    await dialog.getByRole('button', { name: 'Publish' }).click();
    await dialog.getByText('ARTIST has no value').waitFor();
    await enter(dialog.getByLabel('Metadata'), 'ana');
    await dialog.getByText('“ana” has no “=”').waitFor();
    await enter(dialog.getByLabel('Metadata'), 'artist = ana, place=Paris, France, sum=1+1=2,');
    await page.getByText('Version 1').waitFor();
    expect(sq.json('show', 'a').metadata).toEqual({ ARTIST: 'ana', PLACE: 'Paris, France', SUM: '1+1=2' });

    await page.goto(`${page.url()}?v=gone`);
    await page.getByRole('link', { name: 'Open the asset' }).click();
    await page.getByText('Version 1').waitFor();
  });

  test("follows other people's changes, and loses neither their note nor a draft", async () => {
    const { sq, repository } = studio();
    const page = await visit(await serve(sq));
    await page.getByRole('heading', { name: 'Your library is empty' }).waitFor();
    sq.publish('note');
    await page.locator('.card').click();
    await page.getByLabel('Edit: About this asset').click();
    const draft = page.getByRole('textbox', { name: 'About this asset' });
    await draft.fill('mine');
    sq.publish('note');
    sq.ok('add-asset-notes', 'note', '-n', 'theirs');
    await page.getByText('Version 2').waitFor();
    await page.getByText('theirs').waitFor();
    await page.getByRole('button', { name: 'Save' }).click();
    await page.getByText('Somebody else has changed these notes').waitFor();
    expect([await draft.inputValue(), sq.json('show', 'note').assetNotes]).toEqual(['mine', 'theirs']);

    rmSync(join(repository.root, 'other/note'), { recursive: true });
    await page.getByRole('heading', { name: 'This is not here' }).waitFor();
  });

  test('a shared link waits for a token; a reader gets no controls; in German, on a phone', async () => {
    const { sq } = studio();
    sq.publish('note', '-k', 'oak');
    const token = sq.ok('token', 'create', 'client');
    const server = await serve(sq, '--require-token');
    const page = await visit(server, '/asset/studio/other/note', {
      locale: 'de-AT',
      viewport: { width: 360, height: 700 },
    });
    await enter(page.getByLabel('Token'), 'sq_wrong');
    await page.getByRole('alert').waitFor();
    await enter(page.getByLabel('Token'), token);
    await page.getByRole('link', { name: /^Herunterladen/ }).waitFor();
    expect(await page.locator('.asset-panels :is(input, button)').count()).toBe(0);
    expect(await page.locator('main.asset').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
    expect(await page.evaluate(() => document.cookie)).toBe('');

    sq.ok('token', 'revoke', 'client');
    sq.publish('note');
    await page.getByRole('heading', { name: 'An der Bibliothek anmelden' }).waitFor();
  });
});
