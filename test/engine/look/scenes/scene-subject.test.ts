import { describe, expect, test } from 'vitest';
import { transformPoint } from '../../../../src/engine/math/matrix.ts';
import { column } from '../../../../src/engine/math/vector.ts';
import { squarePng } from '../../../support/looks.ts';
import { openScene, shotOf } from '../../../support/scenes.ts';

const near = (values) => values.map((value) => expect.closeTo(value, 3));
const originsOf = ({ scene }) => scene.instances.map(({ worldFromObject }) => column(worldFromObject, 3));
const degreesAcross = ({ lens }, aspect) => (360 / Math.PI) * Math.atan(aspect * Math.tan(lens.verticalFov / 2));
const BLOCK = { type: 'box' };

describe('objects', () => {
  test('a group moves its members, and hands its shader and flags to those that say nothing', async () => {
    const objects = [
      { ...BLOCK, translate: [1, 0, 0] },
      { ...BLOCK, castShadows: true, shader: { color: 0.5, diffuse: 1 } },
    ];
    const group = {
      type: 'group',
      objects,
      rotate: [0, 90, 0],
      scale: 2,
      castShadows: false,
      shader: { color: 0.25, diffuse: 1 },
    };
    const shot = await shotOf({ objects: [group] });
    expect(originsOf(shot)[0]).toEqual(near([0, 0, -2]));
    expect(shot.scene.instances.map(({ castShadows, material }) => [castShadows, material.baseColor])).toEqual([
      [false, 0.25],
      [true, 0.5],
    ]);
  });

  test('a model is set upright, and fitted to a height', async () => {
    const model = { type: 'model', file: 'a.obj', up: 'z', height: 3 };
    const [{ geometry, worldFromObject }] = (
      await shotOf({ objects: [model] }, { 'a.obj': 'v 0 0 5\nv 2 0 5\nv 0 0 7\nf 1 2 3' })
    ).scene.instances;
    const heights = [0, 3, 6].map((at) => transformPoint(worldFromObject, geometry.positions.slice(at))[1]);
    expect(heights.sort()).toEqual(near([0, 0, 3]));
  });

  test('displacement moves a sphere out evenly, and leaves no crack in a box', async () => {
    const shader = { displacement: { type: 'checker', color1: 1, color2: 1 }, displacementDepth: 0.5 };
    const [ball, block] = (
      await shotOf({
        objects: [
          { type: 'sphere', shader },
          { ...BLOCK, shader, segments: [2, 2] },
        ],
      })
    ).scene.instances;
    const points = ({ geometry: { positions } }) =>
      Array.from({ length: positions.length / 3 }, (_, at) => [...positions.slice(3 * at, 3 * at + 3)]);
    expect(new Set(points(ball).map((point) => Math.hypot(...point).toFixed(3)))).toEqual(new Set(['1.500']));
    expect(new Set(points(block).map((point) => point.map((lane) => Math.round(lane * 1000)).join())).size).toBe(26);
  });

  test('links name lights, and a light that emits none leaves a linked object dark', async () => {
    const lights = [
      { type: 'point', name: 'a' },
      { type: 'point', name: 'b', emitsLight: false },
    ];
    const shot = await shotOf({ lights, objects: [{ ...BLOCK, lights: ['a'] }, { ...BLOCK, lights: ['b'] }, BLOCK] });
    expect(shot.scene.instances.map(({ links }) => links)).toEqual([shot.lights, [], undefined]);
  });
});

describe('a scatter', () => {
  const scattered = async (fields, before = []) =>
    originsOf(await shotOf({ objects: [...before, { type: 'scatter', objects: [BLOCK], ...fields }] })).slice(
      before.length,
    );

  test('is the same for a seed, and a larger count only adds to it', async () => {
    const few = await scattered({ count: 10 });
    expect((await scattered({ count: 30 })).slice(0, 10)).toEqual(few);
    expect(await scattered({ count: 10, seed: 2 })).not.toEqual(few);
  });

  test('covers a surface evenly', async () => {
    const places = await scattered({ count: 2000, on: 'ball' }, [
      { type: 'sphere', name: 'ball', radius: 2, translate: [0, 5, 0] },
    ]);
    for (const [x, y, z] of places) expect(Math.hypot(x, y - 5, z)).toBeCloseTo(2, 1);
    // Equal slices of a sphere have equal areas.
    expect(places.filter(([, y]) => y > 6).length / places.length).toBeCloseTo(0.25, 1);
  });

  test('keeps its spacing, and says when there is no more room', async () => {
    const subject = openScene({ objects: [{ type: 'scatter', objects: [BLOCK], count: 500, spacing: 2 }] });
    const places = originsOf(await subject.shotAt(1, { aspect: 1 }));
    const gaps = places.flatMap((a, index) => places.slice(index + 1).map((b) => Math.hypot(a[0] - b[0], a[2] - b[2])));
    expect(Math.min(...gaps)).toBeGreaterThanOrEqual(2);
    expect(subject.warnings).toEqual([expect.stringContaining(`only ${places.length} of the 500`)]);
  });

  test('within a scatter is refused before it fills the memory', async () => {
    const inner = { type: 'scatter', count: 2000, objects: [{ type: 'sphere' }] };
    await expect(scattered({ count: 2000, objects: [inner] })).rejects.toMatchObject({ code: 'limit' });
  });
});

