import { expect, test } from 'vitest';
import { renderPreview } from '../../../../src/engine/jobs/preview.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { largestDifference, openPicture, pixelAt, previewJob } from '../../../support/images.ts';
import { squarePng } from '../../../support/looks.ts';
import { binaryStl, glbFile } from '../../../support/model-files.ts';
import { TRIANGLE } from '../../../support/models.ts';

/** A four-sided spire, 4 high and 2 by 1 at its foot, with Y up. */
const SPIRE = [
  [-1, 0, 0.5],
  [1, 0, 0.5],
  [1, 0, -0.5],
  [-1, 0, -0.5],
  [0, 4, 0],
];
const FACES = [
  [0, 1, 4],
  [1, 2, 4],
  [2, 3, 4],
  [3, 0, 4],
  [0, 2, 1],
  [0, 3, 2],
];
const zUp = ([x, y, z]) => [x, -z, y];

function spire({ move = (point) => point, faces = FACES, head = '' } = {}) {
  const lines = [
    ...SPIRE.map((point) => `v ${move(point).join(' ')}`),
    ...faces.map((face) => `f ${face.map((index) => `${index + 1}/1`).join(' ')}`),
  ];
  return `${head}\nvt 0.5 0.5\n${lines.join('\n')}\n`;
}

async function preview(files, settings) {
  const result = await renderPreview(
    await previewJob(scratchFolder(files), { quality: 'draft', frames: 1, ...settings }),
  );
  const poster = await openPicture(result.poster);
  return { ...result, poster, middle: pixelAt(poster, 32, 36) };
}

const coverage = ({ poster }) => poster.pixels.filter((_, at) => at % 4 === 3);

test('counts and measures the model as it stands', async () => {
  const { status, facts } = await preview({
    'a.stl': binaryStl(FACES.map((face) => face.map((index) => zUp(SPIRE[index])))),
  });
  expect(status).toBe('rendered');
  expect(facts).toMatchObject({ triangles: 6, materials: 1, width: 2, height: 4, depth: 1 });
});

test.each([
  ['missing normals', { 'a.obj': spire() }],
  ['flipped winding', { 'a.obj': spire({ faces: FACES.map((face) => face.toReversed()) }) }],
  ['a missing MTL', { 'a.obj': spire({ head: 'mtllib lost.mtl\nusemtl paint' }) }],
  [
    'a black Kd with a map',
    {
      'a.obj': spire({ head: 'mtllib a.mtl\nusemtl x' }),
      'a.mtl': 'newmtl x\nKd 0 0 0\nmap_Kd a.png',
      'a.png': squarePng([220, 60, 60]),
    },
  ],
])('an OBJ with %s is not black', async (_, files) => {
  const [red, , , alpha] = (await preview(files)).middle;
  expect(alpha).toBe(255);
  expect(red).toBeGreaterThan(110);
});

test.each([
  ['in a Z-up format', { 'a.stl': binaryStl(FACES.map((face) => face.map((index) => zUp(SPIRE[index])))) }],
  ['with the up axis overridden', { 'a.obj': spire({ move: zUp }) }, { up: 'z' }],
  ['a millionth the size', { 'a.obj': spire({ move: (point) => point.map((value) => value * 1e-6) }) }],
  ['a million times the size', { 'a.obj': spire({ move: (point) => point.map((value) => value * 1e6) }) }],
  ['far from the origin', { 'a.obj': spire({ move: (point) => point.map((value) => value + 123456789.3) }) }],
])('a model %s has the same outline', async (_, files, settings) => {
  const upright = await preview({ 'a.obj': spire() });
  expect(largestDifference(coverage(await preview(files, settings)), coverage(upright))).toBeLessThan(40);
});

/** A white triangle, a red light, and a camera at `eye` that looks along -Z. */
function litScene(eye, lights = [{ type: 'directional', color: [1, 0, 0] }]) {
  return glbFile(({ accessor }) => ({
    meshes: [{ primitives: [{ attributes: { POSITION: accessor(TRIANGLE) } }] }],
    nodes: [
      { mesh: 0, children: [1] },
      { camera: 0, translation: eye, extensions: { KHR_lights_punctual: { light: 0 } } },
    ],
    cameras: [{ perspective: { yfov: 1 } }],
    extensions: { KHR_lights_punctual: { lights } },
  }));
}

test.each([
  ['its own camera and lights take the poster', litScene([0.3, 0.3, 1.5]), true],
  ['a camera without lights is passed over', litScene([0.3, 0.3, 1.5], []), false],
  ['a camera that looks away is passed over', litScene([0.3, 0.3, -1.5]), false],
  ['a camera that sees only a speck is passed over', litScene([0, 0, 100]), false],
])('in a scene, %s', async (_, file, isRed) => {
  const { poster, frames } = await preview({ 'a.glb': file });
  const redness = ({ pixels }) =>
    Math.max(...Array.from({ length: pixels.length / 4 }, (_, at) => pixels[4 * at] - pixels[4 * at + 2]));
  expect(redness(poster) > 60).toBe(isRed);
  expect(redness(await openPicture(frames[0]))).toBeLessThan(60);
});

test('a truncated model gets a card, and a warning that says why', async () => {
  const { status, warnings } = await preview({ 'a.glb': litScene([0, 0, 1]).subarray(0, 200) });
  expect(status).toBe('card');
  expect(warnings).toEqual([expect.stringContaining('a.glb is truncated')]);
});
