import * as z from 'zod';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Api } from '../api.ts';
import { withoutHiddenUris } from '../limits.ts';
import { requestedVersion } from '../locate.ts';
import { AssetQuery } from '../schemas.ts';
import { SideProcess } from '../side-process.ts';
import { refuseLinkedRecords } from '../stored-file.ts';

/** Each renders on every core, so they take turns. No more than this many may be waiting or at work. */
const MOST_PENDING = 8;

const View = z.string().max(300).describe('As for `sq preview --view`, such as `auto`, `top` or `120,20`');

export function posterRoutes(api: Api): void {
  let [turn, pending]: [Promise<unknown>, number] = [Promise.resolve(), 0];

  api.route(
    {
      method: 'PUT',
      path: '/asset/poster-view',
      summary: "Redraw a version's previews from another view, which the asset then remembers",
      role: 'publish',
      reach: 'asset',
      query: AssetQuery,
      body: z.strictObject({ view: View }),
      response: z.object({ view: View, poster: z.string().nullable(), warnings: z.array(z.string()) }),
    },
    async ({ query, body: { view }, caller, signal }) => {
      const target = await requestedVersion(api, query.uri);
      refuseLinkedRecords(target.asset);
      if (pending >= MOST_PENDING) throw new SqError('limit', text.posters.tooManyWaiting(MOST_PENDING));
      pending++;
      const drawn = turn.then(async () => {
        signal.throwIfAborted();
        using side = new SideProcess(api.workspace);
        return await side.call('setPosterView', caller.name, target, view);
      });
      turn = drawn.catch(() => undefined).then(() => pending--);
      const { poster, warnings } = await drawn;
      return { view, poster, warnings: warnings.map((warning) => withoutHiddenUris(caller.limits, warning)) };
    },
  );
}
