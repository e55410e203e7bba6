import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchBrowser } from './browser.ts';

const PATIENCE_MS = 60_000;

export const soon = (value) => expect.poll(value, { timeout: PATIENCE_MS });
export const sourceOf = (image) => image.evaluate((img) => img.naturalWidth > 0 && decodeURIComponent(img.currentSrc));

let browser: Browser;

/** One browser for the tests of the surrounding `describe`. */
export function useBrowser() {
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());
}

/** A page that fails the test if it throws, breaks its policy, opens an alert or asks another server for anything. */
export async function visit({ url }, path = '/', options = {}) {
  const context = await browser.newContext({ baseURL: url, locale: 'en-GB', ...options });
  const page = await context.newPage();
  const faults = [];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()));
  page.on(
    'console',
    (message) => /Content Security Policy|Trusted/.test(message.text()) && faults.push(message.text()),
  );
  page.on(
    'request',
    (request) =>
      request
        .url()
        .replace(/^blob:/, '')
        .startsWith(url) || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(path);
  return page;
}

/** Across the picture of an asset's page, between two fractions of its width. */
export async function drag(page, from, to) {
  const { x, y, width, height } = await page.locator('.stage').boundingBox();
  await page.mouse.move(x + width * from, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width * to, y + height / 2, { steps: 3 });
  await page.mouse.up();
}
