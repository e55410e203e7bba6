import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { findRepository, listRepositories } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';

const LEASE_SECONDS = { least: 1, most: 3600 };

export default defineCommand({
  options: { drain: { type: 'switch' }, lease: { type: 'number', placeholder: 'SECONDS' } },
  help: () => text.farm.worker.help,
  async run({ drain, lease }, session) {
    const { workspace } = session;
    if (lease !== undefined && (lease < LEASE_SECONDS.least || lease > LEASE_SECONDS.most)) {
      throw new SqError('usage', text.server.serve.outOfRange('--lease', LEASE_SECONDS.least, LEASE_SECONDS.most));
    }
    // A worker that sees no repository would fail every job that it takes.
    if (listRepositories(workspace).length === 0) findRepository(workspace);
    const { openQueue } = await import('../../checkin/queue/open-queue.ts');
    const { runWorker } = await import('../../checkin/queue/run-worker.ts');
    await using queue = await openQueue(workspace);
    session.onNotice(text.farm.worker.started(queue.location));
    const counts = await runWorker(workspace, queue, { ...session, drain, leaseSeconds: lease });
    return { json: counts, lines: () => [text.farm.worker.ended(counts.done, counts.failed)] };
  },
});
