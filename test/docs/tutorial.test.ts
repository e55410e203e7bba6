import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { followTutorial } from '../../scripts/follow-tutorial.mjs';
import { scratchFolder } from '../support/folders.ts';
import { user } from '../support/sq.ts';

/** In the page, `…` stands for any text. */
const patternOf = (lines) =>
  new RegExp(
    lines
      .join('\n')
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replaceAll('…', '.*'),
    's',
  );

async function shareOfRed(picture) {
  const pixels = await sharp(picture).removeAlpha().raw().toBuffer();
  const isRed = (value, at) => at % 3 === 0 && value > 2 * Math.max(pixels[at + 1], pixels[at + 2], 50);
  return (3 * pixels.filter(isRed).length) / pixels.length;
}

test('the tutorial works as it is written', { timeout: 600_000 }, async () => {
  const folder = scratchFolder();
  const steps = (await followTutorial(folder)).filter(({ promised }) => promised.length > 0);
  expect(steps.length).toBeGreaterThan(5);
  for (const { commands, printed, promised } of steps) expect(printed, commands).toMatch(patternOf(promised));

  const work = join(folder, 'work');
  expect(readFileSync(join(work, 'rocket-red/rocket.mtl'), 'utf8')).toContain('Kd 0.7 0.05 0.03');
  expect(await shareOfRed(join(work, 'launch.png'))).toBeGreaterThan(0.005);

  // What the page says would happen, without asking the reader to do it.
  const sq = user({}, { cwd: work, env: { SQ_HOME: join(folder, 'home') } });
  expect(sq.fails('delete-version', 'rocket@1')).toContain('APPROVED');
  sq.ok('pin', 'approved', 'rocket@2');
  sq.ok('render', 'launch.scene.json', '-o', 'new.png', '--size', 96);
  sq.ok('render', 'launch@1', '-o', 'old.png', '--size', 96);
  expect(await shareOfRed(join(work, 'new.png'))).toBe(0);
  expect(await shareOfRed(join(work, 'old.png'))).toBeGreaterThan(0.005);
  expect(sq.ok('push', './backup')).toContain('0 versions');
});
