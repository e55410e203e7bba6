import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { snapshot } from '../support/snapshot.ts';
import { user } from '../support/sq.ts';

function withAssets(versions = 1) {
  const sq = user({ 'barrel/b.txt': 'b' });
  sq.publish('barrel');
  for (let version = 1; version <= versions; version++) {
    sq.write({ 'crate/a.txt': `a${version}` });
    sq.publish('crate');
  }
  return sq;
}

test('repositories are registered, listed, chosen, rebuilt and unregistered', () => {
  const sq = user({ 'studio/prop/.keep': '', 'show/set/.keep': '', 'plain/x': '' });
  for (const name of ['studio', 'show']) sq.ok('mr', '-d', name);
  expect(sq.ok('lr', '-i')).toBe(`studio -> ${sq.folder}/studio\nshow -> ${sq.folder}/show\n`);
  sq.ok('sdr', '-r', 'show');
  expect(sq.ok('ldr', '--include-path')).toBe(`show -> ${sq.folder}/show\n`);
  expect(sq.ok('ldr', { env: { SQUIRREL_DEFAULT_REPO: 'studio' } })).toBe('studio\n');
  expect(sq.fails('ar', '-d', 'plain')).toContain('not a repository');

  mkdirSync(join(sq.folder, 'studio/veh/land'), { recursive: true });
  expect(sq.json('rr', '-p', 'studio').added).toEqual([`${sq.folder}/studio/veh`, `${sq.folder}/studio/veh/land`]);

  renameSync(join(sq.folder, 'show'), join(sq.folder, 'archive'));
  expect(sq.ok('list-missing_repos')).toBe('show\n');
  expect(sq.json('remove-missing_repos')).toEqual([{ name: 'show', path: `${sq.folder}/show` }]);
  expect(sq.ok('ldr')).toBe('studio\n');
  expect(sq.json('ar', 'archive').name).toBe('show');
  sq.ok('remr', '--repo-name', 'studio');
  expect(sq.ok('lr')).toBe('show\n');
  expect(existsSync(join(sq.folder, 'studio/.repo_root'))).toBe(true);
});

