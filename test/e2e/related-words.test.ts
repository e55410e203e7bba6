import { expect, test } from 'vitest';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

test('people get partial matches and are told so, and programs only when they ask', async () => {
  const sq = user({ 'stool/LICENSE.txt': 'Creative Commons Zero, CC0' });
  sq.publish('stool', '-k', 'wood');
  const shown = sq.run('search', 'red wooden seat');
  expect(shown.stdout).toMatch(/#stool.*keyword: WOOD; name: stool; lacks: red/);
  expect(shown.stderr).toContain('No asset has every word');
  expect(sq.json('search', 'red wooden seat')).toEqual([]);
  expect(sq.ok('search', 'red wooden seat', '--csv')).not.toContain('stool');
  expect(sq.json('search', 'red wooden seat', '--loose')).toMatchObject([{ match: 'partial', missing: ['red'] }]);
  expect(sq.json('search', 'timber CC0')).toMatchObject([{ name: 'stool', match: 'related' }]);
  expect(sq.ok('search', 'timber', '--exact')).toContain('No asset matches');

  const server = await serve(sq);
  const found = async (query) => (await server.call('GET', `/api/v1/search?${query}`)).json;
  for (const sort of ['relevance', 'name']) {
    expect(await found(`q=red+seat&sort=${sort}`)).toMatchObject({ total: 0, partial: false });
    expect(await found(`q=red+seat&sort=${sort}&loose=true&typing=true`)).toMatchObject({ total: 1, partial: true });
    expect(await found(`q=seat&sort=${sort}&typing=true`)).toMatchObject({ total: 1, partial: false });
    expect(await found(`q=seat&sort=${sort}&exact=true`)).toMatchObject({ total: 0 });
  }
});
