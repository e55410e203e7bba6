import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeTree } from '../support/folders.ts';
import { plainPng, radianceFile } from '../support/images.ts';
import { glbFile } from '../support/model-files.ts';
import { serve } from '../support/server.ts';
import { studio } from '../support/studio.ts';

const [small, large] = await Promise.all([plainPng([9, 9, 9, 255], 64), plainPng([9, 9, 9, 255], 1024, 1100)]);
const QUAD = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n';
const failedRules = (stderr) => [...stderr.matchAll(/^ {2}(\w+): /gm)].map(([, rule]) => rule);

test('every failure is listed at once, nothing is stored, and a source that meets the rules exactly goes in', () => {
  const sq = studio(
    {
      'Bad Crate/a.obj': `mtllib gone.mtl\n${QUAD}f 1 2 3\n`,
      'Bad Crate/Wood Map.png': large,
      'crate/a.obj': QUAD,
      'crate/wood.png': small,
    },
    `[rules]
name_pattern = [a-z_]+
file_pattern = [a-z]+\\.\\w+
pin_pattern = previs|final
required_keywords = wood | metal, prop
required_metadata = artist
require_notes = yes
max_triangles = 2
max_texture_size = 64
max_texture_megapixels = 1
no_missing_references = yes`,
  );
  const refusal = sq.fails('publish', 'Bad Crate', '--pin', 'wip', '-k', 'metal', '-M', 'artist=');
  expect(failedRules(refusal)).toEqual([
    'name_pattern',
    'file_pattern',
    'pin_pattern',
    'required_keywords',
    'required_metadata',
    'require_notes',
    'max_triangles',
    'max_texture_size',
    'max_texture_megapixels',
    'no_missing_references',
  ]);
  for (const fact of ['3 triangles', 'Wood Map.png is 1024x1100', 'keyword PROP', 'gone.mtl'])
    expect(refusal).toContain(fact);
  expect(existsSync(join(sq.repository, 'model'))).toBe(false);
  expect(failedRules(sq.fails('publish', 'Bad Crate', '--dry-run'))).toContain('max_triangles');

  expect(sq.publish('crate', '--pin', 'final', '-k', 'wood', 'prop', '-M', 'artist=me', '-n', 'new').version).toBe(1);
  // The asset has its keywords and metadata from now on.
  expect(sq.publish('crate', '-n', 'again').version).toBe(2);
});

test('budgets count instances, embedded textures and geometry in other assets', () => {
  const sq = studio({
    'herd.glb': glbFile(({ triangle, view }) => ({
      scenes: [{ nodes: [0, 1, 2] }],
      nodes: [{ mesh: 0 }, { mesh: 0 }, { mesh: 0 }],
      meshes: [triangle({}, { material: 0 })],
      materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
      textures: [{ source: 0 }],
      images: [{ bufferView: view(large), mimeType: 'image/png' }],
    })),
    'part.usda': `#usda 1.0\n(defaultPrim = "m")\ndef Mesh "m" {\nint[] faceVertexCounts = [4]\nint[] faceVertexIndices = [0,1,2,3]
      point3f[] points = [(0,0,0),(1,0,0),(1,1,0),(0,1,0)]\n}`,
    'set/looks.usda': '#usda 1.0\ndef Scope "Looks" {}',
    'sky.hdr': radianceFile(128, 64, () => [1, 1, 1, 128]),
    'broken.glb': 'no model',
  });
  const part = join(sq.publish('part.usda').path, 'part.usda');
  sq.write({ 'set/set.usda': `#usda 1.0\ndef "a" (references = @${part}@) {}\ndef "b" (references = @${part}@) {}` });
  sq.publish('set');
  sq.declare('[rules]\nmax_triangles = 2\nmax_texture_size = 64');
  expect(sq.fails('publish', 'herd.glb')).toMatch(/3 triangles.*\n.*1024x1100/);
  for (const command of [
    ['publish', 'set'],
    ['revert', 'set@1'],
  ]) {
    expect(sq.fails(...command)).toMatch(/1 failed check:\n.*set.usda has 4 triangles/);
  }
  expect(sq.fails('publish', 'sky.hdr')).toContain('128x64');
  expect(sq.fails('publish', 'broken.glb')).toMatch(/max_triangles: This cannot be checked: .*broken.glb/);
});

test('rules hold for import, revert, pin and watch, and for files that are carried forward', () => {
  const sq = studio({ 'old/crate/a.obj': `mtllib gone.mtl\n${QUAD}`, 'old/fine/a.txt': 'a', 'b.txt': 'b' });
  sq.publish('old/crate');
  sq.publish('b.txt', '-u', 'crate', '-C');
  sq.publish('old/crate', '-u', 'studio:/model#other');
  sq.declare('[rules]\nno_missing_references = yes\npin_pattern = final');
  const ways = [
    ['import', 'old', '--preview', 'none'],
    ['revert', 'crate@1'],
    ['watch', 'old/crate', '--once', '--settle', '0.1'],
    ['publish', 'b.txt', '-u', 'other'],
  ];
  for (const way of ways) expect(sq.fails(...way), way[0]).toMatch(/no_missing_references: .*gone\.mtl/);
  expect(failedRules(sq.fails('pin', 'wip', 'crate'))).toEqual(['pin_pattern']);
  expect(sq.json('pin', 'final', 'crate').version).toBe(2);
  expect(
    sq
      .json('search', '*')
      .map(({ name, latest }) => `${name}@${latest}`)
      .sort(),
  ).toEqual(['crate@2', 'fine@1', 'other@1']);
});

