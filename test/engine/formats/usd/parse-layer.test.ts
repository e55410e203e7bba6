import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usdAssetPaths } from '../../../../src/engine/formats/usd/asset-paths.ts';
import { expandLz4, storeLz4 } from '../../../../src/engine/formats/usd/lz4.ts';
import { parseLayer } from '../../../../src/engine/formats/usd/parse-layer.ts';
import { relinkUsd } from '../../../../src/engine/formats/usd/relink.ts';
import { usda } from '../../../support/usd.ts';
import { layerWithArcs } from '../../../support/usd-crate.ts';
import { VALUES_USDA, VALUES_USDC } from '../../../support/usd-values.ts';

const plain = (value) => (ArrayBuffer.isView(value) ? [...value] : value);
const parse = (source) => parseLayer(Buffer.from(source));
const firstValue = (attribute) => {
  const [property] = parse(usda(`def "A" {\n${attribute}\n}`))
    .children.get('A')
    .properties.values();
  return plain(property.values[0]());
};

function contents(root) {
  const { properties, metadata } = root.children.get('Values');
  const described = [...properties].map(([name, { typeName, values, targets, metadata }]) => [
    name,
    { typeName, targets, values: values.map((value) => plain(value())), per: metadata.get('interpolation') },
  ]);
  return {
    order: [...root.children.keys()],
    up: root.metadata.get('upAxis'),
    metadata,
    ...Object.fromEntries(described),
  };
}

test('a binary layer holds the same as the text it was made from', () => {
  const binary = contents(parseLayer(VALUES_USDC));
  expect(binary).toEqual(contents(parse(VALUES_USDA)));
  expect(binary.turn.values).toEqual([[0.5, 0.25, 0.125, 1]]);
  expect(binary.longs.values[0][19]).toBe(19 ** 9);
  expect(binary.order).toEqual(['Values', 'B', 'A']);
});

test.each([
  [
    'double[] a = [1, -2.5, 1e-3, .5, 0.12345678901234567, -inf,]',
    [1, -2.5, 1e-3, 0.5, 0.12345678901234566, -Infinity],
  ],
  ['int[] a = [1, # not 2]\n 3 /* ] */, 4 // ]\n]', [1, 3, 4]],
  ['int [] a=[ ]', []],
  ['custom uniform string a = "say \\"#\\" \\\\"', 'say "#" \\'],
  ["string a = '''two\nlines'''", 'two\nlines'],
  ['asset a = @C:\\My Maps\\wood 1.png@', { written: 'C:\\My Maps\\wood 1.png' }],
  ['asset a = @@@v@2.png@@@', { written: 'v@2.png' }],
  ['float a.timeSamples = { 10: 2, -1.5:7, }', 7],
  ['float a.timeSamples = { 1: 2 }; float a = 3', 3],
  ['float a.spline = { bezier, 1: 5; pre (0, 0) }\nfloat a = 4', 4],
])('reads %s', (attribute, expected) => expect(firstValue(attribute)).toEqual(expected));

test('reads every double back as it was written', () => {
  const numbers = fc.array(
    fc.oneof(
      fc.double({ noDefaultInfinity: true, noNaN: true }),
      fc.integer().map((n) => n / 1000),
    ),
  );
  fc.assert(
    fc.property(numbers, (values) => {
      expect(firstValue(`double[] a = [${values.join(', ')}]`)).toEqual(values.map((value) => value + 0));
    }),
    { seed: 5 },
  );
});

test.each([
  ['a byte order mark', (source) => Buffer.from(`\ufeff${source}`)],
  ['UTF-16', (source) => Buffer.from(`\ufeff${source}`, 'utf16le')],
  ['Windows-1252', (source) => Buffer.from(source, 'latin1')],
  ['CRLF', (source) => Buffer.from(source.replaceAll('\n', '\r\n'))],
  ['CR', (source) => Buffer.from(source.replaceAll('\n', '\r'))],
])('text saved with %s reads the same', (_, save) => {
  expect(contents(parseLayer(save(VALUES_USDA)))).toEqual(contents(parse(VALUES_USDA)));
});

