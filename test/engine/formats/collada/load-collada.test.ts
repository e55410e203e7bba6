import { expect, test } from 'vitest';
import { IDENTITY } from '../../../../src/engine/math/vector.ts';
import { expectLanes, squarePng } from '../../../support/looks.ts';
import { colladaFile, colladaSource } from '../../../support/model-files.ts';
import { corners, L_SHAPE, load, refusal, signedAreas, sum, TRIANGLE, worldCorners } from '../../../support/models.ts';

const dae = (description, files) => load({ 'a.dae': colladaFile(description), ...files });
const POINTS = '<input semantic="VERTEX" source="#points" offset="0"/>';
const SHAPE = '<instance_geometry url="#shape"/>';

async function dressed(shader, { parameters = '', image = '' } = {}, files = {}) {
  const libraries = `<library_images><image id="picture">${image}</image></library_images>
    <library_effects><effect id="paint"><profile_COMMON>${parameters}<technique>${shader}</technique></profile_COMMON></effect></library_effects>
    <library_materials><material id="paint" name="Grün"><instance_effect url="#paint"/></material></library_materials>`;
  const binding =
    '<bind_material><technique_common><instance_material symbol="slot" target="#paint"/></technique_common></bind_material>';
  const scene = await dae(
    { libraries, nodes: `<node><instance_geometry url="#shape">${binding}</instance_geometry></node>` },
    files,
  );
  return { ...scene.instances[0].material, warnings: scene.warnings };
}

test.each([
  `<polylist>${POINTS}<vcount>6</vcount><p>0 1 2 3 4 5</p></polylist>`,
  `<polygons>${POINTS}<p>0 1 2 5</p><p>2 3 4 5</p></polygons>`,
  `<trifans>${POINTS}<p>5 0 1 2 3 4</p></trifans>`,
  `<tristrips>${POINTS}<p>0 1 5 2 4 3</p></tristrips>`,
])('covers an L once: %s', async (surfaces) => {
  const areas = signedAreas(await dae({ points: L_SHAPE, surfaces }));
  expect(Math.min(...areas)).toBeGreaterThanOrEqual(0);
  expect(sum(areas)).toBe(3);
});

test('each input has its own column of indices, and a source its own stride', async () => {
  const inputs = `${POINTS}<input semantic="TEXCOORD" source="#st" offset="1"/><input semantic="NORMAL" source="#n" offset="2"/>`;
  const surfaces = `${colladaSource('st', [
    [0, 0.5, 9],
    [1, 0.25, 9],
  ])}${colladaSource('n', [[0, 0, 1]])}<triangles>${inputs}<p>0 1 0 1 1 0 2 0 0</p></triangles>`;
  const [{ geometry }] = (await dae({ surfaces })).instances;
  expect(corners(geometry, 'uv0')).toEqual([
    [1, 0.25],
    [1, 0.25],
    [0, 0.5],
  ]);
  expect(corners(geometry, 'normals')).toEqual(Array(3).fill([0, 0, 1]));
});

test('transforms apply in order, through instanced nodes, and the up axis is read', async () => {
  const libraries = `<library_nodes><node id="part"><translate>0 0 1</translate><rotate>0 0 1 90</rotate><scale>2 1 1</scale>${SHAPE}</node></library_nodes>`;
  const nodes =
    '<node><matrix>1 0 0 5 0 1 0 0 0 0 1 0 0 0 0 1</matrix><instance_node url="#part"/><instance_node url="other.dae#part"/></node>';
  const scene = await dae({ libraries, nodes, up: 'Z_UP' });
  expect(worldCorners(scene)).toEqual([
    [5, 0, 1],
    [5, 2, 1],
    [4, 0, 1],
  ]);
  expect(scene).toMatchObject({ up: 'z', warnings: [expect.stringContaining('other.dae#part')] });
});

