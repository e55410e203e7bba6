import type { GLTF } from '@gltf-transform/core';
import { text } from '../../../messages/text.ts';
import { memoize } from '../../base/memoize.ts';
import type { Vec3 } from '../../math/vector.ts';
import { clipping, orthographicLens, perspectiveLens } from '../../scene/lens.ts';
import { type Light, physicalLight } from '../../scene/light.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import type { Camera, Instance, Scene } from '../../scene/scene.ts';
import type { LoadContext } from '../load-context.ts';
import { materialFor } from '../mesh/vertex-colors.ts';
import { readClips } from './clips.ts';
import { extensionOf, type GltfFile, member, readGltfFile } from './gltf-file.ts';
import { createPlacer, type PlacedPrimitive } from './instances.ts';
import { readMaterial, withVertexColors } from './materials.ts';
import { type PlacedNode, placeNodes } from './nodes.ts';
import { createTextureLoader } from './textures.ts';

interface PunctualLight {
  type: string;
  name?: string;
  color?: Vec3;
  intensity?: number;
  range?: number;
  spot?: { innerConeAngle?: number; outerConeAngle?: number };
}

const LIGHTS = 'KHR_lights_punctual';
const READ_EXTENSIONS = [
  /^KHR_(draco_mesh_compression|lights_punctual|mesh_quantization|meshopt_compression|node_visibility)$/,
  /^KHR_materials_(anisotropy|clearcoat|emissive_strength|ior|iridescence|pbrSpecularGlossiness|sheen|specular|transmission|unlit|variants|volume)$/,
  /^KHR_texture_(basisu|transform)$/,
  /^EXT_(mesh_gpu_instancing|meshopt_compression|texture_avif|texture_webp)$/,
];

export async function loadGltf(path: string, context: LoadContext): Promise<Scene> {
  const file = readGltfFile(path, context.files);
  warnOfUnreadExtensions(file, context);
  const nodes = placeNodes(file);
  const shown = nodes.filter((node) => node.visible);

  // Textures decode on other threads while the geometry's library loads and runs.
  const [materials, { accessors, place, primitives }] = await Promise.all([
    readUsedMaterials(file, shown, context),
    import('./accessors.ts').then(async ({ Accessors }) => {
      const accessors = await Accessors.decode(file);
      const place = createPlacer(file, accessors);
      return { accessors, place, primitives: place(nodes) };
    }),
  ]);
  const materialOf = createMaterialChooser(materials);
  return {
    instances: primitives.map(materialOf),
    clips: readClips(file, nodes, accessors, (posed) => place(posed).map(materialOf), context),
    lights: shown.flatMap((node) => lightAt(node, file) ?? []),
    cameras: nodes.flatMap((node) => cameraAt(node, file) ?? []),
    up: 'y',
    outline: {
      names: namesIn(file),
      isRigged: Boolean(file.json.skins?.length),
    },
  };
}

/** Bones are left out, or every character would be found by "hand" and "head". */
function namesIn({ json }: GltfFile): string[] {
  const joints = new Set(json.skins?.flatMap((skin) => skin.joints));
  const named = [...(json.nodes ?? []).filter((_, index) => !joints.has(index)), ...(json.meshes ?? [])];
  return named.map(({ name }) => String(name ?? ''));
}

/** Only for those that would change the picture: the rest is metadata. */
function warnOfUnreadExtensions({ json, path }: GltfFile, context: LoadContext): void {
  const visible = (json.extensionsUsed ?? []).filter((name) => /_(materials|texture|lights|gaussian)_/.test(name));
  for (const name of [...(json.extensionsRequired ?? []), ...visible]) {
    if (!READ_EXTENSIONS.some((pattern) => pattern.test(name))) context.warn(text.models.notDrawn(path, name));
  }
}

async function readUsedMaterials(
  file: GltfFile,
  nodes: PlacedNode[],
  context: LoadContext,
): Promise<Map<number, Material>> {
  const { json, path } = file;
  const texture = createTextureLoader(file, context);
  const meshes = [...new Set(nodes.flatMap(({ node }) => node.mesh ?? []))].map((mesh) =>
    member(json.meshes, mesh, 'meshes', path),
  );
  const used = new Set(meshes.flatMap((mesh) => mesh.primitives.flatMap((primitive) => primitive.material ?? [])));
  const loading = [...used].map(async (index): Promise<[number, Material]> => {
    const source = json.materials?.[index];
    if (!source) context.warn(text.models.missingMaterial(path, `materials[${index}]`));
    if (
      extensionOf<{ clearcoatNormalTexture?: object }>(source ?? {}, 'KHR_materials_clearcoat')?.clearcoatNormalTexture
    ) {
      context.warn(text.models.notDrawn(path, 'clearcoatNormalTexture'));
    }
    return [index, source ? await readMaterial(source, texture) : createMaterial()];
  });
  return new Map(await Promise.all(loading));
}

/** glTF's own default material is a rough white metal, which flatters nothing, so ours is used instead. */
function createMaterialChooser(materials: Map<number, Material>): (placed: PlacedPrimitive) => Instance {
  const painted = memoize(withVertexColors);
  return ({ primitive, ...placed }) => {
    const [own, { colors }] = [materials.get(primitive.material ?? -1), placed.geometry];
    const material = own && colors ? painted(own) : materialFor(own, colors);
    // glTF asks for flat shading where a mesh has no normals.
    return 'NORMAL' in primitive.attributes ? { ...placed, material } : { ...placed, material, smoothShading: false };
  };
}

function lightAt({ node, worldFromNode }: PlacedNode, { json }: GltfFile): Light | undefined {
  const index = extensionOf<{ light: number }>(node, LIGHTS)?.light;
  const light = extensionOf<{ lights?: PunctualLight[] }>(json, LIGHTS)?.lights?.[index ?? -1];
  if (!light) return undefined;
  const { type, name = '', color = [1, 1, 1], intensity = 1, range, spot } = light;
  const common = { name, color, intensity, range, worldFromLight: worldFromNode };
  if (type === 'directional' || type === 'point') return physicalLight({ ...common, type });
  return physicalLight({
    ...common,
    type: 'spot',
    innerAngle: spot?.innerConeAngle ?? 0,
    outerAngle: spot?.outerConeAngle ?? Math.PI / 4,
  });
}

function cameraAt({ node, worldFromNode }: PlacedNode, { json }: GltfFile): Camera | undefined {
  const camera: Partial<GLTF.ICamera> = json.cameras?.[node.camera ?? -1] ?? {};
  const { perspective, orthographic } = camera;
  const { znear, zfar } = perspective ?? orthographic ?? {};
  const common = { name: camera.name ?? node.name ?? '', worldFromCamera: worldFromNode, ...clipping(znear, zfar) };
  if (perspective) return { ...common, lens: perspectiveLens(perspective.yfov, perspective.aspectRatio) };
  return (
    orthographic && { ...common, lens: orthographicLens(2 * orthographic.ymag, orthographic.xmag / orthographic.ymag) }
  );
}
