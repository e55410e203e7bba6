// Two artists in clones, a supervisor at a desk and a client on a phone. SQ_SCREENSHOTS=DIR keeps what they saw.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasBrowser } from '../support/browser.ts';
import { scratchFolder, writeTree } from '../support/folders.ts';
import { soon, sourceOf, useBrowser, visit } from '../support/pages.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const SCREENSHOTS = process.env.SQ_SCREENSHOTS;
const DESK = { viewport: { width: 1280, height: 860 } };
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true, colorScheme: 'dark' };
const MARKUP = '<img src=x onerror=alert(1)>';
const ROCKET = join(import.meta.dirname, '../../examples/rocket');

/** Somebody whose account has this name, so that all of them can be run by one. */
function person(name, files) {
  const account = `Object.assign(require('os'), { userInfo: () => ({ username: '${name}' }) });`;
  const preload = join(writeTree(scratchFolder(), { 'account.cjs': account }), 'account.cjs');
  return user(files, { env: { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } });
}

/** Nothing may stick out at the side. */
async function look(page, name) {
  await page.waitForFunction(() =>
    [...document.images].every((img) => img.complete || !img.checkVisibility() || img.loading === 'lazy'),
  );
  const overflows = (element) => !element.inert && element.scrollWidth > element.clientWidth;
  for (const part of await page.locator('body, .page, dialog').all())
    expect(await part.evaluate(overflows), name).toBe(false);
  if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), animations: 'disabled' });
}

async function signIn(server, token, path, device) {
  const page = await visit(server, path, device);
  await page.getByLabel('Token').fill(token);
  await page.getByRole('button', { name: 'Sign in' }).click();
  return page;
}