test('a skin follows its joints from its bind shape', async () => {
  const libraries = `<library_controllers><controller id="rig"><skin source="#shape">
    <bind_shape_matrix>${IDENTITY.with(11, 1).join(' ')}</bind_shape_matrix>
    <source id="names"><Name_array>arm</Name_array></source>${colladaSource('inverses', [IDENTITY.with(3, -2)])}${colladaSource('weights', [[1]])}
    <joints><input semantic="JOINT" source="#names"/><input semantic="INV_BIND_MATRIX" source="#inverses"/></joints>
    <vertex_weights><input semantic="JOINT" source="#names" offset="0"/><input semantic="WEIGHT" source="#weights" offset="1"/>
    <vcount>0 1 1</vcount><v>0 0 -1 0</v></vertex_weights></skin></controller></library_controllers>`;
  const nodes = `<node id="root" sid="arm"><translate>2 0 0</translate><rotate>0 0 1 90</rotate></node>
    <node><instance_controller url="#rig"><skeleton>#root</skeleton></instance_controller></node>`;
  expect(worldCorners(await dae({ libraries, nodes }))).toEqual([
    [0, 0, 1],
    [2, -1, 1],
    [0, 1, 1],
  ]);
});

test('reads colours and both conventions of transparency', async () => {
  const phong = (opaque, color, amount) =>
    dressed(`<phong><diffuse><color>0 1 0 1</color></diffuse><shininess><float>30</float></shininess>
      <transparent opaque="${opaque}"><color>${color}</color></transparent><transparency><float>${amount}</float></transparency></phong>`);
  expect(await phong('A_ONE', '1 1 1 0.5', 0.5)).toMatchObject({
    name: 'Grün',
    baseColor: [0, 1, 0],
    roughness: 0.5,
    alphaMode: 'blend',
    opacity: 0.25,
  });
  expect(await phong('RGB_ZERO', '0.25 0.25 0.25 1', 1)).toMatchObject({ opacity: 0.75 });
  expect(await phong('A_ONE', '1 1 1 1', 0)).toMatchObject({ alphaMode: 'opaque' });
});

test.each([
  [
    '1.4',
    'sampler',
    '<newparam sid="s"><surface><init_from>picture</init_from></surface></newparam><newparam sid="sampler"><sampler2D><source>s</source></sampler2D></newparam>',
    '<init_from>file:///C:/My%20Maps/wood%201.png</init_from>',
  ],
  [
    '1.5',
    'sampler',
    '<newparam sid="sampler"><sampler2D><instance_image url="#picture"/></sampler2D></newparam>',
    '<init_from><ref>wood 1.png</ref></init_from>',
  ],
  ['embedded', 'picture', '', `<data>${squarePng([255, 0, 0]).toString('hex')}</data>`],
])('finds a texture (%s)', async (_, name, parameters, image) => {
  const material = await dressed(
    `<lambert><diffuse><texture texture="${name}"/></diffuse></lambert>`,
    { parameters, image },
    { 'wood 1.png': squarePng([255, 0, 0]) },
  );
  expectLanes(material.baseColor, [1, 0, 0]);
  expect(material.warnings).toEqual([]);
});

test('reads a camera and a light', async () => {
  const libraries = `<library_cameras><camera id="c"><optics><technique_common><perspective><xfov>90</xfov></perspective></technique_common></optics></camera></library_cameras>
    <library_lights><light id="l"><technique_common><point><color>5 4 3</color></point></technique_common></light></library_lights>`;
  const nodes = `<node>${SHAPE}</node><node><lookat>0 0 4 0 0 0 0 1 0</lookat><instance_camera url="#c"/><instance_light url="#l"/></node>`;
  const { cameras, lights } = await dae({ libraries, nodes });
  expect(cameras).toMatchObject([
    { lens: { verticalFov: expect.closeTo(Math.PI / 2) }, worldFromCamera: IDENTITY.with(14, 4) },
  ]);
  expect(lights).toMatchObject([{ type: 'point', color: [5, 4, 3] }]);
});

test('reads UTF-16', async () => {
  expect(worldCorners(await load({ 'a.dae': Buffer.from(`\ufeff${colladaFile()}`, 'utf16le') }))).toEqual(TRIANGLE);
});

test('refuses nodes that contain themselves or multiply without end', async () => {
  const doubling = Array.from(
    { length: 40 },
    (_, level) => `<node id="n${level}">${`<instance_node url="#n${level + 1}"/>`.repeat(level < 39 ? 2 : 0)}</node>`,
  );
  await expect(dae({ nodes: '<node id="loop"><instance_node url="#loop"/></node>' })).rejects.toMatchObject(
    refusal('bad-file', /"loop" contains itself/),
  );
  await expect(dae({ nodes: doubling.join('') })).rejects.toMatchObject(refusal('limit', /objects/));
});
