// Small points on which a format's specification is clear, and a careless reader goes wrong.

import { describe, expect, test } from 'vitest';
import { parseIes } from '../../../src/engine/formats/ies.ts';
import { expectLanes, iesFile, squarePng } from '../../support/looks.ts';
import {
  binaryStl,
  colladaFile,
  colladaSource,
  glbFile,
  threeMfFile,
  threeMfObject,
} from '../../support/model-files.ts';
import { corners, load, TRIANGLE } from '../../support/models.ts';
import { fromFront, MATTE, place, radianceAt, square } from '../../support/shots.ts';

const named = (feature) => [expect.stringContaining(`"${feature}"`)];

describe('glTF', () => {
  const PIXEL = squarePng([128, 255, 102]);
  const gltf = (material, more = {}) =>
    load({
      'a.glb': glbFile(({ triangle, view }) => ({
        meshes: [triangle({}, { material: 0 })],
        materials: [material],
        textures: [{ source: 0 }],
        images: [{ bufferView: view(PIXEL) }],
        ...more,
      })),
    });

  test('anisotropy and iridescence, with their maps', async () => {
    const extensions = {
      KHR_materials_anisotropy: {
        anisotropyStrength: 0.5,
        anisotropyRotation: Math.PI / 2,
        anisotropyTexture: { index: 0 },
      },
      KHR_materials_iridescence: {
        iridescenceFactor: 1,
        iridescenceThicknessMaximum: 700,
        iridescenceThicknessTexture: { index: 0 },
      },
    };
    const { instances, warnings } = await gltf(
      { pbrMetallicRoughness: { roughnessFactor: 0.5 }, extensions },
      { extensionsUsed: Object.keys(extensions) },
    );
    const { anisotropy, thinFilm } = instances[0].material;
    expect(warnings).toEqual([]);
    expectLanes(anisotropy.direction, [-1, 0.004]);
    expectLanes(anisotropy.along, 0.28);
    expectLanes(thinFilm.thickness, 700);
  });

  test('a mesh without normals is flat, and a third set of UVs is named', async () => {
    const { instances, warnings } = await gltf({ emissiveTexture: { index: 0, texCoord: 2 } });
    expect([instances[0].smoothShading, warnings]).toEqual([false, named('TEXCOORD_2')]);
  });

  test.each([
    [undefined, 1],
    [2, 15 / 16],
    [0.9, 0],
  ])('a light of range %s gives %d at a distance of 1', async (range, share) => {
    const { lights } = await gltf(
      {},
      {
        scenes: [{ nodes: [0, 1] }],
        nodes: [{ mesh: 0 }, { translation: [0, 0, 1], extensions: { KHR_lights_punctual: { light: 0 } } }],
        extensions: { KHR_lights_punctual: { lights: [{ type: 'point', intensity: Math.PI / 2, range }] } },
      },
    );
    expect(radianceAt(await fromFront([place(square(), MATTE)], { lights }), 0, 0)).toBeCloseTo(share / 2, 1.8);
  });
});

describe('OBJ', () => {
  const OBJ = 'mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3\n';
  const dressed = async (lines, head = '') => {
    const { instances, warnings } = await load({
      'a.obj': `${OBJ}\0`,
      'a.mtl': `${head}newmtl m\n${lines}\n\0`,
      'gloss.png': squarePng([51, 51, 51]),
    });
    return { ...instances[0].material, warnings };
  };

  test('a gloss map, and a map with a base and a gain, in files that end with a zero', async () => {
    const { roughness, metallic } = await dressed('map_Ns gloss.png\nmap_Pm -mm 0.1 2 gloss.png');
    expectLanes(roughness, 0.8);
    expectLanes(metallic, 0.5);
  });

  test("a reflection map is Blender's metal, and otherwise named", async () => {
    expectLanes((await dressed('refl gloss.png', '# Blender MTL File\n')).metallic, 0.2);
    expect(await dressed('refl gloss.png')).toMatchObject({ metallic: 0, warnings: named('refl') });
  });
});

test("COLLADA's colour map has its own UV set, wrapping and repeats", async () => {
  const libraries = `<library_images><image id="i"><init_from>a.png</init_from></image></library_images>
    <library_effects><effect id="e"><profile_COMMON>
      <newparam sid="s"><sampler2D><instance_image url="#i"/><wrap_s>MIRROR</wrap_s></sampler2D></newparam>
      <technique><phong><diffuse><texture texture="s" texcoord="B"><extra><technique><repeatU>4</repeatU></technique></extra></texture></diffuse></phong></technique>
    </profile_COMMON></effect></library_effects>
    <library_materials><material id="m"><instance_effect url="#e"/></material></library_materials>`;
  const surfaces = `${colladaSource('a', [[0, 0]])}${colladaSource('b', [[0.5, 0.25]])}<triangles material="slot">
    <input semantic="VERTEX" source="#points" offset="0"/><input semantic="TEXCOORD" source="#a" offset="1" set="0"/>
    <input semantic="TEXCOORD" source="#b" offset="1" set="1"/><p>0 0 1 0 2 0</p></triangles>`;
  const nodes = `<node><skew>45 0 1 0 1 0 0</skew><instance_geometry url="#shape"><bind_material><technique_common>
    <instance_material symbol="slot" target="#m"><bind_vertex_input semantic="B" input_set="1"/></instance_material>
    </technique_common></bind_material></instance_geometry></node>`;
  const { instances, warnings } = await load({
    'a.dae': colladaFile({ libraries, surfaces, nodes }),
    'a.png': squarePng([0, 0, 0]),
  });
  expect(corners(instances[0].geometry, 'uv0')[0]).toEqual([0.5, 0.25]);
  expect(instances[0].material.baseColor).toMatchObject({ wrap: ['mirror', 'repeat'], transform: [4, 0, 0, 1, 0, 0] });
  expect(warnings).toEqual(named('skew'));
});

test.each([
  [
    '<compositematerials id="3" matid="2" matindices="0 1"><composite values="1 3"/></compositematerials>',
    [0.25, 0, 0.75, 1],
  ],
  [
    '<colorgroup id="4"><color color="#00FF0033"/></colorgroup><multiproperties id="3" pids="2 4"><multi pindices="0"/></multiproperties>',
    [0.8, 0.2, 0, 1],
  ],
])('3MF mixes colours: %s', async (group, color) => {
  const bases = '<basematerials id="2"><base displaycolor="#FF0000"/><base displaycolor="#0000FF"/></basematerials>';
  const { instances, warnings } = await load({
    'a.3mf': threeMfFile(bases + group + threeMfObject(1, 'pid="3" pindex="0"', ['paint_color="8"'])),
  });
  expect([corners(instances[0].geometry, 'colors')[0], warnings]).toEqual([color, named('paint_color')]);
});

test("an STL whose facets all defer to Materialise's header has that colour", async () => {
  const { instances } = await load({
    'a.stl': binaryStl([TRIANGLE], { header: 'COLOR=\xff\0\0\xff', colors: [0x8000] }),
  });
  expect(corners(instances[0].geometry, 'colors')[0]).toEqual([1, 0, 0, 1]);
});

test.each([
  ['IESNA91', 0.5, 100],
  ['[TEST] 1986', 0.5, 100],
  ['IES:LM-63-2019', 1.11, 200],
])('under %s, a second factor of %d gives %d candelas', (head, factor, candelas) => {
  const file = iesFile({ head }).replace('1 1 12.5', `1 ${factor} 12.5`);
  expect(parseIes(Buffer.from(file), 'a.ies').candelas[0]).toBe(candelas);
});
