import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { jsonSchemaOf } from '../../../../src/engine/look/reference/json-schema.ts';
import { TEXTURE } from '../../../../src/engine/look/textures/table.ts';

test('docs/reference/texture-reference.md is current (node scripts/build-texture-reference.mjs writes it)', () => {
  const page = execFileSync(process.execPath, ['scripts/build-texture-reference.mjs', '--print'], { encoding: 'utf8' });
  expect(readFileSync('docs/reference/texture-reference.md', 'utf8')).toBe(page);
});

const isValid = new Ajv({ strict: false }).compile(jsonSchemaOf(TEXTURE));

// biome-ignore format: a table
test.each([
  [{ version: 1, type: 'checker', color1: '#fff', color2: { type: 'sMarble', scale: 2 }, rotate: { keys: [[1, 0], [2, 3]] } }, true],
  [{ type: 'ramp', rampType: 'u', stops: [{ position: 0, color: 'a.png' }] }, true],
  [{ use: 'library:/texture#wood', scale: 2 }, true],
  [{ type: 'checker', colr: 1 }, false],
  [{ type: 'checker', color1: { type: 'nope' } }, false],
  [{ type: 'checker', color1: true }, false],
  [{ type: 'checker', rotate: 'x' }, false],
  [{ type: 'checker', rotate: { frames: [] } }, false],
  [{ type: 'ramp', rampType: 'z' }, false],
])('the JSON Schema says of %j: %s', (definition, expected) => expect(isValid(definition)).toBe(expected));
