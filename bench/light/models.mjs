// The models of bench/light.mjs. Each is made into one plain .glb, so that sq and Cycles read the same materials.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Document, getBounds, NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS, KHRMaterialsEmissiveStrength } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import sharp from 'sharp';
import { loadSource } from '../../scripts/load-source.mjs';
import { CORPUS, measure } from '../measure.mjs';

const TEXTURE_SIZE = 1024;
const SLOTS = {
  color: 'setBaseColorTexture',
  metalRough: 'setMetallicRoughnessTexture',
  normal: 'setNormalTexture',
  emission: 'setEmissiveTexture',
};
const WOOD = {
  color: 'materials/wood_tiled/Images/wood_color.jpg',
  metalRough: 'materials/wood_tiled/Images/wood_roughness.jpg',
};
const KNIGHT = [
  'models/knight-usd/Knight.usd',
  {
    color: 'models/knight-usd/tex/knight_white_base_color.jpg',
    metalRough: 'models/knight-usd/tex/knight_white_roughness.jpg',
    normal: 'models/knight-usd/tex/knight_shared_normal.jpg',
  },
];
const TEAPOT = [
  'models/teapot-usd/geo/FancyTeapot.usd',
  {
    color: 'models/teapot-usd/textures/tea_set_01_diff_2k.jpg',
    metalRough: 'models/teapot-usd/textures/tea_set_01_arm_2k.jpg',
    metallic: 1,
  },
];

export const engine = await loadSource(
  [
    'base/asset-files',
    'formats/load-context',
    'formats/load-model',
    'scene/preview-settings',
    'image/codecs/decode-image',
  ]
    .map((name) => `export * from './engine/${name}.ts';`)
    .join(''),
);
const io = new NodeIO()
  .registerExtensions(ALL_EXTENSIONS)
  .registerDependencies({ 'draco3d.decoder': await draco.createDecoderModule() });

/** Gives a material maps, each a file of the corpus or an image that sq has loaded. */
async function dress(document, material, { metallic = 0, roughness = 1, ...maps }) {
  material.setMetallicFactor(metallic).setRoughnessFactor(roughness).setBaseColorFactor([1, 1, 1, 1]);
  if (maps.emission) material.setEmissiveFactor([1, 1, 1]);
  for (const [slot, map] of Object.entries(maps)) {
    const source =
      typeof map === 'string'
        ? sharp(readFileSync(join(CORPUS, map)))
        : sharp(map.pixels, { raw: { width: map.width, height: map.height, channels: 4 } });
    const png = await source.resize(TEXTURE_SIZE, null, { withoutEnlargement: true }).removeAlpha().png().toBuffer();
    material[SLOTS[slot]](document.createTexture().setImage(png).setMimeType('image/png'));
  }
  return material;
}

function accessor(document, type, array) {
  const [buffer = document.createBuffer()] = document.getRoot().listBuffers();
  return document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
}

/** The meshes of a file that Blender cannot read, with these maps or else each with its own colour map. */
async function meshesOf(path, look = {}, document = new Document(), parent = document.createScene()) {
  const folder = dirname(join(CORPUS, path));
  const files = readdirSync(folder, { recursive: true })
    .map((name) => ({ path: name, location: join(folder, name), size: statSync(join(folder, name)).size }))
    .filter(({ location }) => statSync(location).isFile());
  const context = engine.createLoadContext(new engine.AssetFiles(files), engine.DEFAULT_PREVIEW_SETTINGS);
  const { instances } = await engine.loadModel(basename(path), context);
  for (const { geometry, material, worldFromObject } of instances) {
    const fromTop = geometry.uv0.map((lane, at) => (at % 2 ? 1 - lane : lane));
    const primitive = document
      .createPrimitive()
      .setIndices(accessor(document, 'SCALAR', geometry.indices))
      .setAttribute('POSITION', accessor(document, 'VEC3', geometry.positions))
      .setAttribute('NORMAL', geometry.normals ? accessor(document, 'VEC3', geometry.normals) : null)
      .setAttribute('TEXCOORD_0', accessor(document, 'VEC2', fromTop))
      .setMaterial(await dress(document, document.createMaterial(), { color: material.baseColor.image, ...look }));
    const mesh = document.createMesh().addPrimitive(primitive);
    parent.addChild(
      document
        .createNode()
        .setMesh(mesh)
        .setMatrix([...worldFromObject]),
    );
  }
  return document;
}

