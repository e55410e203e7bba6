import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseIes } from '../../../src/engine/formats/ies.ts';
import { beamOf } from '../../../src/engine/formats/ies-beam.ts';
import { SqError } from '../../../src/messages/error.ts';
import { iesFile } from '../../support/looks.ts';

const parse = (content) => parseIes(Buffer.from(content), 'a.ies');

function intensity(options, polar, azimuth) {
  const { polarSteps, azimuthSteps, values } = beamOf(parse(iesFile(options))).profile;
  return values[Math.round((azimuth / 360) * azimuthSteps) * polarSteps + Math.round((polar / 180) * (polarSteps - 1))];
}

test.each([
  ['1986, with free text', iesFile({ head: 'Any words 1 2 3' })],
  ['1991', iesFile({ head: 'IESNA91' })],
  ['2019', iesFile({ head: 'IES:LM-63-2019\n[OTHER] TILT=NONE is below' })],
  ['included tilt', iesFile({ tilt: 'INCLUDE\n1\n3\n0 45 90\n1 .9 .8' })],
  ['tilt in another file', iesFile({ tilt: 'lamp one.tlt' })],
  ['commas between numbers', iesFile().replace(/(?<=\d) /g, ',')],
  ['decimal commas', iesFile().replaceAll('.', ',')],
  ['CR line ends and Ctrl-Z', `${iesFile().trim().replaceAll('\n', '\r')}\x1a`],
  ['words after the table', `${iesFile()}END`],
  ['UTF-16', Buffer.from(`\ufeff${iesFile()}`, 'utf16le')],
])('reads %s', (_, content) => {
  expect(parse(content)).toMatchObject({
    type: 'C',
    verticalAngles: [0, 45, 90],
    watts: 12.5,
    candelas: new Float64Array([200, 100, 0]),
  });
});

test('keywords keep their accents in a legacy code page', () => {
  expect(parse(Buffer.from(iesFile(), 'latin1')).keywords.get('MANUFAC')).toBe('Müller');
});

test('a stray byte in one line leaves the UTF-8 of the others alone', () => {
  const bytes = Buffer.concat([Buffer.from('[OTHER] 25\xb0\n', 'latin1'), Buffer.from(iesFile())]);
  expect(Object.fromEntries(parse(bytes).keywords)).toMatchObject({ OTHER: '25°', MANUFAC: 'Müller' });
});

test.each([
  ['', /no TILT/],
  [iesFile().slice(0, -3), /ends before/],
  [iesFile().replace('100 50', '100 fifty'), /line 8: "fifty"/],
  [iesFile().replace('2.0 3 1', '2.0 999999999 1'), /999999999/],
  [iesFile({ type: 4 }), /type 4/],
  [iesFile({ vertical: [0, 90, 45] }), /out of order/],
  [iesFile({ candelas: [[0, 0, 0]] }), /no light/],
])('names the fault: %#', (content, message) => {
  expect(() => parse(content)).toThrow(message);
});

test.each([
  ['round', [0], [1], { 0: 1, 200: 1 }],
  ['quadrants', [0, 90], [1, 0], { 0: 1, 45: 0.5, 90: 0, 180: 1, 225: 0.5, 270: 0 }],
  ['mirrored about 0 to 180', [0, 90, 180], [1, 0.2, 0], { 0: 1, 90: 0.2, 180: 0, 270: 0.2 }],
  ['mirrored about 90 to 270', [90, 180, 270], [1, 0.2, 0], { 0: 0.2, 90: 1, 180: 0.2, 270: 0, 315: 0.1 }],
  ['all round', [0, 90, 180, 270, 360], [1, 0, 0, 0.4, 1], { 90: 0, 270: 0.4, 315: 0.7 }],
  ['one plane short', [0, 90, 180, 270], [1, 0, 0, 0.4], { 270: 0.4, 315: 0.7 }],
])('type C symmetry: %s', (_, horizontal, levels, expected) => {
  const options = { vertical: [0, 90], horizontal, candelas: levels.map((level) => [level, level]) };
  for (const [azimuth, value] of Object.entries(expected))
    expect(intensity(options, 45, Number(azimuth))).toBeCloseTo(value);
  expect(intensity(options, 120, 0)).toBe(0);
});

test('types A and B aim along the axis, and differ off their two main planes', () => {
  // Brightness falls evenly with the horizontal angle alone.
  const table = {
    vertical: [-90, 90],
    horizontal: [0, 90],
    candelas: [
      [1, 1],
      [0, 0],
    ],
  };
  for (const type of [2, 3]) {
    expect([0, 90, 180].map((azimuth) => intensity({ ...table, type }, 45, azimuth))).toEqual(
      [0.5, 1, 0.5].map((value) => expect.closeTo(value)),
    );
  }
  expect(intensity({ ...table, type: 2 }, 45, 45)).toBeCloseTo(1 - 30 / 90);
  expect(intensity({ ...table, type: 3 }, 45, 45)).toBeCloseTo(1 - 35.26 / 90);
});

test('a cosine emitter gives pi times its peak in lumens, in a beam of 120 degrees', () => {
  const vertical = Array.from({ length: 91 }, (_, angle) => angle);
  const beam = beamOf(
    parse(iesFile({ vertical, candelas: [vertical.map((angle) => 50 * Math.cos((angle * Math.PI) / 180))] })),
  );
  expect(beam.lumens).toBeCloseTo(100 * Math.PI, 0);
  expect(Math.abs(beam.beamAngle - 120)).toBeLessThan(1);
  expect(beam.upwardFraction).toBe(0);
});

test('mutated files give a finite beam or a clear error', () => {
  const words = iesFile({
    horizontal: [0, 90],
    candelas: [
      [9, 5, 0],
      [4, 2, 1],
    ],
    tilt: 'INCLUDE\n1 1 0 1',
  }).split(/(\s)/);
  const edit = fc.tuple(
    fc.nat(words.length - 1),
    fc.constantFrom('', '0', '-1', '2', '3', '90', '360', '1e38', '1e999', '1e-320', '0.5', 'x', ','),
  );
  const outcomes = new Set();
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    try {
      const beam = beamOf(parse(edits.reduce((list, [at, word]) => list.with(at, word), words).join('')));
      outcomes.add('beam');
      return Number.isFinite(beam.lumens) && beam.profile.values.every((value) => value >= 0 && value <= 1);
    } catch (error) {
      outcomes.add('error');
      return error instanceof SqError;
    }
  });
  fc.assert(property, { seed: 11, numRuns: 400 });
  expect(outcomes.size).toBe(2);
});