async function circle(page, [x, y], radius) {
  await page.getByRole('button', { name: 'Draw', exact: true }).click();
  await page.locator('.sheet').scrollIntoViewIfNeeded();
  const box = await page.locator('.sheet img').boundingBox();
  for (let step = 0; step <= 12; step++) {
    const angle = (step * Math.PI) / 6;
    await page.mouse.move(
      box.x + box.width * (x + radius * Math.cos(angle)),
      box.y + box.height * (y + radius * Math.sin(angle)),
    );
    if (step === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const waitingFor = (page) => page.getByRole('region', { name: 'Waiting for you' }).getByRole('link');

describe.skipIf(!hasBrowser)('in a browser', () => {
  useBrowser();

  test('a whole day: check out, edit, publish, review, approve and share', { timeout: 600_000 }, async () => {
    // The studio has a rocket, and a prototype that no client may hear of.
    const hub = person('maria', { 'prototype/plan.txt': 'secret' });
    const root = join(hub.root, 'studio');
    hub.ok('make-repo', '-d', root);
    const preview = `[preview]\nsize = ${SCREENSHOTS ? 400 : 64}\nframes = 4\n`;
    appendFileSync(join(root, '.repo_root'), `\n${preview}[rules]\napproved_pins = APPROVED\n`);
    hub.ok('publish', ROCKET, '-u', 'studio:/prop#rocket');
    hub.publish('prototype', '-u', 'studio:/prop#prototype');
    const tokenFor = (name, role) => hub.json('token', 'create', name, '--role', role).token;
    const server = await serve(hub, '--require-token');
    const [ana, ben] = ['ana', 'ben'].map((name) => {
      const [sq, token] = [person(name), tokenFor(name, 'publish')];
      sq.ok('clone', `${server.url}/studio`, join(sq.root, 'studio'), '--token', token);
      appendFileSync(join(sq.root, 'studio', '.repo_root'), `\n${preview}`);
      sq.ok('checkout', 'rocket');
      const cwd = join(sq.folder, 'rocket');
      const read = (file) => readFileSync(join(cwd, file), 'utf8');
      return {
        sq,
        token,
        read,
        run: (...args) => sq.ok(...args, { cwd }),
        edit: (file, change) => writeTree(cwd, { [file]: change(read(file)) }),
      };
    });
    const paint = (color) => (mtl) => mtl.replace(/^Kd .*/m, `Kd ${color}`);

    // Morning. Both start from version 1. Ana pushes first, and Ben cannot push over her work.
    ana.edit('rocket.mtl', paint('0.1 0.3 0.8'));
    ana.run('publish', '-n', 'Blue paint');
    ana.run('push');
    ben.edit('rocket.obj', (obj) => obj.replace(/^(v \S+) (\S+)/gm, (_, start, y) => `${start} ${y * 1.3}`));
    ben.run('publish', '-n', 'Taller', '--preview', 'none');
    const refused = ben.sq.run('push', '--json');
    expect(refused.status).toBe(1);
    expect(JSON.parse(refused.stdout).superseded).toMatchObject([
      { lacks: { version: 2, author: 'ana' }, refused: true },
    ]);
    expect(hub.json('show', 'rocket')).toMatchObject({ latest: 2, author: 'ana' });
    ben.run('pull');
    ben.run('update');
    ben.run('publish', '-n', 'Taller, and blue');
    ben.run('review', 'rocket', '--for', 'maria', '-m', 'Taller, with the new paint.');
    ben.run('push');
    const merged = (file) => readFileSync(join(root, 'prop/rocket/LATEST', file), 'utf8');
    expect([merged('rocket.mtl'), merged('rocket.obj')]).toEqual([ana.read('rocket.mtl'), ben.read('rocket.obj')]);

    // Noon. It waits for Maria, who draws on a frame and asks for changes.
    const maria = await signIn(server, tokenFor('maria', 'admin'), '/inbox', DESK);
    await soon(() => waitingFor(maria).allTextContents()).toEqual([
      expect.stringMatching(/rocket.*v4.*In review.*ben/),
    ]);
    await look(maria, '1-inbox');
    await waitingFor(maria).click();
    await maria.getByRole('slider', { name: 'Frame to comment on' }).fill('2');
    await soon(() => sourceOf(maria.locator('.sheet img'))).toMatch(/rocket@4&name=rocket\.2\.jpg/);
    await circle(maria, [0.5, 0.4], 0.2);
    await maria.getByLabel('Comment on version 4').fill(`The blue is too dark here.\n${MARKUP}`);
    await look(maria, '2-drawing');
    await press(maria, 'Ask for changes');
    await maria.locator('.asset-header').getByText('Changes asked').waitFor();

    // Ben reads it on his phone, may not approve, and answers. Ana gets all of it in her clone.
    const bensPhone = await signIn(server, ben.token, '/inbox', PHONE);
    await waitingFor(bensPhone).waitFor();
    await look(bensPhone, '3-inbox-phone');
    await waitingFor(bensPhone).click();
    await press(bensPhone, 'Show the drawing');
    await bensPhone.locator('.sheet polyline').waitFor();
    await look(bensPhone, '4-drawing-phone');
    expect(await bensPhone.getByRole('button', { name: /Approve|Share/ }).count()).toBe(0);
    const objection = bensPhone.locator('.thread', { hasText: MARKUP });
    await press(objection, 'Reply');
    await objection.getByRole('textbox').fill('Ana will lighten it.');
    await press(objection, 'Reply');
    await maria.getByText('Ana will lighten it.').waitFor();
    await look(bensPhone, '5-thread-phone');
    ana.run('pull');
    const [, thread] = ana.sq.json('review', 'rocket@4').threads;
    expect(thread).toMatchObject({ author: 'maria', status: 'changes-asked', frame: 2, replies: [{ author: 'ben' }] });
    for (const [x, y] of thread.drawing[0].points) expect(Math.hypot(x - 0.5, y - 0.4)).toBeCloseTo(0.2, 1);

    // Afternoon. Ana's working copy is behind, so she cannot publish over Ben's work either.
    ana.edit('rocket.mtl', paint('0.4 0.65 0.95'));
    expect(ana.sq.fails('publish', { cwd: join(ana.sq.folder, 'rocket') })).toMatch(/ben changed "rocket.obj"/);
    ana.run('update');
    ana.run('publish', '-n', 'A lighter blue');
    ana.run('review', 'rocket', '--status', 'in-review');
    ana.run('push');
    expect([merged('rocket.mtl'), merged('rocket.obj')]).toEqual([ana.read('rocket.mtl'), ben.read('rocket.obj')]);

    // The pin takes only an approved version. Maria approves, pins, and shares that version without downloads.
    expect(hub.fails('pin', 'approved', 'rocket@5')).toMatch(/only at an approved version/);
    await maria.getByRole('link', { name: 'Inbox' }).click();
    await waitingFor(maria).filter({ hasText: 'v5' }).click();
    await maria.getByLabel('Comment on version 5').waitFor();
    await press(maria, 'Approve');
    await maria.locator('.asset-header').getByText('Approved').waitFor();
    hub.ok('pin', 'approved', 'rocket@5', '--lock');
    await press(maria, 'Share');
    await maria.getByPlaceholder("The guest's name").fill('Acme');
    await maria.getByLabel('May read and write comments').check();
    await look(maria, '6-share');
    await press(maria, 'Make a link');
    const link = await maria.getByRole('textbox', { name: 'Link' }).inputValue();

    // Evening. The client sees that one version, whatever they type into the address bar.
    const client = await visit(server, link, PHONE);
    await client.getByRole('heading', { name: 'rocket' }).waitFor();
    expect(client.url()).not.toContain('sq_');
    await look(client, '7-client-phone');
    for (const path of [
      '/?q=prototype',
      '/asset/studio/prop/prototype',
      '/inbox',
      '/asset/studio/prop/rocket?v=4&tab=versions',
    ]) {
      await client.goto(path);
      await client.locator('.asset-header').getByText('Version 5').waitFor();
      expect(await client.locator('body').innerText()).not.toMatch(/prototype|Version [1-4]|Download|Taller/);
    }
    const statusOf = (path) => client.evaluate(async (url) => (await fetch(url)).status, `/api/v1${path}`);
    const tried = [
      '/asset?uri=rocket',
      '/asset?uri=prototype',
      '/asset/review?uri=rocket@4',
      '/zip?uri=rocket',
      '/model?uri=rocket',
    ];
    expect(await Promise.all(tried.map(statusOf))).toEqual([200, 404, 404, 403, 403]);
    await client.getByRole('link', { name: /^Review/ }).click();
    await circle(client, [0.5, 0.75], 0.15);
    await look(client, '8-client-drawing-phone');
    await client.getByLabel('Comment on version 5').fill('We love these fins!');
    await press(client, 'Comment');
    await client.getByRole('button', { name: 'Show the drawing' }).waitFor();

    // That reaches the studio. Then Maria ends the link.
    await maria.getByText('We love these fins!').waitFor();
    await press(maria, 'Revoke the link for Acme');
    await client.getByRole('heading', { name: 'This link no longer works' }).waitFor();
    await press(maria, 'Close');
    await press(maria, 'Show the drawing');
    await look(maria, '9-approved');
    await maria.getByRole('searchbox').fill('status:approved');
    await soon(() => maria.locator('.card').allTextContents()).toEqual([expect.stringMatching(/Approved.*rocket/)]);
    await look(maria, '10-search');
    ana.run('pull');
    expect(ana.sq.json('inbox').waiting).toMatchObject([{ version: 5, what: 'comment', author: 'Acme' }]);
    expect(ana.sq.json('search', 'status:approved pin:approved')).toMatchObject([{ name: 'rocket', latest: 5 }]);
  });
});