describe('a camera', () => {
  const cameraOf = async (camera, view) => (await shotOf({ cameras: [camera] }, {}, view)).camera;

  test.each([
    [15, 37.419],
    [65, 8.938],
  ])('of %d mm sees %d degrees', async (focalLength, degrees) => {
    expect(degreesAcross(await cameraOf({ focalLength }, { aspect: 2 }), 2)).toBeCloseTo(degrees, 2);
  });

  test('fills a square picture with the height of its film, unless it is told to fit the width', async () => {
    expect(degreesAcross(await cameraOf({ angleOfView: 60 }), 1)).toBeCloseTo(44.72, 1);
    expect(degreesAcross(await cameraOf({ angleOfView: 60, fit: 'horizontal' }), 1)).toBeCloseTo(60);
  });

  test.each(['left', 'right'])('has the point that it looks at in the middle of its %s eye', async (eye) => {
    const { worldFromCamera, lens, shift } = await cameraOf({ eyeOffset: 2 }, { eye });
    const [x] = column(worldFromCamera, 3);
    expect(x).toBeCloseTo(eye === 'left' ? -1 : 1);
    expect(-x / 10 / (2 * Math.tan(lens.verticalFov / 2))).toBeCloseTo(shift[0]);
  });

  test('shows file n of an image plane at frame n plus the offset, and holds the ends and gaps', async () => {
    const files = Object.fromEntries([2, 3, 6].map((number) => [`p.00${number}.png`, squarePng([number, 0, 0])]));
    const subject = openScene({ cameras: [{ imagePlanes: [{ image: 'p.###.png', frameOffset: 10 }] }] }, files);
    const shown = [];
    for (const frame of [1, 12, 13, 15, 16, 99])
      shown.push((await subject.shotAt(frame, { aspect: 1 })).effects.imagePlanes[0].image.pixels[0]);
    expect(shown).toEqual([2, 2, 3, 3, 6, 6]);
  });
});

test('motion blur spans the shutter about the frame, and leaves out what is not blurred', async () => {
  const moving = {
    ...BLOCK,
    translate: {
      keys: [
        [0, [0, 0, 0]],
        [10, [10, 0, 0]],
      ],
    },
  };
  const render = { motionBlur: true, shutterAngle: 360, motionSamples: 2 };
  const { shutterSamples } = await shotOf(
    { objects: [moving, { ...moving, motionBlurred: false }], render },
    {},
    { frame: 5 },
  );
  expect(shutterSamples.map((moment) => originsOf(moment).map(([x]) => x))).toEqual([
    [4.75, 5],
    [5.25, 5],
  ]);
});

test.each([
  ['"objects": [{ "type": "spehre" }]', 'objects[0].type', 'Did you mean "sphere"?'],
  [
    '"objects": [{ "type": "box", "shader": { "model": "phong", "shininess": 9 } }]',
    'objects[0].shader.shininess',
    '"shinyness"',
  ],
  [
    '"objects": [{ "type": "box", "shader": { "model": "lightsource", "diffuse": 1 } }]',
    'objects[0].shader.diffuse',
    'no such field',
  ],
  ['"objects": [{ "type": "box", "shader": { "bumpDepth": 1 } }]', 'objects[0].shader.bumpDepth', 'without bump'],
  [
    '"objects": [{ "type": "box", "lights": ["kye"] }], "lights": [{ "type": "point", "name": "key" }]',
    'objects[0].lights',
    '"key"',
  ],
  ['"objects": [{ "type": "box", "name": "a" }, { "type": "box", "name": "a" }]', 'objects[1].name', 'already named'],
  ['"objects": [{ "type": "box", "bevel": 1 }]', 'objects[0].bevel', 'less than'],
  ['"objects": [{ "type": "sphere", "segments": [9000, 9000] }]', 'objects[0].segments', 'more than'],
  ['"objects": [{ "type": "lathe", "profile": [[1, 0], [1, 0]] }]', 'objects[0].profile', 'Each point'],
  ['"objects": [{ "type": "model", "file": "gone.glb" }]', 'objects[0].file', 'not found'],
  ['"lights": [{ "type": "area", "softShadows": true }]', 'lights[0].softShadows', 'no such field'],
  ['"lights": [{ "type": "point", "glow": "spectrl" }]', 'lights[0].glow', '"spectral"'],
  ['"lights": [{ "type": "spot", "spread": 180 }]', 'lights[0].spread', 'at most 179'],
  ['"cameras": [{ "position": [0, 0, 0] }]', 'cameras[0].lookAt', 'where it stands'],
  ['"cameras": [{ "fStop": 2 }]', 'cameras[0].fStop', 'depthOfField'],
  ['"environment": { "fogType": "constant", "altitudeMax": 2 }', 'environment.altitudeMax', 'layered'],
  ['"render": { "frames": "9-1" }', 'render.frames', 'no list of frames'],
])('%s is refused, with its place', async (fields, field, reason) => {
  const { message } = await shotOf(`{\n// A comment.\n${fields},\n}`).catch((error) => error);
  expect(message).toContain(`a.scene.json, line 3, ${field}: `);
  expect(message).toContain(reason);
});
