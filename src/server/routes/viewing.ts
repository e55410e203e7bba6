// What the viewers show beyond the stored previews. The side process makes it on demand.
import { posix } from 'node:path';
import { Readable } from 'node:stream';
import * as z from 'zod';
import { staysInside } from '../../fileio/paths.ts';
import type { Api, Call } from '../api.ts';
import { requestedVersion, uriWithin } from '../locate.ts';
import { AssetQuery, Subject } from '../schemas.ts';
import { sendFile } from '../send-file.ts';
import type { MadeFile } from '../side/viewing.ts';
import { archiveName } from '../zip-version.ts';

const count = (most: number): z.ZodCoercedNumber => z.coerce.number().int().min(1).max(most);

const ComparisonQuery = AssetQuery.extend({
  from: z.string().describe('The URI of the version to compare with'),
  side: z.enum(['from', 'to']).default('to'),
  frames: count(48).default(24).describe('In the whole turn'),
  frame: count(48).default(1),
}).refine(({ frame, frames }) => frame <= frames, { path: ['frame'] });

const FlatQuery = AssetQuery.extend({
  path: z.string().refine(staysInside),
  size: count(4096).default(1024).describe('The most pixels along the longer side'),
  exposure: z.coerce.number().min(-16).max(16).default(0).describe('In stops'),
  channel: z.enum(['rgb', 'r', 'g', 'b', 'a']).default('rgb'),
  sha256: z.string().optional().describe("If it is the hash of the version's file, the answer may be cached for good"),
});

export function viewingRoutes(api: Api): void {
  const get = { method: 'GET', role: 'view' } as const;

  api.route(
    { ...get, reach: 'asset', path: '/subject', summary: 'What a version shows', query: AssetQuery, response: Subject },
    async ({ query }) => api.side.call('subject', await requestedVersion(api, query.uri)),
  );

  api.route(
    {
      ...get,
      reach: 'files',
      path: '/model',
      summary: 'A model as its turntable shows it, in binary glTF with compact textures',
      query: AssetQuery,
      produces: 'application/octet-stream',
    },
    async (call) => {
      const target = await requestedVersion(api, call.query.uri);
      return send(call, await api.side.call('model', target, call.caller.limits), archiveName(target));
    },
  );

  api.route(
    {
      ...get,
      reach: 'asset',
      path: '/comparison',
      summary: 'A frame of one of two models that are drawn with one camera',
      query: ComparisonQuery,
      produces: 'image/jpeg',
    },
    async (call) => {
      const { uri, from, ...wanted } = call.query;
      const before = await requestedVersion(api, await uriWithin(api, call.caller.limits, from));
      return send(call, await api.side.call('comparison', [before, await requestedVersion(api, uri)], wanted), 'frame');
    },
  );

  api.route(
    {
      ...get,
      reach: 'files',
      path: '/flat',
      summary: 'A picture of a version, in any format, as one that a browser shows',
      query: FlatQuery,
      produces: 'image/*',
    },
    async (call) => {
      const { uri, sha256, ...wanted } = call.query;
      const made = await api.side.call('flat', await requestedVersion(api, uri), wanted);
      return send(call, made, posix.parse(wanted.path).name, sha256);
    },
  );
}

function send(call: Call, made: MadeFile, stem: string, wantedHash?: string): Promise<Readable | undefined> {
  const { bytes, tag, sha256, extension } = made;
  const stream = ({ start, end } = { start: 0, end: bytes.length }): Readable =>
    Readable.from([bytes.subarray(start, end + 1)], { objectMode: false });
  const file = { size: bytes.length, tag, sha256, stream, close: async () => {} };
  return sendFile(call, file, { name: `${stem}.${extension}`, wantedHash });
}
