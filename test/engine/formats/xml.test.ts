import { expect, test } from 'vitest';
import { readXml } from '../../../src/engine/formats/xml.ts';

const read = (source, encoding = 'utf8') => readXml(Buffer.from(source, encoding), 'a.xml');

test('reads elements, attributes, text, CDATA and the predefined entities', () => {
  expect(read('<?xml version="1.0"?><!-- c --><a x="1 &amp; &#233;"><b/><b >t<![CDATA[<u>]]></b></a>')).toEqual({
    name: 'a',
    attributes: { x: '1 & é' },
    text: '',
    children: ['', 't<u>'].map((text) => ({ name: 'b', attributes: {}, children: [], text })),
  });
});

test('accepts the bare <UDIM> that MaterialX writes', () => {
  expect(read('<a file="skin.<UDIM>.png"/>').attributes.file).toBe('skin.<UDIM>.png');
});

test('honours byte order marks and declared code pages', () => {
  expect(read('\ufeff<a>é</a>').text).toBe('é');
  expect(read('\ufeff<?xml version="1.0" encoding="utf-8"?><a>é</a>', 'utf16le').text).toBe('é');
  expect(read('<?xml version="1.0" encoding="windows-1251"?><a>\xe4\xe0</a>', 'latin1').text).toBe('да');
  expect(() => read('<?xml version="1.0" encoding="klingon"?><a/>')).toThrow(/unknown encoding "klingon"/);
});

test('never expands an entity that the file declares', () => {
  expect(read('<!DOCTYPE a [<!ENTITY one "ha"><!ENTITY two "&one;&one;">]><a>&two;</a>').text).toBe('&two;');
});

test.each([
  ['<a><b>text', /truncated/],
  ['<a><b x="1', /truncated/],
  ['<a><b></a>', /<b> is never closed/],
  ['{"a": 1}', /not in the XML format/],
  ['<a>'.repeat(600), /512 levels of nesting/],
])('names what is wrong with bad XML (%#)', (source, cause) => {
  expect(() => read(source)).toThrow(cause);
});
