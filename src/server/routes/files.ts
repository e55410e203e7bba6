import { join } from 'node:path';
import * as z from 'zod';
import { isPlainName, staysInside } from '../../fileio/paths.ts';
import { versionFolder } from '../../repo/asset.ts';
import { thumbnailFolder } from '../../repo/records/preview-record.ts';
import type { Api } from '../api.ts';
import { requestedVersion } from '../locate.ts';
import { AssetQuery } from '../schemas.ts';
import { disposition, sendFile } from '../send-file.ts';
import { openStored } from '../stored-file.ts';
import { archiveName, zipVersion } from '../zip-version.ts';

const ContentQuery = AssetQuery.extend({
  sha256: z.string().optional().describe('If it is the hash of the content, the answer may be cached for good'),
});

export function fileRoutes(api: Api): void {
  const get = { method: 'GET', scope: 'read' } as const;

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
      const file = await openStored(asset, join(versionFolder(asset, version), path), path);
      return sendFile(call, file, { name: path, wantedHash: sha256 });
    },
  );

  api.route(
    {
      ...get,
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
    { ...get, path: '/zip', summary: 'A version as a zip', query: AssetQuery, produces: 'application/zip' },
    async ({ query, request, reply }) => {
      const target = await requestedVersion(api, query.uri);
      const zip = await zipVersion(target);
      reply.header('content-disposition', disposition('attachment', `${archiveName(target)}.zip`));
      if (request.method !== 'HEAD') return zip;
      zip.destroy();
      return reply.send();
    },
  );
}
