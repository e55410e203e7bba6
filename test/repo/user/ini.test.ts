import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pairsOf, readIni, settingOf } from '../../../src/repo/user/ini.ts';
import { scratchFolder } from '../../support/folders.ts';

const read = (content) => readIni(join(scratchFolder({ 'a.ini': content }), 'a.ini'));

test.each([
  ['plain', '[s]\nname = Größe\n'],
  ['quoted, with a comment', '[S]\r\nNAME: "Größe"  # checked\r\n'],
  ['Windows-1252', Buffer.from('# © studio\n[s]\nname = Größe\n', 'latin1')],
  ['UTF-16', Buffer.from('\ufeff[s]\nname = Größe\n', 'utf16le')],
])('a setting reads the same: %s', (_form, content) => {
  expect(settingOf(read(content), 's', 'name')).toBe('Größe');
});

test('a path keeps its hash sign', () => {
  expect(pairsOf(read('[repos]\nshow = /mnt/take # 2\n'), 'repos')).toEqual([['show', '/mnt/take # 2']]);
});

test('another code page is refused, not misread', () => {
  const cyrillic = Buffer.concat([Buffer.from('[s]\nname = '), Buffer.from('f1f2f3e4e8ff', 'hex')]);
  expect(() => read(cyrillic)).toThrow('Save the file as UTF-8');
});
