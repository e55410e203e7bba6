import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { validateBytes } from 'gltf-validator';
import { describe, expect, test } from 'vitest';
import { exportModel } from '../../src/engine/jobs/export/export-model.ts';
import { renderPreview } from '../../src/engine/jobs/preview.ts';
import { animation, slidingTriangle } from '../support/clips.ts';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { scratchFolder } from '../support/folders.ts';
import { graphValue } from '../support/graph-value.ts';
import { openPicture, paint, pixelAt, plainPng, previewJob, toSharp } from '../support/images.ts';
import { binaryStl, glbFile } from '../support/model-files.ts';
import { corners, load, TRIANGLE, worldCorners } from '../support/models.ts';
import { user } from '../support/sq.ts';

const thrice = (row) => [row, row, row];

async function expectValid(glb) {
  const { issues } = await validateBytes(glb);
  expect(issues.messages.filter(({ severity }) => severity < 2)).toEqual([]);
}

/** A valid export of a folder, and what our own reader makes of that. */
async function exported(folder, more = {}) {
  const job = { ...(await previewJob(folder)), up: 'auto', textureSize: 256, isCompact: false, ...more };
  const { glb, warnings } = await exportModel(job);
  await expectValid(glb);
  const json = JSON.parse(glb.subarray(20, 20 + glb.readUInt32LE(12)));
  return { glb, json, warnings, scene: await load({ 'out.glb': glb }) };
}

const cornersAt = (scene, clip, seconds) => worldCorners({ instances: scene.clips[clip].instancesAt(seconds) });
const near = (rows, digits = 2) => rows.map((row) => row.map((lane) => expect.closeTo(lane, digits)));

async function expectSameMotion(file) {
  const [before, result] = [await load({ 'a.glb': file }), await exported(scratchFolder({ 'a.glb': file }))];
  expect(result.scene.clips.map(({ name }) => name)).toEqual(before.clips.map(({ name }) => name));
  for (const clip of before.clips.keys())
    for (const seconds of [0, 0.45, 1])
      expect(cornersAt(result.scene, clip, seconds)).toEqual(near(cornersAt(before, clip, seconds)));
  return result.json;
}

describe('an export', () => {
  test('stands a Z-up model upright', async () => {
    const folder = scratchFolder({ 'a.stl': binaryStl([TRIANGLE]) });
    const { scene } = await exported(folder, { up: 'z' });
    expect(worldCorners(scene)).toEqual(near(TRIANGLE.map(([x, y, z]) => [x, z, -y])));
  });

  test('shares a mesh between instances, and keeps a mirrored and a sheared one in place', async () => {
    const file = glbFile(({ triangle }) => ({
      meshes: [triangle()],
      scenes: [{ nodes: [0, 1, 2] }],
      nodes: [
        { mesh: 0, translation: [5, 0, 0], rotation: [0, 1, 0, 0] },
        { mesh: 0, scale: [1, -2, 1] },
        { scale: [3, 1, -1], children: [3] },
        { mesh: 0, rotation: [0, 0, Math.sin(0.4), Math.cos(0.4)] },
      ],
    }));
    const { scene, json } = await exported(scratchFolder({ 'a.glb': file }));
    expect(worldCorners(scene)).toEqual(near(worldCorners(await load({ 'a.glb': file }))));
    expect(json.meshes).toHaveLength(2);
  });

  test('keeps the colour of a tinted, shifted texture at each corner', async () => {
    const stripes = paint(8, 8, (x, y) => [x * 32, y * 32, 200, 255]);
    const files = {
      'a.obj': 'mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt .1 .1\nvt .4 .2\nvt .2 .7\nusemtl m\nf 1/1 2/2 3/3\n',
      'a.mtl': 'newmtl m\nKd 1 .5 1\nKe 4 2 0\nmap_Kd -o .25 0 -s 1 .5 a.png\n',
      'a.png': await toSharp(stripes).png().toBuffer(),
    };
    const colors = ({ instances: [{ geometry, material }] }, input) =>
      corners(geometry, 'uv0').map((uv0) => graphValue(material[input], { uv0 }).slice(0, 3));
    const [before, { scene }] = [await load(files), await exported(scratchFolder(files))];
    expect(new Set(colors(before, 'baseColor').map(String)).size).toBe(3);
    for (const input of ['baseColor', 'emission']) expect(colors(scene, input)).toEqual(near(colors(before, input)));
  });

  test('keeps brushed metal and a thin film', async () => {
    const extensions = {
      KHR_materials_anisotropy: { anisotropyStrength: 0.7, anisotropyRotation: 1 },
      KHR_materials_iridescence: { iridescenceFactor: 0.5, iridescenceIor: 1.4, iridescenceThicknessMaximum: 500 },
    };
    const materials = [{ pbrMetallicRoughness: { roughnessFactor: 0.3 }, extensions }];
    const file = glbFile(({ triangle }) => ({ meshes: [triangle({}, { material: 0 })], materials }));
    const [material] = (await exported(scratchFolder({ 'a.glb': file }))).json.materials;
    expect(
      JSON.parse(JSON.stringify(material), (_, value) => (value.toFixed ? +value.toFixed(4) : value)),
    ).toMatchObject(materials[0]);
  });

  test('bakes UDIM tiles into an atlas', async () => {
    const { scene } = await exported(
      scratchFolder({
        'a.obj': `mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\n${[0, 1].map((u) => `vt ${u}.3 .3\nvt ${u}.6 .3\nvt ${u}.3 .6\n`).join('')}usemtl m\nf 1/1 2/2 3/3\nf 2/4 4/5 3/6\n`,
        'a.mtl': 'newmtl m\nKd 1 1 1\nmap_Kd a.<UDIM>.png\n',
        'a.1001.png': await plainPng([255, 0, 0, 255]),
        'a.1002.png': await plainPng([0, 0, 255, 255]),
      }),
    );
    const [{ geometry, material }] = scene.instances;
    const colors = corners(geometry, 'uv0').map((uv0) => graphValue(material.baseColor, { uv0 }).slice(0, 3));
    expect(colors).toEqual(near([...thrice([1, 0, 0]), ...thrice([0, 0, 1])]));
  });

  test('plays each clip of a moving object', () => expectSameMotion(slidingTriangle()));

  test('plays a skin with joints, not with morph targets', async () => {
    const json = await expectSameMotion(
      glbFile(({ accessor, triangle }) => ({
        meshes: [
          triangle({
            JOINTS_0: accessor(thrice([0, 1, 1, 0]), Uint8Array),
            WEIGHTS_0: accessor([
              [1, 0, 0, 0],
              [0.5, 0.25, 0.25, 0],
              [0, 1, 0, 0],
            ]),
          }),
        ],
        scenes: [{ nodes: [0, 1] }],
        nodes: [{ mesh: 0, skin: 0 }, { children: [2] }, { translation: [0, 1, 0] }],
        skins: [{ joints: [1, 2] }],
        animations: [
          animation(
            accessor,
            'bend',
            2,
            'rotation',
            [0, 1],
            [
              [0, 0, 0, 1],
              [0.6, 0, 0, 0.8],
            ],
          ),
        ],
      })),
    );
    expect([json.skins.length, json.meshes[0].primitives[0].targets]).toEqual([1, undefined]);
  });

  test('plays blend shapes', () =>
    expectSameMotion(
      glbFile(({ accessor, triangle }) => ({
        meshes: [
          triangle(
            {},
            {
              targets: [
                {
                  POSITION: accessor([
                    [0, 0, 2],
                    [0, 0, 0],
                    [1, 0, 0],
                  ]),
                },
              ],
            },
          ),
        ],
        animations: [animation(accessor, 'puff', 0, 'weights', [0, 1], [0, 1])],
      })),
    ));
});

