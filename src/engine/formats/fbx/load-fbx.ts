import { text } from '../../../messages/text.ts';
import type { Material } from '../../scene/material.ts';
import type { Instance, Scene, UpAxis } from '../../scene/scene.ts';
import { IDENTITY, type Mat4, type Vec3 } from '../../scene/vector.ts';
import { Tally } from '../check-scene.ts';
import type { LoadContext } from '../load-context.ts';
import { multiply } from '../matrix.ts';
import { memoize } from '../memoize.ts';
import { materialFor } from '../vertex-colors.ts';
import { cameraAt, lightAt } from './cameras-and-lights.ts';
import { type FbxDocument, type FbxObject, inputsOf, readDocument } from './document.ts';
import { readMaterial } from './materials.ts';
import { readMesh, skinParts } from './meshes.ts';
import { modelFromGeometry, type PlacedModel, placeModels } from './models.ts';
import { FbxTextures } from './textures.ts';

export async function loadFbx(path: string, context: LoadContext): Promise<Scene> {
  const document = readDocument(context.files.read(path), path);
  const models = placeModels(document);
  const worlds = new Map(models.map(({ model, worldFromModel }) => [model, worldFromModel]));
  const axis = document.settings.number('UpAxis') ?? 1;
  const sign = Math.sign(document.settings.number('UpAxisSign') || 1);
  const up: Vec3 = [axis === 0 ? sign : 0, axis === 1 ? sign : 0, axis === 2 ? sign : 0];
  return {
    instances: await placeMeshes(
      document,
      models.filter((model) => model.visible),
      worlds,
      context,
    ),
    lights: models.flatMap((model) => lightAt(model, worlds, up) ?? []),
    cameras: models.flatMap((model) => cameraAt(model, worlds, up) ?? []),
    up: `${sign < 0 ? '-' : ''}${'xyz'[axis] ?? 'y'}` as UpAxis,
  };
}

async function placeMeshes(
  document: FbxDocument,
  models: PlacedModel[],
  worlds: ReadonlyMap<FbxObject, Mat4>,
  context: LoadContext,
): Promise<Instance[]> {
  const { path } = document;
  const materialOf = createMaterialCache(document, context);
  const meshOf = memoize((source: FbxObject) => readMesh(source, path));
  const tally = new Tally(path);
  const pending: (Omit<Instance, 'material'> & { material?: Promise<Material> })[] = [];

  for (const { model, worldFromModel } of models) {
    const [source] = inputsOf(model, 'Geometry');
    if (source && source.subtype !== 'Mesh') context.warn(text.models.notDrawn(path, source.subtype));
    if (source?.subtype !== 'Mesh') continue;
    const mesh = meshOf(source);
    for (const { geometry } of mesh.parts) tally.add(geometry);

    const modelFromParts = multiply(modelFromGeometry(model), mesh.geometryFromParts);
    const skinned = skinParts(source, mesh, { worldFromModel, modelFromParts }, worlds);
    const worldFromObject = skinned ? IDENTITY : multiply(worldFromModel, modelFromParts);
    const slots = inputsOf(model, 'Material');
    for (const { group, geometry } of skinned ?? mesh.parts) {
      const slot = slots[group] ?? slots[0];
      pending.push({
        name: model.name,
        geometry,
        worldFromObject,
        material: slot && materialOf(slot, mesh.secondUvSet),
      });
    }
  }

  const dressing = pending.map(async (instance) => {
    return { ...instance, material: materialFor(await instance.material, instance.geometry.colors) };
  });
  return Promise.all(dressing);
}

/** A texture names its UV set, and which set has that name depends on the mesh. */
function createMaterialCache(
  document: FbxDocument,
  context: LoadContext,
): (source: FbxObject, secondUvSet?: string) => Promise<Material> {
  const textures = new FbxTextures(document, context);
  const fromBlender = document.creator.includes('Blender');
  const variantsOf = memoize((source: FbxObject) =>
    memoize((secondUvSet: string | undefined) =>
      readMaterial(source, fromBlender, (texture, role) => textures.load(texture, role, secondUvSet)),
    ),
  );
  return (source, secondUvSet) => variantsOf(source)(secondUvSet);
}
