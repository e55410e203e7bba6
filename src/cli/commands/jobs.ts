import type { Job } from '../../checkin/queue/job-queue.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { formatTime } from '../../messages/wording.ts';
import { defineCommand } from '../command.ts';
import { columns, styled } from '../output/terminal.ts';

const ACTIONS = ['list', 'retry', 'cancel', 'wait'] as const;
const DONE_SHOWN = 10;

export default defineCommand({
  options: { all: { type: 'switch' }, local: { type: 'switch' } },
  words: Number.POSITIVE_INFINITY,
  help: () => text.farm.jobs.help,
  async run({ words, all, local }, session) {
    const action = ACTIONS.find((name) => name === words[0]) ?? 'list';
    const ids = words[0] === action ? words.slice(1) : words;
    if (ids.some((id) => !/^\d+$/.test(id))) throw new SqError('usage', text.farm.jobs.whichAction);
    if (action === 'cancel' && ids.length === 0 && !all) throw new SqError('usage', text.farm.jobs.cancelWhich);
    const { openQueue } = await import('../../checkin/queue/open-queue.ts');
    const { changeJobs, showJobs, waitForJobs } = await import('../../checkin/queue/jobs.ts');
    await using queue = await openQueue(session.workspace, local ? 'local' : undefined);
    let jobs: Job[];
    if (action === 'retry' || action === 'cancel') jobs = await changeJobs(queue, action, ids);
    else jobs = await (action === 'wait' ? waitForJobs(queue, ids, session) : showJobs(queue, ids));
    return {
      json: jobs,
      lines: () => (jobs.length > 0 ? linesOf(jobs, all || ids.length > 0) : [text.farm.jobs.none[action]]),
      failed: action === 'wait' && jobs.some(({ state }) => state !== 'done'),
    };
  },
});

function linesOf(jobs: readonly Job[], showsAll: boolean): string[] {
  const hidden = new Set(showsAll ? [] : jobs.filter(({ state }) => state === 'done').slice(0, -DONE_SHOWN));
  const shown = jobs.filter((job) => !hidden.has(job));
  const rows = shown.map(({ id, state, added, work, worker }) => [
    id,
    state === 'failed' ? styled('red', text.farm.states.failed) : text.farm.states[state],
    formatTime(added),
    text.farm.describe(work),
    state === 'waiting' ? '' : styled('dim', worker ?? ''),
  ]);
  const remarks = ({ error, warnings }: Job): string[] =>
    (error === null ? warnings : [error]).flatMap((remark) => remark.split('\n'));
  const lines = columns(rows).flatMap((line, index) => [
    line,
    ...remarks(shown[index]).map((remark) => `    ${remark}`),
  ]);
  return hidden.size > 0 ? [text.farm.jobs.more(hidden.size), ...lines] : lines;
}
