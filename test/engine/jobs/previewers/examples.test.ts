import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { choosePreviewer } from '../../../../src/engine/jobs/choose/choose-previewer.ts';
import { PREVIEWERS } from '../../../../src/engine/jobs/previewers/table.ts';
import { contextOver } from '../../../support/looks.ts';

const EXAMPLES = join(import.meta.dirname, '../../../../examples');
/** The still life needs a library, and has a test of its own. */
const LOOKS = readdirSync(EXAMPLES, { recursive: true }).filter(
  (path) => path.endsWith('.json') && !path.includes('still-life'),
);

test.each(LOOKS)('%s is set up without a warning', async (path) => {
  const context = contextOver(EXAMPLES);
  const plan = await choosePreviewer(context.files, path);
  const { subject } = await (await PREVIEWERS[plan.previewer]())(plan, {
    ...context,
    name: path,
    settings: { size: 16, up: 'auto' },
  });
  expect((await subject.shotAt(1, { aspect: 1 })).scene.instances.length).toBeGreaterThan(0);
  expect(context.warnings).toEqual([]);
});
