import * as z from 'zod';
import type { PublishOptions } from '../../checkin/publish/publish.ts';
import { staysInside } from '../../fileio/paths.ts';
import type { Caller } from '../access.ts';
import type { Api } from '../api.ts';
import { destinationWithin } from '../locate.ts';
import { AssetUri, Metadata, Published } from '../schemas.ts';
import { SideProcess } from '../side-process.ts';
import { Uploads } from '../uploads.ts';

/** Each renders on every core, so more at once would only use more memory. */
const PUBLISHES_AT_ONCE = 2;

const Id = z.object({ id: z.string() });
const Publication = z.strictObject({
  uri: AssetUri.describe('The asset. A bare name goes to the asset of that name, or into the category of its kind.'),
  keywords: z.array(z.string()).optional(),
  metadata: Metadata.optional(),
  notes: z.string().optional(),
  pins: z.array(z.string()).optional(),
  clean: z.boolean().optional().describe('Carry no file forward from the previous version'),
  ifChanged: z.boolean().optional(),
  preview: z.enum(['now', 'none']).optional(),
});

export function uploadRoutes(api: Api): void {
  const uploads = new Uploads(api.workspace, api.maxUploadBytes);
  const publish = publisher(api);
  const write = { role: 'publish', reach: 'nothing', params: Id } as const;
  api.app.addHook('onClose', async () => uploads.discardAll());

  api.route(
    { method: 'POST', path: '/uploads', summary: 'Begin an upload', role: 'publish', reach: 'nothing', response: Id },
    ({ caller }) => ({ id: uploads.begin(caller.name) }),
  );

  api.route(
    {
      ...write,
      method: 'PUT',
      path: '/uploads/:id/file',
      summary: 'Add a file to an upload',
      query: z.object({ path: z.string().max(1024).refine(staysInside).describe('Within the version') }),
      takesBytes: true,
      response: z.object({ size: z.number() }),
    },
    async ({ params, query, caller, bytes }) => ({
      size: await uploads.find(params.id, caller.name).receive(query.path, bytes()),
    }),
  );

  api.route(
    {
      ...write,
      method: 'POST',
      reach: 'filtered',
      path: '/uploads/:id/publish',
      summary: 'Publish an upload, render its previews, and end it',
      body: Publication,
      response: Published,
    },
    async ({ params, body, caller }) => {
      const upload = uploads.find(params.id, caller.name);
      const uri = await destinationWithin(api, caller.limits, body.uri);
      const published = await upload.whileFrozen(() => publish(caller, { ...body, uri, paths: [upload.files] }));
      uploads.discard(params.id);
      return published;
    },
  );

  api.route(
    { ...write, method: 'DELETE', path: '/uploads/:id', summary: 'Cancel an upload', response: z.object({}) },
    ({ params, caller }) => {
      uploads.find(params.id, caller.name).refuseIfPublishing();
      uploads.discard(params.id);
      return {};
    },
  );
}

/** Publishes in processes of their own, a few at a time, in order of arrival. */
function publisher({ workspace }: Api): (caller: Caller, options: PublishOptions) => Promise<Published> {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async ({ name, limits }, options) => {
    if (running < PUBLISHES_AT_ONCE) running++;
    else await new Promise<void>((start) => waiting.push(start));
    try {
      using side = new SideProcess({ ...workspace, within: limits?.places });
      return await side.call('publish', name, options);
    } finally {
      const startNext = waiting.shift();
      if (startNext) startNext();
      else running--;
    }
  };
}
