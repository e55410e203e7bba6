import { describe, expect, test } from 'vitest';
import { sceneSubject } from '../../../src/engine/jobs/previewers/models/model.ts';
import { lookAt, multiply, rotation, scaling, translation } from '../../../src/engine/math/matrix.ts';
import { transformAll } from '../../../src/engine/math/packed-vectors.ts';
import { normalize } from '../../../src/engine/math/vector.ts';
import { withSides } from '../../../src/engine/render/survey/sides.ts';
import { surveyScene } from '../../../src/engine/render/survey/survey.ts';
import { box, cylinder, plane, sphere } from '../../../src/engine/scene/shapes/primitives.ts';
import { at, BLUE, block, GREEN, hut, insideOut, LOCATIONS, merged, moved, RED } from '../../support/locations.ts';
import { binaryStl } from '../../support/model-files.ts';
import { load } from '../../support/models.ts';
import {
  coverage,
  fromFront,
  MATTE,
  pixelAt,
  place,
  sceneOf,
  shoot,
  square,
  sunFrom,
  unlit,
} from '../../support/shots.ts';

async function shotOf(scene, view = 'auto', camera = undefined) {
  const { subject } = await sceneSubject(scene, 'a', { settings: { size: 48, up: 'auto', view }, warn() {} });
  return subject.shotAt(1, { aspect: 1, camera });
}

/** The fraction of the picture in which one lane is far brighter than the others. */
function shareOf({ pixels }, lane) {
  let count = 0;
  for (let at = 0; at < pixels.length; at += 4)
    if (pixels[at + lane] > 40 + Math.max(pixels[at + ((lane + 1) % 3)], pixels[at + ((lane + 2) % 3)])) count++;
  return (4 * count) / pixels.length;
}

const room = LOCATIONS['a room with thick walls'][0];
const SMALL = { size: 48, quality: 'draft' };

describe('what is set aside', () => {
  test.each(Object.entries(LOCATIONS))('%s', (_, [build, expected]) => {
    expect(surveyScene(sceneOf(build())).setAside).toEqual(expected);
    // In millimetres, far from the origin and Z up.
    const elsewhere = [translation([4e5, -2e5, 1e4]), scaling([1e3, 1e3, 1e3]), rotation([1, 0, 0], Math.PI / 2)];
    expect(surveyScene(sceneOf(moved(build(), elsewhere.reduce(multiply)), { up: 'z' })).setAside).toEqual(expected);
  });

  test.each(['draft', 'final'])('a room shows its furniture from every side, at the quality %s', async (quality) => {
    const shot = { ...(await shotOf(sceneOf(room()))), pathTracing: { samples: 4 } };
    const { frames } = await shoot(shot, { size: 48, frames: 4, quality });
    expect(frames.map((frame) => shareOf(frame, 0) > 0.005 && shareOf(frame, 2) > 0.002)).toEqual([
      true,
      true,
      true,
      true,
    ]);
  });

  test('a hut fills the picture, on a patch of its ground, unless the whole is asked for', async () => {
    const scene = sceneOf([at(plane(200), [0, 0, 0], GREEN), ...hut()]);
    const [found, whole] = [await shoot(await shotOf(scene), SMALL), await shoot(await shotOf(scene, 'whole'), SMALL)];
    expect(shareOf(found.poster, 0)).toBeGreaterThan(0.1);
    expect(shareOf(found.poster, 1)).toBeGreaterThan(0.03);
    expect(shareOf(whole.poster, 0)).toBeLessThan(0.01);
  });

  test('a sky stays away while a clip plays, and is there for a camera that is asked for', async () => {
    const instances = [at(sphere(60, 16), [0, 0, 0], BLUE), ...hut()];
    const instancesAt = (seconds) => moved(instances, rotation([0, 1, 0], seconds));
    const scene = sceneOf(instances, { clips: [{ name: '', seconds: 1, instancesAt }] });
    expect((await shotOf(scene)).scene.instances).toHaveLength(2);
    expect((await shotOf(scene, 'auto', '1')).scene.instances).toHaveLength(3);
  });
});

describe("a file's camera", () => {
  const cameraAt = (eye, target, verticalFov = 0.7) => ({
    name: '',
    worldFromCamera: lookAt(eye, target, [0, 1, 0]),
    lens: { type: 'perspective', verticalFov },
  });
  const lights = [sunFrom([0, 1, 0], 3)];
  const spire = () => [at(cylinder(1, 6, 32, 1, 0), [0, 3, 0])];

  test.each([
    ['frames the model', spire, cameraAt([0, 3, 12], [0, 3, 0]), lights, true],
    ['has no lights to go with it', spire, cameraAt([0, 3, 12], [0, 3, 0]), [], false],
    ['cuts the tip off', spire, cameraAt([0, 1, 9], [0, 1, 0]), lights, false],
    ['sees a speck', spire, cameraAt([0, 3, 120], [0, 3, 0]), lights, false],
    ['looks away', spire, cameraAt([0, 3, 12], [0, 3, 20]), lights, false],
    ['is where Blender put it', hut, cameraAt([7.3589, 4.9583, 6.9258], [0, 0, 0]), lights, false],
    ['stands in a room', room, cameraAt([2.2, 1.5, 1.7], [-1, 0.6, -1], 1.1), [], true],
    ['looks at a room from outside', room, cameraAt([9, 6, 9], [0, 1, 0]), lights, false],
    ['looks at a bare wall', room, cameraAt([2, 1.5, 1], [3, 1.5, 1]), lights, false],
  ])('that %s', async (_, build, camera, lights, isUsed) => {
    expect((await shotOf(sceneOf(build(), { cameras: [camera], lights }))).poster?.camera).toBe(
      isUsed ? camera : undefined,
    );
  });
});

