import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { memoize } from '../../../../src/engine/base/memoize.ts';
import { readBlend } from '../../../../src/engine/formats/blend/file/read-blend.ts';
import { unpack } from '../../../../src/engine/formats/blend/file/unpack.ts';
import { SqError } from '../../../../src/messages/error.ts';
import {
  answersFor,
  cornersOf,
  filesUnder,
  largestGap,
  madeByBlender,
  openBlend,
  silhouetteOverlap,
  triangleCount,
} from '../../../support/blender-answers.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { hasProgram } from '../../../support/programs.ts';

beforeEach(() => {
  vi.stubEnv('SQ_BLENDER', 'none');
  return () => vi.unstubAllEnvs();
});

async function load(path) {
  const { document, warnings } = openBlend(path, dirname(path));
  return { ...(await document.loadScene()), warnings };
}

function expectSameShape(ours, theirs, overlap = 0.95) {
  expect(Math.abs(triangleCount(ours) / triangleCount(theirs) - 1)).toBeLessThan(0.02);
  expect(silhouetteOverlap(ours, theirs)).toBeGreaterThan(overlap);
}

const EXACT = 0.001;
/** By the functions of scenes/shapes.py: how far each of Blender's corners may be from one of ours. */
const CASES = [
  [{ normals: EXACT, uvs: EXACT }, 'auto_smooth parents visibility collection_instances shape_keys armature lattice'],
  [{ normals: EXACT, uvs: EXACT }, 'instances_on_points instances_along_normals instances_on_faces'],
  [{ normals: EXACT, uvs: EXACT }, 'mirror mirror_bisect array_ring solidify solidify_even edge_split'],
  [{ normals: EXACT, uvs: EXACT }, 'subdivision subdivision_borders displace_smooth simple_deform'],
  [{ normals: 0.03, uvs: 0.03 }, 'subdivision_creases subdivision_short_of_limit subdivision_simple'],
  [{ normals: EXACT }, 'bevel_chamfer bevel_weights nurbs_surface'],
  [{ uvs: EXACT }, 'array_merged mask_weld_triangulate'],
  [{ positions: EXACT }, 'screw bevel_clamped curve_filled lettering armature_preserving_volume'],
  [{ positions: 0.05 }, 'bevel_organic bevel_turned_face'],
  [{ positions: 0.03, normals: 0.1 }, 'custom_normals bevel_round curve_tube curve_quarters curve_bevel_object'],
  [{ positions: 0.03 }, [...'xyz'].map((axis) => `along_curve_pos_${axis} along_curve_neg_${axis}`).join(' ')],
].flatMap(([gaps, names]) => names.split(' ').map((name) => [name, gaps]));

describe.skipIf(!hasProgram('blender'))('shapes, without Blender, against what Blender makes of them', () => {
  const answersBy = memoize((script) => answersFor(filesUnder(madeByBlender(join(import.meta.dirname, script)))));
  const answers = () => answersBy('scenes/shapes.py');

  test('every scene is compared', () => {
    expect([...answers().keys()].map((path) => basename(path, '.blend')).sort()).toEqual(
      CASES.map(([name]) => name).sort(),
    );
  });

  test.each(CASES)('%s', async (name, gaps) => {
    const [path, { corners }] = [...answers()].find(([path]) => basename(path) === `${name}.blend`);
    const scene = await load(path);
    expect(scene.warnings).toEqual([]);
    expectSameShape(cornersOf(scene), corners, 0.9);
    for (const [values, most] of Object.entries(gaps))
      expect(largestGap(cornersOf(scene), corners, values), values).toBeLessThan(most);
  });
});

describe.skipIf(!hasCorpus)('real files', () => {
  // `node bench/blend.mjs shapes` does this for the whole corpus.
  const OPENED_BY_BLENDER = [
    'packs/Furniture Pack Vol.2 - Jul 2016/Blends/BigTable.blend',
    'blend/links/doubly_linked.blend',
    'blend/links/recursive_dependency_1.blend',
    'blend/links/udim/v01_UDIM_BAT_debugging.blend',
    'blend/made/living_room.blend',
    'blend/releases/25_mesh_instances.blend',
  ];
  test.skipIf(!hasProgram('blender')).each(OPENED_BY_BLENDER)(
    '%s has the shape that Blender gives it',
    async (name) => {
      const { corners } = answersFor(OPENED_BY_BLENDER.map(corpus)).get(corpus(name));
      expectSameShape(cornersOf(await load(corpus(name))), corners);
    },
  );

  test.each([
    // A cube, in a collection that is linked from another file of 4.3.
    ['releases/01_linked_collection', 12],
    // A halved cube with a bevel of 5 segments has 27 points at a corner, 6 on an edge and 1 on a face. Then by Euler:
    ['made/rounded_cube', 2 * (8 * 27 + 12 * 6 + 6) - 4],
    // Six cubes, in the layout of 5.2.
    ['releases/22_node_groups', 72],
  ])('%s has %i triangles', async (name, triangles) => {
    const scene = await load(corpus(`blend/${name}.blend`));
    expect([triangleCount(cornersOf(scene)), scene.warnings]).toEqual([triangles, []]);
  });

  test('colour attributes, packed images and UDIM tiles reach their materials', async () => {
    const nodesOf = async (name) => {
      const { instances } = await load(corpus(`blend/releases/${name}.blend`));
      return JSON.stringify(
        instances.map(({ material }) => material),
        (key, value) => (key === 'pixels' ? undefined : value),
      );
    };
    expect(await nodesOf('XX_blender_global_test')).toContain('"name":"color"');
    expect(await nodesOf('09_tex_wrapping_mirror')).toContain('"node":"image"');
    expect(await nodesOf('33_udim')).toContain('"node":"udim"');
  });

  test('an altered file gives a scene or a clear error', async () => {
    const original = unpack(readFileSync(corpus('blend/releases/25_mesh_instances.blend')), 'a.blend');
    // Most of a file is its user interface and the description of its structures.
    const file = readBlend(original, 'a.blend');
    const [start, end] = [file.all('OB')[0].position('id'), file.all('MA').at(-1).position('id')].sort((a, b) => a - b);
    const edits = fc.array(fc.tuple(fc.integer({ min: start, max: end }), fc.nat(255)), {
      minLength: 20,
      maxLength: 200,
    });
    const folder = scratchFolder();
    const property = fc.asyncProperty(edits, async (changes) => {
      const bytes = Buffer.from(original);
      for (const [at, value] of changes) bytes[at] = value;
      writeFileSync(join(folder, 'a.blend'), bytes);
      const scene = await load(join(folder, 'a.blend')).catch((error) => void expect(error).toBeInstanceOf(SqError));
      expect(scene?.instances.every(({ geometry }) => geometry.positions.every(Number.isFinite)) ?? true).toBe(true);
    });
    await fc.assert(property, { seed: 3, numRuns: 25 });
  });
});
