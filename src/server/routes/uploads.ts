import * as z from 'zod';
import { staysInside } from '../../fileio/paths.ts';
import type { Caller } from '../access.ts';
import type { Api } from '../api.ts';
import { destinationWithin } from '../locate.ts';
import { AssetUri, Ingested, Metadata, Published } from '../schemas.ts';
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

const Ingestion = z.strictObject({
  uri: z.string().optional().describe("A repository or category. Default: the category of each asset's kind."),
  keywords: z.array(z.string()).optional(),
  metadata: Metadata.optional(),
  encoding: z.string().optional().describe('The code page of the names in old zips'),
  dryRun: z.boolean().optional().describe('Return the plan, and keep the upload'),
  preview: z.enum(['background', 'none']).optional(),
});

export function uploadRoutes(api: Api): void {
  const uploads = new Uploads(api.workspace, api.maxUploadBytes);
  const inTurn = turnTaker(api);
  const previewLater = backgroundPreviewer(api);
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
      const published = await upload.whileFrozen(() =>
        inTurn(caller, (side) => side.call('publishUpload', caller.name, { ...body, uri, paths: [upload.files] })),
      );
      uploads.discard(params.id);
      return published;
    },
  );

  api.route(
    {
      ...write,
      method: 'POST',
      // Its answer says which assets, anywhere, have the same content.
      reach: 'library',
      path: '/uploads/:id/ingest',
      summary: 'Store the assets that an upload holds, and end it. Their previews follow',
      body: Ingestion,
      response: Ingested,
    },
    async ({ params, body: { preview, ...options }, caller }) => {
      const upload = uploads.find(params.id, caller.name);
      const result = await upload.whileFrozen(() =>
        inTurn(caller, (side) => side.call('ingestUpload', caller.name, upload.files, options)),
      );
      if (result.dryRun) return result;
      uploads.discard(params.id);
      if (preview !== 'none') previewLater(result.assets.map(({ uri, version }) => `${uri}@${version}`));
      return result;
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
function turnTaker({
  workspace,
}: Api): <Result>(caller: Caller, work: (side: SideProcess) => Promise<Result>) => Promise<Result> {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async ({ limits }, work) => {
    if (running < PUBLISHES_AT_ONCE) running++;
    else await new Promise<void>((start) => waiting.push(start));
    try {
      using side = new SideProcess({ ...workspace, within: limits?.places });
      return await work(side);
    } finally {
      const startNext = waiting.shift();
      if (startNext) startNext();
      else running--;
    }
  };
}

/** A pack's previews take longer than a request may. They are drawn pack by pack, and end with the server. */
function backgroundPreviewer({ workspace, app }: Api): (versions: string[]) => void {
  let drawn: Promise<unknown> = Promise.resolve();
  let current: SideProcess | undefined;
  let isClosed = false;
  app.addHook('onClose', async () => {
    isClosed = true;
    current?.[Symbol.dispose]();
  });
  const draw = async (versions: string[]): Promise<void> => {
    using side = new SideProcess(workspace);
    current = side;
    if (!isClosed) await side.call('previewUploaded', [...new Set(versions)]);
  };
  return (versions) => {
    // What is left without previews gets them from `sq preview --missing`, or when the pack is dropped again.
    drawn = drawn.then(() => draw(versions)).catch(() => undefined);
  };
}