describe.skipIf(!hasCorpus)('an export of a real file', () => {
  const names = hasCorpus ? readdirSync(corpus('models')).map((name) => `models/${name}`) : [];
  const small = { size: 48, frames: 1, quality: 'draft' };
  const posterOf = async (folder) => openPicture((await renderPreview(await previewJob(folder, small))).poster);

  test.each(names)('%s is valid, and looks like its source', async (name) => {
    const { glb } = await exported(corpus(name));
    const [before, after] = [await posterOf(corpus(name)), await posterOf(scratchFolder({ 'a.glb': glb }))];
    const seen = ({ pixels }, at) => (pixels[at] * pixels[at | 3]) / 255;
    const error = before.pixels.reduce((sum, _, at) => sum + Math.abs(seen(before, at) - seen(after, at)), 0);
    expect(error / before.pixels.length).toBeLessThan(2.5);
  });

  test.each(['materials/standard_surface_glass', 'materials/standard_surface_marble_solid', 'textures/boombox-set'])(
    '%s is valid',
    async (name) => expect((await exported(corpus(name))).scene.instances.length).toBeGreaterThan(1),
  );
});

describe('the commands', () => {
  const post = (height) => `v 0 0 0\nv 1 0 0\nv 0 ${height} 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n`;

  test('sq export writes a version, and replaces no file unasked', async () => {
    const sq = user({ 'slide/slide.glb': slidingTriangle(), 'note/a.txt': 'a', 'mine.glb': 'precious' });
    for (const name of ['slide', 'note']) sq.publish(name);
    const { path, bytes, clips } = sq.json('export', 'slide@1', '-o', 'out/slide.glb');
    expect([path, bytes, clips]).toEqual([
      join(sq.folder, 'out/slide.glb'),
      readFileSync(path).length,
      ['slide', 'lift'],
    ]);
    await expectValid(readFileSync(path));

    expect(sq.fails('export', 'slide@1', '-o', 'mine.glb')).toContain('--force');
    expect(readFileSync(join(sq.folder, 'mine.glb'), 'utf8')).toBe('precious');
    expect(sq.fails('export', 'note@1', '-o', 'note.glb')).toContain('a.txt is no model');
    expect(existsSync(join(sq.folder, 'note.glb'))).toBe(false);
    expect(sq.run('export', 'slide@1', '-o', 'a.fbx')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('.glb'),
    });
  });

  test('sq diff --image shows the taller of two models taller, on the same footing', async () => {
    const sq = user();
    for (const height of [1, 3]) {
      sq.write({ 'post/post.obj': post(height) });
      sq.publish('post', '--up', 'y');
    }
    const sheet = await openPicture(readFileSync(sq.json('diff', 'post@1', 'post@2', '--image').image));
    const rowsOf = (panel) =>
      [...Array(512).keys()].filter((y) =>
        [...Array(480).keys()].some(
          (x) => pixelAt(sheet, Math.round((panel * sheet.width) / 3) + 24 + x, y + 16)[0] > 165,
        ),
      );
    const [short, tall] = [rowsOf(0), rowsOf(1)];
    expect(tall.length).toBeGreaterThan(2 * short.length);
    expect(Math.abs(tall.at(-1) - short.at(-1))).toBeLessThan(6);
  });
});
