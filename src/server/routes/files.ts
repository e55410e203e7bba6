import { join } from 'node:path';
import { Readable } from 'node:stream';
import * as z from 'zod';
import { isPlainName, staysInside } from '../../fileio/paths.ts';
import { versionFolder } from '../../repo/asset.ts';
import { isPacked } from '../../repo/pack/packed-state.ts';
import { thumbnailFolder } from '../../repo/records/preview-record.ts';
import { versionFiles } from '../../repo/records/version-files.ts';
import type { Api } from '../api.ts';
import { requestedVersion } from '../locate.ts';
import { AssetQuery } from '../schemas.ts';
import { disposition, sendFile } from '../send-file.ts';
import { openStored, openVersionFile } from '../stored-file.ts';
import { archiveName, zipVersion } from '../zip-version.ts';

const ContentQuery = AssetQuery.extend({
  sha256: z.string().optional().describe('If it is the hash of the content, the answer may be cached for good'),
});

const ZipQuery = AssetQuery.extend({
  note: z.stringbool().default(false).describe('Name any files that are left out, in LEFT-OUT.txt'),
});

export function fileRoutes(api: Api): void {
  const get = { method: 'GET', role: 'view', reach: 'files' } as const;

  api.route(
    {
      ...get,
      path: '/file',
      summary: 'A file of a version, or a range of it',
      query: ContentQuery.extend({ path: z.string().refine(staysInside) }),
      produces: 'application/octet-stream',
    },
    async (call) => {
      const { uri, path, sha256 } = call.query;
      const { asset, version } = await requestedVersion(api, uri);
      const packed = isPacked(asset, version) && versionFiles(asset, version).find((file) => file.path === path);
      const inFolder = join(versionFolder(asset, version), path);
      const file = await (packed ? openVersionFile(asset, packed) : openStored(asset, inFolder, path));
      return sendFile(call, file, { name: path, wantedHash: sha256 });
    },
  );

  api.route(
    {
      ...get,
      reach: 'asset',
      path: '/picture',
      summary: "A version's poster, turntable or frame",
      query: ContentQuery.extend({ name: z.string().refine(isPlainName).default('poster.png') }),
      produces: 'image/*',
    },
    async (call) => {
      const { uri, name, sha256 } = call.query;
      const { asset, version } = await requestedVersion(api, uri);
      const file = await openStored(asset, join(thumbnailFolder(asset, version), name), name);
      return sendFile(call, file, { name, wantedHash: sha256 });
    },
  );

  api.route(
    {
      ...get,
      path: '/zip',
      summary: 'A version as a zip. The header Sq-Left-Out counts files that were saved into its folder by hand',
      query: ZipQuery,
      produces: 'application/zip',
    },
    async ({ query, request, reply }) => {
      const target = await requestedVersion(api, query.uri);
      const { length, chunks, leftOut } = await zipVersion(target, { addsNote: query.note });
      reply.header('content-disposition', disposition('attachment', `${archiveName(target)}.zip`));
      reply.header('content-length', length);
      if (leftOut.length > 0) reply.header('sq-left-out', leftOut.length);
      // For HEAD, fastify reads a stream to its end just to drop it.
      return Readable.from(request.method === 'HEAD' ? [] : chunks, { objectMode: false });
    },
  );
}