test('what is stored already moves, is copied, restored and pushed unchecked, and its next publish is refused', () => {
  const sq = studio({ 'crate/a.txt': 'a' });
  for (const _version of [1, 2]) sq.publish('crate');
  sq.ok('delete-version', 'crate@1');
  sq.ok('clone', sq.repository, 'laptop', '--name', 'laptop');
  sq.declare('[rules]\nname_pattern = [a-z]+\npin_pattern = final\nrequire_notes = yes');
  sq.publish('crate', '-u', 'laptop:/other#Pushed', '--pin', 'wip');
  sq.ok('push', 'origin', 'laptop:/other#Pushed');
  expect(sq.json('show', 'studio:Pushed').pins).toMatchObject({ WIP: 1 });
  sq.ok('restore', 'studio:crate@1');
  sq.ok('copy', 'studio:crate', 'studio:/other#Copied');
  sq.ok('move', 'studio:crate', 'studio:/other#Moved');
  expect(sq.fails('publish', 'crate', '-u', 'studio:Moved', '-n', 'why')).toContain('name_pattern');
});

test('rules hold for uploads and pins through the server, whatever an upload calls its files', async () => {
  const sq = studio({}, '[rules]\nmax_triangles = 1\npin_pattern = final');
  const { call } = await serve(sq);
  const upload = `/api/v1/uploads/${(await call('POST', '/api/v1/uploads')).json.id}`;
  const put = (path, bytes) => call('PUT', `${upload}/file`, { query: { path }, bytes });
  const publish = () => call('POST', `${upload}/publish`, { json: { uri: 'crate', preview: 'none' } });
  await put('.repo', '[rules]\nmax_triangles = none');
  await put('a.obj', QUAD);
  expect(await publish()).toMatchObject({
    status: 409,
    json: { error: { message: expect.stringContaining('2 triangles') } },
  });
  await put('a.obj', QUAD.replace('3 4', '3'));
  const { uri } = (await publish()).json;
  const pin = async (name) => (await call('PUT', '/api/v1/asset/pin', { query: { uri }, json: { pin: name } })).status;
  expect([await pin('wip'), await pin('final')]).toEqual([409, 200]);
});

test("a category's rules replace the repository's, one by one", () => {
  const sq = studio({ 'a.txt': 'a' }, '[rules]\nrequired_keywords = prop\nrequire_notes = yes');
  writeTree(sq.repository, { 'wip/.repo': '[rules]\nrequired_keywords = none\nname_pattern = wip_.*' });
  expect(failedRules(sq.fails('publish', 'a.txt', '-u', '/wip/deep#a'))).toEqual(['name_pattern', 'require_notes']);
  expect(failedRules(sq.fails('publish', 'a.txt', '-u', '/final#a'))).toEqual(['required_keywords', 'require_notes']);
});

test.each([
  ['[rules]\nmax_triangels = 5', 'Did you mean max_triangles?'],
  ['[rule]\nmax_triangles = 5', 'belongs under the heading [rules]'],
  ['[rules]\nbefore_publish = check', 'belongs under the heading [hooks]'],
  ['[rules]\nmax_triangles = 50.000', 'without separators'],
  ['[rules]\nrequire_notes = yes\nrequire_notes = no', 'given twice'],
  ['[rules]\nname_pattern = a)(b', 'regular expression'],
  ['[hooks]\nafter_pin = echo "a', 'quotes are closed'],
  ['[rules]\nname_pattern = (a+)+b', 'takes too long'],
])('a mistake in the rules stops a publish and names the cause: %j', (declared, cause) => {
  expect(studio({ 'a.txt': 'a' }, declared).fails('publish', 'a.txt', '-u', 'a'.repeat(60))).toContain(cause);
});

test('rules saved by Notepad hold, whichever way accents are spelled', () => {
  const sq = studio({ 'a.txt': 'a' });
  const rules = '\ufeff[Rules]\r\nName_Pattern: "gru\u0308n.*" # ours\r\nrequired_keywords = mo\u0308bel\r\n';
  writeFileSync(join(sq.repository, '.repo_root'), Buffer.from(rules, 'utf16le'));
  expect(failedRules(sq.fails('publish', 'a.txt'))).toEqual(['name_pattern', 'required_keywords']);
  expect(sq.publish('a.txt', '-u', 'grün', '-k', 'Möbel').version).toBe(1);
});
