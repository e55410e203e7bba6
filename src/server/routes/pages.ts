// The browser UI. It holds no data, so it needs no token.
import { extname, join } from 'node:path';
import { builtFile } from '../../fileio/built-file.ts';
import { listFolder, readBytes } from '../../fileio/index.ts';
import type { Api } from '../api.ts';

const TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** No stored file is ever sent as a script, and no text can be turned into markup. */
const PAGE_POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'font', 'media'].map((kind) => `${kind}-src 'self'`),
  // The 3D viewer reads the images inside a model through blobs.
  ...['img', 'connect'].map((kind) => `${kind}-src 'self' blob:`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

export function pageRoutes({ app }: Api): void {
  const folder = builtFile('web');
  const page = readBytes(join(folder, 'index.html'));
  for (const path of ['/', '/asset/*', '/inbox', '/share']) {
    app.get(path, (_request, reply) => {
      reply.headers({ 'content-security-policy': PAGE_POLICY, 'cache-control': 'no-cache' });
      reply.type('text/html; charset=utf-8').send(page);
    });
  }

  // Their names hold their hashes.
  for (const { name } of listFolder(folder).filter((entry) => extname(entry.name) in TYPES)) {
    const content = readBytes(join(folder, name));
    app.get(`/ui/${name}`, (_request, reply) => {
      reply.header('cache-control', 'public, max-age=31536000, immutable').type(TYPES[extname(name)]).send(content);
    });
  }
}