test.each([
  ['v 1 2 3', /not a USD layer/],
  ['#usda 1.0\ndef "A" {\n  float a = = 1\n}', /Line 3 has an unexpected "="/],
  ['#usda 1.0\ndef "A" {\n  string a = "open\n}', /line 3 is never closed/],
  ['#usda 1.0\ndef "A" {\n  int[] a = [1, 2', /cut short/],
  [`#usda 1.0\n${'def "A" {'.repeat(100_000)}`, /nested more than 256/],
  [`#usda 1.0\n(a = ${'['.repeat(100_000)}`, /nested more than 256/],
  [VALUES_USDC.subarray(0, 2000), /damaged or cut short/],
  [Buffer.from('PXR-USDC\0\x03\0'), /version 0\.3\.0/],
])('names what is wrong with bad layer %#', (source, message) => expect(() => parse(source)).toThrow(message));

test('a binary layer that claims a huge table is refused before anything is allocated', () => {
  const bytes = layerWithArcs();
  const tokens = Number(bytes.readBigInt64LE(bytes.lastIndexOf('TOKENS') + 16));
  bytes.writeBigInt64LE(2n ** 40n, tokens);
  expect(() => parseLayer(bytes)).toThrow(/more than 16000000 rows/);
});

test('LZ4 repeats overlapping matches, and refuses to overflow or to reach back too far', () => {
  const output = Buffer.alloc(9);
  const block = Buffer.of(0x22, 97, 98, 2, 0, 0x10, 99);
  expect([expandLz4(block, output), output.toString()]).toEqual([9, 'ababababc']);
  expect(expandLz4(block, Buffer.alloc(8))).toBeUndefined();
  expect(expandLz4(Buffer.of(0x10, 97, 2, 0), output)).toBeUndefined();
  for (const length of [0, 14, 15, 269, 270, 1000]) {
    expect(expandLz4(storeLz4(Buffer.alloc(length, 7)), Buffer.alloc(length))).toBe(length);
  }
});

const MENTIONS = usda(
  `def "A" (
    assetInfo = { asset identifier = @root.usda@ }
    prepend references = [@a.usd@</A> (offset = 2), </Internal>, @kit.usdz[chair.usd]@]
    delete references = @gone.usd@
    payload = @heavy.usdc@
    clips = { dictionary default = { asset[] assetPaths = [@clip.1.usd@] } }
  ) {
    # @comment.png@
    string note = "@a.usd@"
    variantSet "look" = { "x" { over "B" { asset file = @tex.<UDIM>.png@ } } "y" (references = @a.usd@) { asset none = @@ } }
  }`,
  'subLayers = [@sub.usda@ (offset = 1; scale = 2)]',
);

test('lists each file that a layer needs, and no other', () => {
  expect(usdAssetPaths(Buffer.from(MENTIONS))).toEqual([
    'sub.usda',
    'a.usd',
    'kit.usdz',
    'heavy.usdc',
    'clip.1.usd',
    'tex.<UDIM>.png',
  ]);
  expect(usdAssetPaths(layerWithArcs())).toEqual(['./set.usda', './prop.usda', './heavy.usda', 'cards/small.png']);
  expect(usdAssetPaths(VALUES_USDC).sort()).toEqual(['f.1.png', 'f.2.png', 'maps/a.png', 'maps/b.png']);
});

test('relinking text changes the paths and nothing else', () => {
  const replacements = new Map([
    ['a.usd', 'deps/a@2/a.usd'],
    ['kit.usdz', 'deps/kit.usdz'],
  ]);
  const relinked = relinkUsd(Buffer.from(MENTIONS), replacements);
  expect(relinked.toString()).toBe(
    MENTIONS.replace(/(?<!")@a\.usd@/g, '@@@deps/a@2/a.usd@@@').replace('@kit.usdz', '@deps/kit.usdz'),
  );
  expect(usdAssetPaths(relinked)).toContain('deps/a@2/a.usd');
});

test('relinking a binary layer keeps its other values', () => {
  const before = Buffer.from(VALUES_USDC);
  const relinked = relinkUsd(before, new Map([['maps/a.png', 'dépôt/a.png']]));
  const expected = contents(parse(VALUES_USDA.replace('maps/a.png', 'dépôt/a.png')));
  expect(contents(parseLayer(relinked))).toEqual(expected);
  expect(before).toEqual(VALUES_USDC);
  expect(relinkUsd(before, new Map([['other.png', 'x']]))).toEqual(VALUES_USDC);
  expect(() => relinkUsd(before, new Map([['Values', 'x']]))).toThrow(/also the name of a prim/);
});
