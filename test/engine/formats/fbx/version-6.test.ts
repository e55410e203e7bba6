import { expect, test } from 'vitest';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { expectCutsRefused, expectDamageSurvived } from '../../../support/damage.ts';
import { expectLanes, squarePng } from '../../../support/looks.ts';
import { load, loadFile, worldCorners } from '../../../support/models.ts';
import { mentions } from '../../../support/scanners.ts';

const SECOND = 46186158000;

const fbx = ({ objects = '', connections = '', takes = '' } = {}) => `; FBX 6.1.0 project file
FBXHeaderExtension:  {
  FBXVersion: 6100
}
Objects:  {
  Model: "Model::Sign", "Mesh" {
    Properties60:  {
      Property: "Lcl Translation", "Lcl Translation", "A+",0,0,5
      Property: "bent", "Number", "A+",0
    }
    Shading: Y
    Vertices: 0,0,0,1,0,0
    ,1,1,0,0,1,0
    PolygonVertexIndex: 0,1,-3,0,2,-4
    LayerElementTexture: 0 {
      MappingInformationType: "ByPolygon"
      TextureId: -1,0
    }
    Shape: "bent" {
      Indexes: 0
      Vertices: -4,0,0
    }
    NodeAttributeName: "Geometry::Sign_ncl1_1"
  }
  Model: "Model::Producer Perspective", "Camera" {
  }
  Material: "Material::paint", "" {
    Properties60:  {
      Property: "DiffuseColor", "ColorRGB", "",0,1,0
    }
  }
  Texture: "Texture::logo", "TextureVideoClip" {
    RelativeFilename: "maps\\logo.png"
  }
  GlobalSettings:  {
    Properties60:  {
      Property: "UpAxis", "int", "",2
    }
  }
  ${objects}
}
Relations:  {
  Texture: "Texture::logo", "TextureVideoClip" {
  }
}
Connections:  {
  Connect: "OO", "Model::Sign", "Model::Scene"
  Connect: "OO", "Material::paint", "Model::Sign"
  Connect: "OO", "Texture::logo", "Model::Sign"
  ${connections}
}
${takes}`;
const open = (content) => load({ 'a.fbx': content, 'maps/logo.png': squarePng([255, 0, 0]) });

const take = (model, channel) => `Takes:  {
  Take: "wave" {
    LocalTime: 0,${2 * SECOND}
    Model: "Model::${model}" {
      ${channel}
    }
  }
}`;
const keys = (list) => `KeyVer: 4005\nKey: \n${list}\n`;
const sliding = (list) => `Channel: "Transform" {\nChannel: "T" {\nChannel: "X" {\n${keys(list)}}\n}\n}`;
const firstCornerAt = ({ clips: [clip] }, seconds) => worldCorners({ instances: clip.instancesAt(seconds) })[0];

test('a model holds its mesh, and its polygons choose their textures', async () => {
  const scene = await open(fbx());
  expect([worldCorners(scene)[2], scene.up, scene.cameras, scene.warnings]).toEqual([[1, 1, 5], 'z', [], []]);
  expectLanes(scene.instances[0].material.baseColor, [0, 1, 0]);
  expectLanes(scene.instances[1].material.baseColor, [1, 0, 0]);
  expect(await mentions('a.fbx', fbx())).toEqual(['maps\\logo.png']);
});

test("another model may show a model's mesh", async () => {
  const objects = 'Model: "Model::Twin", "Mesh" {\n}';
  const scene = await open(fbx({ objects, connections: 'Connect: "OO", "Geometry::Sign_ncl1_1", "Model::Twin"' }));
  expect(scene.instances.map(({ name }) => name)).toEqual(['Sign', 'Sign', 'Twin', 'Twin']);
});

test.each([
  ['linear', `0,0,L,\n${2 * SECOND},8,L`, 2],
  ['constant', `0,0,C,s,\n${2 * SECOND},8,C,s`, 0],
  ['cubic', `0,0,U,s,0,0,a,0.33,0.33,${2 * SECOND},8,U,s,0,0,n`, 1.25],
])('%s keys play', async (_, list, x) => {
  const scene = await open(fbx({ takes: take('Sign', sliding(list)) }));
  expect([scene.clips[0].name, scene.clips[0].seconds, firstCornerAt(scene, 0.5)]).toEqual(['wave', 2, [x, 0, 5]]);
});

test('a blend shape plays', async () => {
  const takes = take('Sign', `Channel: "bent" {\n${keys(`0,0,L,${2 * SECOND},100,L`)}}`);
  expect(firstCornerAt(await open(fbx({ takes })), 1)).toEqual([-2, 0, 5]);
});

test('a skin follows its bone', async () => {
  const objects = `Model: "Model::Bone", "Limb" {\n}\nDeformer: "Deformer::Skin", "Skin" {\n}
    Deformer: "SubDeformer::Cluster", "Cluster" {\nIndexes: 0\nWeights: 1\nTransform: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,5,1\n}`;
  const connections = `Connect: "OO", "Deformer::Skin", "Model::Sign"
    Connect: "OO", "SubDeformer::Cluster", "Deformer::Skin"\nConnect: "OO", "Model::Bone", "SubDeformer::Cluster"`;
  const takes = take('Bone', sliding(`0,0,L,${2 * SECOND},-8,L`));
  expect(firstCornerAt(await open(fbx({ objects, connections, takes })), 1)).toEqual([-4, 0, 5]);
});

test('damage gives a clear error', async () => {
  await expectCutsRefused(Buffer.from(fbx()), 'a.fbx', open, 2);
  await expectDamageSurvived(Buffer.from(fbx({ takes: take('Sign', sliding('0,0,U,s,0,0,n,9,1,L')) })), open);
});

test.skipIf(!hasCorpus)("Maya's binary cube", async () => {
  const scene = await loadFile(corpus('more/maya_cube_6100_binary.fbx'));
  expect([worldCorners(scene).length / 3, scene.instances[0].material.name]).toEqual([12, 'lambert1']);
});
