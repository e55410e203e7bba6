import { afterAll, beforeAll, test } from 'vitest';
import { openSite } from '../support/machines/site.mjs';
import { scenarios } from './scenario.ts';
import { describeSetUp, startSetUp, whyNot } from './set-ups.ts';
import { openStudio } from './studio.ts';

import.meta.glob('./scenarios/*.ts', { eager: true });

/** Runs the scenarios on one set-up. Each has a test file of its own, so that they run side by side. */
export function storeSuite(name) {
  const setUp = describeSetUp(name);
  const reason = whyNot(setUp);
  if (reason) return test.skip(`${name} is skipped: ${reason}`);

  let site = null;
  let running = null;
  beforeAll(async () => {
    site = openSite();
    running = await startSetUp(site, setUp);
  }, 600_000);
  afterAll(() => site.close());
  for (const { name, when, run } of scenarios) {
    if (when(setUp)) test(name, { timeout: 600_000 }, () => run(openStudio(setUp, running)));
  }
}