/** Cycles ignores back-face culling, so shells that draw an outline are left out. It is posed as it was modelled. */
async function gltf(path) {
  const document = await io.read(join(CORPUS, path));
  const root = document.getRoot();
  for (const extension of root.listExtensionsUsed()) {
    if (extension.extensionName === 'KHR_draco_mesh_compression') extension.dispose();
  }
  for (const node of root.listNodes()) {
    if (/_outline_/.test(node.getName())) node.dispose();
  }
  for (const animation of root.listAnimations()) animation.dispose();
  return document;
}

/** A panel that faces down from the ceiling. */
function lamp(document) {
  const strength = document.createExtension(KHRMaterialsEmissiveStrength).createEmissiveStrength();
  const glow = document.createMaterial().setMetallicFactor(0).setEmissiveFactor([1, 0.85, 0.65]);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor(document, 'VEC3', Float32Array.of(-1, 0, -1, 1, 0, -1, 1, 0, 1, -1, 0, 1)))
    .setIndices(accessor(document, 'SCALAR', Uint32Array.of(0, 1, 2, 0, 2, 3)))
    .setMaterial(glow.setExtension('KHR_materials_emissive_strength', strength.setEmissiveStrength(5)));
  return document.createMesh().addPrimitive(primitive);
}

/** Two windows and a lamp light it. It gets wooden panels and some things to look at. */
async function livingRoom(folder) {
  const copy = join(folder, 'exported.glb');
  const exporter = `import bpy, numpy; numpy.bool = bool; bpy.ops.export_scene.gltf(filepath=${JSON.stringify(copy)})`;
  await measure(['blender', '-b', '-Y', join(CORPUS, 'blend/made/living_room.blend'), '--python-expr', exporter]);
  const document = await io.read(copy);
  for (const material of document.getRoot().listMaterials()) {
    if (['wall', 'top'].includes(material.getName())) await dress(document, material, WOOD);
  }
  const place = (position, size) => {
    const node = document.createNode().setTranslation(position).setScale([size, size, size]);
    document.getRoot().listScenes()[0].addChild(node);
    return node;
  };
  place([-1.5, 3.3, 0.3], 0.7).setMesh(lamp(document));
  await meshesOf(...TEAPOT, document, place([-2, 1.9, 0.2], 4));
  await meshesOf(...KNIGHT, document, place([-0.8, 1, 1.3], 12));
  return document;
}

/** Without a camera, a model is scaled to the unit sphere and seen three-quarters on. */
export const MODELS = {
  helmet: { panorama: 'venice', load: () => gltf('models/helmet/DamagedHelmet.glb') },
  knight: {
    panorama: 'interior',
    load: () => meshesOf(...KNIGHT),
  },
  room: {
    panorama: 'forest',
    load: livingRoom,
    // With fewer, the reference's own grain holds even a path tracer under 0.93.
    samples: 3072,
    camera: { position: [1.6, 2.5, -1.1], lookAt: [-2, 1.9, 0.7], angleOfView: 60 },
  },
  metalBall: {
    panorama: 'venice',
    load: () =>
      meshesOf('models/shaderball/shaderball.glb', {
        color: 'textures/cloth-png/cloth.png',
        metalRough: 'textures/boombox-set/BoomBox_occlusionRoughnessMetallic.png',
        emission: 'textures/boombox-set/BoomBox_emissive.png',
        metallic: 1,
      }),
  },
  street: { panorama: 'city', load: () => gltf('hard/outline-hull/LittlestTokyo.glb') },
  teapot: {
    panorama: 'courtyard',
    load: () => meshesOf(...TEAPOT),
  },
  spider: { panorama: 'sunrise', load: () => meshesOf('models/spider/spider.obj', { roughness: 0.6 }) },
  crossbow: { panorama: 'studio', load: () => gltf('packs/kaykit_adventurers/Assets/gltf/crossbow_2handed.gltf') },
  walker: { panorama: 'venice', load: () => meshesOf('models/cesium-usdz/CesiumMan.usdz', { roughness: 0.8 }) },
};

export const THREE_QUARTER = { position: [1.7, 1.1, 2.7], lookAt: [0, 0, 0], angleOfView: 26 };

function fitToUnitSphere(document) {
  const [scene] = document.getRoot().listScenes();
  const { min, max } = getBounds(scene);
  const factor = 2 / Math.hypot(...max.map((lane, at) => lane - min[at]));
  const fitted = document
    .createNode()
    .setScale([factor, factor, factor])
    .setTranslation(max.map((lane, at) => (-(lane + min[at]) / 2) * factor));
  for (const node of scene.listChildren()) fitted.addChild(node);
  scene.addChild(fitted);
}

export async function writeModel({ load, camera }, path) {
  const document = await load(dirname(path));
  if (!camera) fitToUnitSphere(document);
  for (const material of document.getRoot().listMaterials()) material.setDoubleSided(true);
  await io.write(path, document);
}