test("Squirrel's config, repository list and environment are obeyed, however they were saved", () => {
  const config = String.raw`[asset_settings]
auto_create_default_pin=True
default_pin_name=current
[repo_settings]
cache_dir=from-config
[skip list regex]
(?i)\.bak\Z
`;
  const sq = user({
    'squirrel.config': Buffer.from(`\ufeff${config.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'shipped.config': '[asset_settings]\nauto_create_default_pin=True\ndefault_pin_name=LATEST\n',
    'typo.config': '[asset_settings]\nauto_create_default_pin=Ture\n',
    'shared/repos': '[repos]\nstudio = ../studio/\n\n[defaults]\ndefault_repo = studio\n',
    'studio/.repo_root': '[settings]\nrepo_name = studio\n',
    'crate/a.txt': 'a',
    'crate/a.BAK': 'old',
  });
  const env = { SQUIRREL_CONFIG: 'squirrel.config', SQUIRREL_REPO_LIST: 'shared/repos' };
  expect(sq.publish('crate', { env })).toMatchObject({ uri: 'studio:/other#crate', files: 1, pins: ['CURRENT'] });
  expect(sq.publish('crate', '-c', 'shipped.config', { env })).toMatchObject({ files: 2, pins: [] });
  expect(sq.ok('lcp', { env })).toContain(join(sq.folder, 'from-config'));
  expect(sq.ok('lcp', { env: { ...env, SQUIRREL_CACHE_PATH: 'from-env' } })).toContain(join(sq.folder, 'from-env'));
  expect([sq.ok('lr'), sq.ok('lr', '-R', 'shared/repos')]).toEqual(['', 'studio\n']);
  expect(sq.fails('lr', '-c', 'typo.config')).toContain('"Ture"');
});

test('keywords and metadata change on several assets, or on none', () => {
  const sq = withAssets();
  expect(sq.fails('ak', '-u', 'crate', 'nothing', '-k', 'lost')).toContain('no asset');
  expect(sq.json('ak', '-u', 'crate', 'barrel', '-k', 'wood', 'old town').map((each) => each.keywords)).toEqual([
    ['OLD TOWN', 'WOOD'],
    ['OLD TOWN', 'WOOD'],
  ]);
  expect(sq.json('dk', 'crate', '-k', 'Wood').keywords).toEqual(['OLD TOWN']);
  expect(sq.json('dak', 'barrel').keywords).toEqual([]);
  expect(sq.json('am', '-m', 'show=a=b', 'lod=2').metadata).toEqual({ SHOW: 'a=b', LOD: '2' });
  expect(sq.run('am', 'crate', '-m', 'nonsense').status).toBe(2);
  expect(sq.json('dm', 'crate', '-m', 'lod').metadata).toEqual({ SHOW: 'a=b' });
  expect(sq.json('dam', 'crate').metadata).toEqual({});
  expect(sq.ok('dl', 'crate')).toMatch(/^\d\d\/\d\d\/\d{4} [\d:]{8} .+: Deleted metadata: SHOW=a=b$/m);
});

test('commands that delete never guess the asset, nor delete-version the version', () => {
  const sq = withAssets(2);
  const before = snapshot(sq.library);
  const lines = ['dk -k x', 'dak', 'dm -m x', 'dam', 'dvn', 'dan', 'dt', 'dp -p x', 'dv -v 1', 'c --yes', 'dv crate'];
  for (const line of [...lines, 'avn -o -n x', 'move box', 'c crate@1 --yes', 'dan crate@1']) {
    expect(sq.run(...line.split(' ')).status, line).toBe(2);
  }
  expect(snapshot(sq.library)).toEqual(before);
});

test('notes are appended, replaced and deleted', () => {
  const sq = withAssets(2);
  sq.ok('avn', '-u', 'crate', '-n', 'without', 'any', 'quotes', '-v', '1');
  sq.ok('avn', '-n', '-5 degrees', 'crate@1');
  expect([sq.ok('lvn', 'crate@1'), sq.ok('lvn', 'crate')]).toEqual(['without any quotes\n-5 degrees\n', '']);
  expect(sq.json('avn', 'crate@1', '-o', '-n', 'new').notes).toBe('new');
  sq.ok('aan', 'crate', '-n', 'red \x1b[31m');
  expect(sq.ok('lan', 'crate')).toBe('red \\u001b[31m\n');
  sq.ok('dvn', 'crate', '-v', '1');
  sq.ok('dan', 'crate');
  expect([sq.json('lvn', 'crate@1').notes, sq.json('lan', 'crate').notes]).toEqual(['', '']);
});

test('thumbnails take any names, and sequences go by their numbers', () => {
  const sq = withAssets();
  sq.write({ 'f1.PNG': '1', 'f10.png': '10', 'f2.png': '2', 'side view': Buffer.from('ffd8ff00', 'hex'), text: 'x' });
  const { frames, poster } = sq.json('at', 'crate', '-t', 'f1.PNG', 'f10.png', 'f2.png', '-p', '2');
  expect([...frames, poster].map((path) => readFileSync(path, 'utf8'))).toEqual(['1', '2', '10', '2']);
  expect(sq.fails('at', 'crate', '-t', 'f2.png', 'text')).toContain('extension');
  expect(sq.fails('at', 'crate', '-t', 'gone.png')).toContain('gone.png');
  expect(sq.run('at', 'crate', '-t', 'f2.png', '-p', '2').status).toBe(2);
  expect(sq.json('lt', 'crate').frames).toEqual(frames);
  sq.ok('at', 'crate', '-t', 'side view', 'f2.png');
  const listed = sq.ok('lt', 'crate').trim().split('\n');
  expect(listed.map((path) => basename(path))).toEqual(['crate.1.jpg', 'crate.2.png', 'poster.jpg']);
  expect(sq.fails('preview', 'crate')).toContain('never replaces');
  expect(sq.json('dt', 'crate').deleted).toBe(3);
  expect(sq.ok('lt', 'crate')).toBe('');
});

test('one locked pin stops a deletion from all the assets', () => {
  const sq = withAssets();
  sq.ok('sp', '-u', 'barrel', 'crate', '-p', 'previs', '-v', '1');
  sq.ok('lp', '-u', 'crate', '-p', 'previs');
  expect(sq.fails('dp', 'previs', 'barrel', 'crate')).toContain('locked');
  expect(sq.json('show', 'barrel').pins.PREVIS).toBe(1);
  expect(sq.fails('up', 'latest', 'crate')).toContain('LATEST');
  sq.ok('up', 'previs', 'crate');
  expect(sq.json('dp', 'previs', 'barrel', 'crate', 'library:/other/crate')).toHaveLength(2);
  expect(sq.json('show', 'crate').pins).toEqual({ LATEST: 1 });
});

test('collapse asks first, spares pinned versions, and can be undone', () => {
  const sq = withAssets(4);
  sq.ok('pin', 'previs', 'crate@2');
  expect(sq.fails('dv', 'crate@2')).toContain('pinned');
  expect(sq.run('c', 'crate', { input: '' })).toMatchObject({ status: 2, stderr: expect.stringContaining('--yes') });
  expect(sq.fails('c', 'crate', { input: 'n\n' })).toContain('versions 1, 3');
  expect(sq.json('c', 'crate', { input: 'y\n' })).toMatchObject({ deleted: [1, 3], kept: [2, 4] });
  expect(sq.json('restore', 'crate').version).toBe(3);
  sq.ok('restore', 'crate', '-v', 'v0001');
  expect(readFileSync(join(sq.library, 'other/crate/v0001/a.txt'), 'utf8')).toBe('a1');
  expect(sq.json('c', 'crate', '--yes').deleted).toEqual([1, 3]);
});

test("a colleague's lock refuses a publish or move by name, until it is forced", () => {
  const sq = withAssets();
  sq.ok('lock', 'crate', '-n', 'new UVs');
  expect(sq.publish('crate').version).toBe(2);
  const file = join(sq.library, 'other/crate/.metadata/claim.json');
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), user: 'colleague' }));
  for (const line of ['publish crate', 'move crate box', 'lock barrel crate', 'unlock crate']) {
    expect(sq.fails(...line.split(' '))).toMatch(/colleague.*new UVs/);
  }
  expect(sq.json('unlock', 'barrel').heldBy).toBe(null);
  sq.ok('copy', 'crate', 'mine');
  expect(sq.json('show', 'mine').lock).toBe(null);
  expect(sq.json('unlock', 'crate', '--force').heldBy).toBe('colleague');
  expect(sq.publish('crate').version).toBe(3);
});
