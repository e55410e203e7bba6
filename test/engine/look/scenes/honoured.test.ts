// Every parameter of the reference must change what the engine is given.
// With SQ_TEST_PICTURES=1 it must change a tiny picture too, which takes minutes.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { MOTION_TABLES } from '../../../../src/engine/look/motion/motion-tables.ts';
import { fileSchemas } from '../../../../src/engine/look/reference/json-schema.ts';
import { LOOK_TABLES } from '../../../../src/engine/look/reference/look-tables.ts';
import { openScene } from '../../../support/scenes.ts';
import { CHECKER, FILES, SETTINGS, stage } from './settings.ts';

const FRAME = 2;
const TABLES = Object.values(LOOK_TABLES).flat();

/** The same for equal data, however it is shared. */
function digest(value, known = new Map()) {
  if (typeof value !== 'object' || value === null) return String(value);
  if (!known.has(value)) {
    const hash = createHash('md5');
    if (ArrayBuffer.isView(value)) hash.update(value);
    else
      for (const [key, inner] of Object.entries(value instanceof Map ? [...value] : value))
        hash.update(inner === undefined ? '' : key + digest(inner, known));
    known.set(value, hash.digest('hex'));
  }
  return known.get(value);
}

async function outcomeOf(scene) {
  const subject = openScene(scene, FILES);
  const defaults = subject.defaults();
  const view = {
    aspect: defaults.width / defaults.height,
    mode: defaults.mode,
    eye: defaults.stereo ? 'left' : undefined,
  };
  const input = digest([await subject.shotAt(FRAME, view), defaults]);
  if (!process.env.SQ_TEST_PICTURES) return { input };
  const { renderFrames } = await import('../../../../src/engine/render/render-frames.ts');
  const { pictureFromFilm } = await import('../../../../src/engine/post/display.ts');
  let picture = '';
  await renderFrames(subject, [{ frame: FRAME }], { ...defaults, view }, async ({ film, effects }) => {
    picture = digest([
      pictureFromFilm(film, effects),
      defaults.frames,
      defaults.fps,
      defaults.padding,
      defaults.matte,
      defaults.depth,
      defaults.withoutImage,
    ]);
  });
  return { input, picture };
}

function otherNumber(usual = 0, range = '', isWhole = false) {
  const [, low = '-Infinity', high = 'Infinity'] = /^(?:at least )?(-?[\d.]+)(?: to ([\d.]+))?/.exec(range) ?? [];
  const candidates = isWhole ? [usual * 2 + 1, usual - 1] : usual === 0 ? [0.6] : [usual * 0.4, usual * 1.8];
  return candidates.find((value) => value >= Number(low) && value <= Number(high));
}

/** Values unlike the default, from what the reference says of a parameter. */
function guesses(schema) {
  const { takes, range } = z.globalRegistry.get(schema);
  const usual = schema.def.defaultValue;
  if (takes === 'choice') return range.split(', ').filter((name) => name !== usual);
  if (takes === 'true or false') return [!usual];
  if (takes === 'text') return ['other'];
  if (takes.endsWith('2 numbers')) return [[0.3, 0.7]];
  if (takes.endsWith('3 numbers')) return [[0.7, 1.6, 2.1]];
  const plain = takes.includes('number')
    ? [otherNumber(usual, range, takes === 'whole number')]
    : takes.includes('colour')
      ? ['#c84']
      : [];
  const values = [...plain, ...(takes.includes('texture') ? [CHECKER] : [])];
  return values.length > 0 ? values : [true];
}

/** Lays a parameter's changes to the rest of the stage over the table's scene. */
function restaged(scene, { ball, camera, render, lights, floor: paving } = {}) {
  const [floor, block, own] = scene.objects;
  const changed = ball?.type ? stage({ ball }).objects[2] : { ...own, ...ball };
  const objects = ball || paving ? [{ ...floor, ...paving }, block, changed] : scene.objects;
  const cameras = camera ? [{ ...scene.cameras[0], ...camera }] : scene.cameras;
  return { ...scene, objects, cameras, lights: lights ?? scene.lights, render: { ...scene.render, ...render } };
}

describe.each(TABLES)('$title', ({ title, shape }) => {
  const { scene, beside = {}, values = {} } = SETTINGS[title];
  const outcomes = new Map();

  test.each(Object.keys(shape))('%s', async (name) => {
    const { stage: rest, ...fields } = beside[name] ?? {};
    const isChoice = z.globalRegistry.get(shape[name]).takes === 'choice';
    const tried = name in values ? (isChoice ? values[name] : [values[name]]) : guesses(shape[name]);
    const plain = restaged(scene(fields), rest);
    const key = JSON.stringify(plain);
    if (!outcomes.has(key)) outcomes.set(key, await outcomeOf(plain));
    const before = outcomes.get(key);
    for (const value of tried) {
      const after = await outcomeOf(restaged(scene({ ...fields, [name]: value }), rest));
      expect(after.input, JSON.stringify(value)).not.toBe(before.input);
      if (after.picture && name !== 'name') expect(after.picture, JSON.stringify(value)).not.toBe(before.picture);
    }
  });
});

test('the reference has every parameter that a file may give', () => {
  const described = (schema) => {
    const found = new Set();
    const resolve = (node) =>
      node.$ref && !node.description ? resolve(schema.$defs[node.$ref.split('/').pop()]) : node;
    JSON.stringify(schema, (key, value) => {
      if (key !== 'properties') return value;
      for (const [name, node] of Object.entries(value)) if (resolve(node).description) found.add(name);
      return value;
    });
    return found;
  };
  const { scene, texture } = fileSchemas();
  const listed = new Set([
    ...[...TABLES, ...Object.values(MOTION_TABLES).flat()].flatMap(({ shape }) => Object.keys(shape)),
    ...described(texture),
  ]);
  expect(described(scene).size).toBeGreaterThan(300);
  expect([...described(scene)].filter((name) => !listed.has(name))).toEqual([]);
});
