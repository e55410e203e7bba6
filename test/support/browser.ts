import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const executablePath =
  process.env.SQ_CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

/** Use as `describe.skipIf(!hasBrowser)`: a user may have no Chromium, and CI must have it. */
export const hasBrowser = executablePath !== undefined;
if (!hasBrowser && process.env.SQ_REQUIRE_TOOLS) throw new Error('Chromium is not on the PATH, nor in SQ_CHROMIUM');

export const launchBrowser = () => chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
