import * as z from 'zod';
import { pushGate } from '../../checkin/rules/push-gate.ts';
import { LIMITS, OPERATIONS, type Operation } from '../../repo/sync/protocol.ts';
import { decodeMessage, encodeMessage } from '../../repo/sync/wire.ts';
import type { Api } from '../api.ts';
import { repositoryWithin } from '../locate.ts';
import { answerCaller, roleFor } from '../sync-guard.ts';

const Query = z.object({ repository: z.string().optional().describe('Default: the default repository') });

/** A request that only reads names no more than a batch of paths. */
const READ_REQUEST_BYTES = 16 << 20;

/** One route for each operation of `sq push`, `sq pull` and `sq clone`. docs/guides/sync.md describes the messages. */
export function syncRoutes(api: Api): void {
  const { workspace } = api;
  for (const name of Object.keys(OPERATIONS) as Operation[]) {
    const { summary, scope } = OPERATIONS[name];
    const limit = scope === 'read' ? READ_REQUEST_BYTES : Math.min(LIMITS.messageBytes, api.maxUploadBytes);
    api.route(
      {
        method: 'POST',
        path: `/sync/${name}`,
        summary,
        role: roleFor(name),
        reach: 'filtered',
        query: Query,
        takesBytes: true,
        produces: 'application/octet-stream',
      },
      async ({ query, bytes, signal, caller }) => {
        const repository = repositoryWithin(workspace, caller.limits, query.repository);
        const body: Buffer[] = [];
        for await (const chunk of bytes(limit)) body.push(chunk);
        const gate = pushGate(workspace, { signal });
        const site = { workspace, repository, task: { signal }, caller: caller.name ?? undefined, gate };
        const request = decodeMessage(Buffer.concat(body));
        return encodeMessage(await answerCaller({ access: api.access, caller }, site, name, request));
      },
    );
  }
}
