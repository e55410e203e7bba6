// What lighting costs: `node bench/light/time.mjs OTHER/dist/sq.cjs [ROUNDS]` times this build against another.
import { join } from 'node:path';
import { alternate, CORPUS, measure, report, SQ, scratch } from '../measure.mjs';

const [other, rounds = 3] = process.argv.slice(2);
if (!other) throw new Error('Name the sq.cjs to compare with');

for (const model of ['helmet', 'shaderball', 'spider', 'knight-usd']) {
  const publishWith = (sq) => () =>
    measure([process.execPath, sq, 'publish', join(CORPUS, 'models', model)], {
      env: { SQ_HOME: scratch('light/home') },
    });
  const { ours, theirs } = await alternate({ ours: publishWith(SQ), theirs: publishWith(other) }, Number(rounds));
  const detail = `${ours.seconds.toFixed(2)} s against ${theirs.seconds.toFixed(2)} s`;
  report(`publish ${model} / the other build`, ours.seconds / theirs.seconds, { atMost: 1.15, detail });
}