test('a remembered view gives way when a later version has moved out of it', async () => {
  const view = '0,1,9,0,1,0,30';
  expect((await shotOf(sceneOf(hut()), view)).poster).toBeDefined();
  expect((await shotOf(sceneOf(moved(hut(), translation([50, 0, 0]))), view)).poster).toBeUndefined();
});

describe('single-sided materials', () => {
  const single = { doubleSided: false };
  const crate = () => block([1, 1, 1], [0, -0.5, 0], RED, single);
  const hull = () => at(insideOut(box([1.1, 1.1, 1.1])), [0, 0, 0], 0, single);

  test.each([{}, { mode: 'raytrace' }, { quality: 'final' }])(
    'an outline hides and darkens nothing: %o',
    async ({ mode, quality }) => {
      const poster = async (instances) => {
        const shot = { ...(await shotOf(sceneOf(instances))), mode, pathTracing: { samples: 8 } };
        return (await shoot(shot, { size: 48, quality: quality ?? 'draft' })).poster;
      };
      const [outlined, bare] = [await poster([crate(), hull()]), await poster([crate()])];
      expect(shareOf(outlined, 0)).toBeLessThan(0.95 * coverage(outlined));
      expect(pixelAt(outlined, -0.2, -0.2)[0]).toBeGreaterThan(0.93 * pixelAt(bare, -0.2, -0.2)[0]);
    },
  );

  test('an outline in the same mesh as its body is found too', () => {
    expect(withSides(sceneOf(merged([crate(), hull()], single))).instances[0].isOutline).toBe(true);
  });

  test.each([
    ['a solid that is inside out', () => [at(insideOut(box([1, 1, 1])), [0, 0, 0], RED, single)]],
    ['a lone sheet', () => [place(square(), single)]],
  ])('%s keeps its backs', (_, build) => {
    expect(withSides(sceneOf(build())).instances[0].oneSided).toBeUndefined();
  });

  test.each([undefined, 'raytrace'])('in the mode %s, a back is not seen even in a mirror image', async (mode) => {
    const veil = { ...place(insideOut(square(2, 1)), unlit(BLUE)), oneSided: true };
    for (const instances of [[veil], moved([veil], scaling([-1, 1, 1]))]) {
      const poster = await fromFront([place(square(2), unlit(RED)), ...instances], { mode }, SMALL);
      expect(shareOf(poster, 0)).toBe(1);
    }
  });

  test.each([undefined, 'raytrace'])('in the mode %s, only a front casts a shadow', async (mode) => {
    const litBehind = async (geometry) => {
      const blind = { ...place(geometry, MATTE, translation([2, 0, 0])), oneSided: true };
      const lights = [sunFrom(normalize([1, 0, 1]), 2)];
      return pixelAt(await fromFront([place(square(1), MATTE), blind], { mode, lights }, SMALL), 0, 0)[0] > 100;
    };
    expect([await litBehind(square(0.5, 2)), await litBehind(insideOut(square(0.5, 2)))]).toEqual([false, true]);
  });
});

describe('the up axis of a file that has none', () => {
  const Z_UP = rotation([1, 0, 0], Math.PI / 2);
  const trianglesOf = (instances, matrix) => {
    const points = transformAll(matrix, merged(instances)[0].geometry.positions);
    const pointAt = (index) => [...points.subarray(3 * index, 3 * index + 3)];
    return Array.from({ length: points.length / 9 }, (_, at) => [0, 1, 2].map((corner) => pointAt(3 * at + corner)));
  };
  const obj = (comment, triangles) => ({
    'a.obj': `# ${comment}\n${triangles.map((corners) => `${corners.map((point) => `v ${point.join(' ')}\n`).join('')}f -3 -2 -1\n`).join('')}`,
  });
  const cone = [at(cylinder(1, 3, 12, 1, 0), [0, 0, 0])];
  const ball = [at(sphere(1, 8), [0, 0, 0])];
  const stl = (header, triangles) => ({ 'a.stl': binaryStl(triangles, { header }) });
  const same = translation([0, 0, 0]);

  test.each([
    ['a flat base', obj('', trianglesOf(cone, Z_UP)), 'z'],
    ['a flat base, in an STL', stl('', trianglesOf(cone, same)), 'y'],
    ['standing on the origin', stl('', trianglesOf(ball, translation([0, 1, 0]))), 'y'],
    ['a signature alone', obj('Created by FreeCAD', trianglesOf(ball, same)), 'z'],
    ['a signature that outweighs the shape', obj('Blender 4.2', trianglesOf(cone, Z_UP)), 'y'],
    ['no clue', stl('', trianglesOf(ball, same)), 'z'],
    ['clues both ways', stl('', trianglesOf([block([1, 2, 3], [0.5, 0, 1.5])], same)), 'z'],
  ])('%s', async (_, files, up) => {
    expect((await load(files)).up).toBe(up);
  });
});
