import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeTree } from '../support/folders.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

test("a hook is told the token's name, and not the server's account", async () => {
  const sq = user({ 'crate/a.txt': 'a' });
  sq.publish('crate');
  writeTree(sq.library, { '.hooks/keep.sh': 'cat > ../heard.json\n' });
  appendFileSync(join(sq.library, '.repo_root'), '[hooks]\nafter_pin = sh .hooks/keep.sh\n');
  sq.ok('trust', 'library', '--yes');
  const { token } = sq.json('token', 'create', 'uploader', '--write');
  const { call } = await serve(sq);
  await call('PUT', '/api/v1/asset/pin', { token, query: { uri: 'crate' }, json: { pin: 'final', version: 1 } });
  expect(JSON.parse(readFileSync(join(sq.home, 'heard.json'), 'utf8'))).toMatchObject({
    user: 'uploader',
    pin: 'FINAL',
  });
});
