import { text } from '../../messages/text.ts';
import { findRepository, listRepositories } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { inRange } from '../shared/in-range.ts';

const MOST_LEASE_SECONDS = 3600;

export default defineCommand({
  options: { drain: { type: 'switch' }, lease: { type: 'number', placeholder: 'SECONDS' } },
  help: () => text.farm.worker.help,
  async run({ drain, lease }, session) {
    const { workspace } = session;
    const leaseSeconds = inRange('--lease', lease, 1, MOST_LEASE_SECONDS);
    // A worker that sees no repository would fail every job that it takes. Asking for one throws the reason.
    if (listRepositories(workspace).length === 0) findRepository(workspace);
    const { openQueue } = await import('../../checkin/queue/open-queue.ts');
    const { runWorker } = await import('../../checkin/queue/run-worker.ts');
    await using queue = await openQueue(workspace);
    session.onNotice(text.farm.worker.started(queue.location));
    const counts = await runWorker(workspace, queue, { ...session, drain, leaseSeconds });
    return { json: counts, lines: () => [text.farm.worker.ended(counts.done, counts.failed)] };
  },
});
