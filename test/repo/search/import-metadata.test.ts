import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readKeywords, readMetadata } from '../../../src/repo/records/annotations.ts';
import { importMetadata } from '../../../src/repo/search/import-metadata.ts';
import { listAssets } from '../../../src/repo/search/list-assets.ts';
import { formatCsv, isRespelling } from '../../../src/repo/search/spreadsheet.ts';
import { announceAsset, emptyStudio } from '../../support/plain-assets.ts';

async function studio(crateOptions = { keywords: ['WOOD'], metadata: { SHOT: '010' } }) {
  const { workspace, repository, folder } = await emptyStudio();
  const crate = announceAsset(repository, 'prop/crate', crateOptions);
  announceAsset(repository, 'prop/Café');
  const load = (content, options) => {
    writeFileSync(join(folder, 'sheet.csv'), content);
    return importMetadata(workspace, 'sheet.csv', options);
  };
  return { workspace, load, state: () => [readKeywords(crate), readMetadata(crate)] };
}

test('what is written is safe in a spreadsheet, and reads back exactly', async () => {
  const keywords = ['+SUM(A1)', 'A, B', 'SAY "HI"', 'Ü;X'];
  const metadata = {
    A: '=cmd|calc',
    B: "'=kept",
    C: '-5',
    D: 'x;@y',
    E: '"q", r',
    NAME: 'other',
    'FACT.X': '1',
    '@KEY': '-',
  };
  const csv = formatCsv(await listAssets((await studio({ keywords, metadata, facts: { triangles: 12 } })).workspace));
  expect(csv).toMatch(
    /^\ufeffuri,name,kind,latest,pins,keywords,'@KEY,A,B,C,D,E,meta.FACT.X,meta.NAME,fact.triangles\r\n/,
  );
  expect(csv).not.toMatch(/[,;\n]"?[=+@]/);
  const fresh = await studio({});
  expect(await fresh.load(csv)).toMatchObject({ assets: 2, changes: [{ uri: 'studio:/prop#crate' }], warnings: [] });
  expect(fresh.state()).toEqual([keywords, metadata]);
  expect((await fresh.load(csv)).changes).toEqual([]);
});

const TABLE = 'uri,keywords,Artist\nstudio:/prop#crate,"old, oak",Zoë\n';

test.each([
  ['UTF-16 with tabs', Buffer.from('\ufeffURI\tKeywords\tartist\r\nprop/crate\told, oak\tZoë\r\n', 'utf16le')],
  [
    'Windows-1252 with semicolons',
    Buffer.from('sep=;\r\nName;keywords;Artist;;\r\ncrate;"old; oak";Zoë;;\r\n;;;;\r\n', 'latin1'),
  ],
  ['a title, empty rows and CR', `Props, by name\r\r${TABLE.replaceAll('\n', '\r\r')}`],
  ['padding and decomposed accents', ' uri , keywords , Artist \n crate , "old,oak" , Zoe\u0308\u00a0\n'],
  ['repeated headings and rows', TABLE + TABLE],
])('reads %s', async (_, content) => {
  const { load, state } = await studio();
  await load(content);
  expect(state()).toEqual([['OAK', 'OLD', 'WOOD'], { ARTIST: 'Zoë', SHOT: '010' }]);
});

test('a legacy code page is named, and can be chosen', async () => {
  const { load, state } = await studio();
  const bytes = Buffer.concat([Buffer.from('name,stuff\ncrate,'), Buffer.from([0x96, 0xd8])]);
  expect((await load(bytes, { dryRun: true })).warnings).toEqual([expect.stringContaining('windows-1252')]);
  expect(state()[1].STUFF).toBeUndefined();
  await load(bytes, { encoding: 'shift_jis' });
  expect(state()[1].STUFF).toBe('木');
  await expect(load(bytes, { encoding: 'klingon' })).rejects.toMatchObject({ code: 'usage' });
});

test('only --replace deletes what a row leaves out', async () => {
  const { load, state } = await studio();
  const csv = 'name,keywords,shot\ncrate,oak,\n';
  expect((await load(csv)).warnings).toEqual([expect.stringContaining('Kept 2 keywords and values')]);
  expect(state()).toEqual([['OAK', 'WOOD'], { SHOT: '010' }]);
  await load(csv, { replace: true });
  expect(state()).toEqual([['OAK'], {}]);
});

test.each([
  [`${TABLE}crat,,\n`, /Row 3: .*crat/],
  [`${TABLE}café,a,b,c\n`, /Row 3: It has more cells/],
  [`${TABLE}crate,new,\n`, /Row 3: Row 2 has the same asset/],
  [`${TABLE},new,\n`, /Row 3: It names no asset/],
  [`${TABLE}café,"open\n`, /quote in row 3/],
  ['uri,a,A\ncrate,1,2\n', /two columns headed "A"/],
  ['crate,wood\n', /no row of headings/],
  ['', /no row of headings/],
  ['PK\x03\x04', /is a workbook/],
])('a faulty file changes nothing: %j', async (content, message) => {
  const { load, state } = await studio();
  await expect(load(content)).rejects.toThrow(message);
  expect(state()).toEqual([['WOOD'], { SHOT: '010' }]);
});

test('a value that a spreadsheet only reformatted keeps its spelling', async () => {
  const { load, state } = await studio();
  await load('name,shot\ncrate,10\n');
  expect(state()[1]).toEqual({ SHOT: '010' });
  const same = [
    ['1,5', '1.5'],
    ['1.1', '1.10'],
    ['1,200', '1200'],
    ['1.200', '1200'],
    ['1.23457E+15', '1234567890123456'],
    ['TRUE', 'true'],
    ['31.01.2026', '2026-01-31'],
    ['1/31/26', '2026-01-31'],
  ];
  const edited = [
    ['1,5', '15'],
    ['1.5', '15'],
    ['11', '010'],
    ['FALSE', 'true'],
    ['30.01.2026', '2026-01-31'],
    ['0', ''],
    ['0x10', '16'],
  ];
  expect(same.filter(([cell, stored]) => !isRespelling(cell, stored))).toEqual([]);
  expect(edited.filter(([cell, stored]) => isRespelling(cell, stored))).toEqual([]);
});

test('numbers and dates in a local format are stored as typed, with a warning that names them', async () => {
  const { load, state } = await studio({ metadata: { DUE: '2026-01-31', MADE: '2026-01-31' } });
  const { warnings } = await load('name;scale;faces;due;made;size\ncrate;0,25;45.000;1 Feb;46053;12.5\n');
  expect(warnings[0].split('\n  ').slice(1)).toEqual(['Row 2: SCALE=0,25', 'Row 2: FACES=45.000', 'Row 2: DUE=1 Feb']);
  expect(state()[1]).toEqual({ SCALE: '0,25', FACES: '45.000', DUE: '1 Feb', MADE: '2026-01-31', SIZE: '12.5' });
});
