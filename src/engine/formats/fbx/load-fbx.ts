import { text } from '../../../messages/text.ts';
import { memoize } from '../../base/memoize.ts';
import { multiply } from '../../math/matrix.ts';
import { IDENTITY, type Mat4, type Vec3 } from '../../math/vector.ts';
import type { Material } from '../../scene/material.ts';
import type { Instance, Scene, UpAxis } from '../../scene/scene.ts';
import { Tally } from '../check-scene.ts';
import type { LoadContext } from '../load-context.ts';
import { countUp } from '../mesh/polygon-mesh.ts';
import { materialFor } from '../mesh/vertex-colors.ts';
import { cameraAt, lightAt } from './cameras-and-lights.ts';
import { type Pose, readClips } from './clips.ts';
import { createMorpher, createSkinner } from './deformers.ts';
import { type FbxDocument, type FbxObject, inputsOf, readDocument } from './document.ts';
import { isCurve, readCurve } from './lines.ts';
import { readMaterial } from './materials.ts';
import { readMesh } from './meshes.ts';
import { modelFromGeometry, type PlacedModel, placeModels } from './models.ts';
import { FbxTextures } from './textures.ts';

const worldsOf = (models: readonly PlacedModel[]): Map<FbxObject, Mat4> =>
  new Map(models.map(({ model, worldFromModel }) => [model, worldFromModel]));

export async function loadFbx(path: string, context: LoadContext): Promise<Scene> {
  const document = readDocument(context.files.read(path), path);
  const models = placeModels(document);
  const worlds = worldsOf(models);
  const place = await createPlacer(document, models, context);
  const axis = document.settings.number('UpAxis') ?? 1;
  const sign = Math.sign(document.settings.number('UpAxisSign') || 1);
  const up: Vec3 = [axis === 0 ? sign : 0, axis === 1 ? sign : 0, axis === 2 ? sign : 0];
  return {
    instances: place(models),
    clips: readClips(document, models, (pose) => place(placeModels(document, pose), pose), context),
    lights: models.flatMap((model) => lightAt(model, worlds, up) ?? []),
    cameras: models.flatMap((model) => cameraAt(model, worlds, up) ?? []),
    up: `${sign < 0 ? '-' : ''}${'xyz'[axis] ?? 'y'}` as UpAxis,
    outline: {
      names: models.flatMap(({ model }) => (model.subtype === 'Null' ? model.name : [])),
      isRigged: document.objects.some(({ subtype }) => subtype === 'Skin'),
    },
  };
}

/** Reads the visible meshes and their materials once. The result puts them where the models of any pose are. */
async function createPlacer(
  document: FbxDocument,
  models: PlacedModel[],
  context: LoadContext,
): Promise<(models: PlacedModel[], pose?: Pose) => Instance[]> {
  const { path } = document;
  const materialOf = createMaterialCache(document, context);
  const meshOf = memoize((source: FbxObject) => {
    const mesh = (isCurve(source) ? readCurve : readMesh)(source, path);
    // The points of a cage are posed as one more part, after the others.
    const points = mesh.cage && { topology: 'points' as const, positions: mesh.cage.points };
    const parts = [
      ...mesh.parts,
      ...(points ? [{ group: 0, geometry: points, sources: countUp(mesh.positionCount) }] : []),
    ];
    const posable = { ...mesh, parts };
    return { ...mesh, morphed: createMorpher(source, posable), skinned: createSkinner(source, posable) };
  });
  const isRig = document.objects.some(({ subtype }) => subtype === 'Skin');
  const tally = new Tally(path);
  const pending = models.flatMap(({ model, visible }, index) => {
    const [source] = visible ? inputsOf(model, 'Geometry') : [];
    // The curves of a rig are the handles that animators hold it by.
    if (!source || (isRig && isCurve(source))) return [];
    if (source.subtype !== 'Mesh' && !isCurve(source)) {
      context.warn(text.models.notDrawn(path, source.subtype));
      return [];
    }
    const mesh = meshOf(source);
    for (const { geometry } of mesh.parts) tally.add(geometry);
    const slots = inputsOf(model, 'Material');
    const materials = mesh.parts.map(async ({ group, geometry }) => {
      const slot = slots[group] ?? slots[0];
      return materialFor(await (slot && materialOf(slot, mesh.secondUvSet)), geometry.colors);
    });
    return Promise.all(materials).then((dress) => ({ index, mesh, dress }));
  });
  const drawn = await Promise.all(pending);

  return (placed, pose) => {
    const worlds = worldsOf(placed);
    return drawn.flatMap(({ index, mesh, dress }) => {
      const { model, worldFromModel } = placed[index];
      const modelFromParts = multiply(modelFromGeometry(model), mesh.geometryFromParts);
      const morphed = mesh.morphed(pose);
      const skinned = mesh.skinned?.(morphed, { worldFromModel, modelFromParts, worlds });
      const worldFromObject = skinned ? IDENTITY : multiply(worldFromModel, modelFromParts);
      const posed = skinned ?? morphed;
      return mesh.parts.map(({ group }, part) => {
        const geometry = posed[part];
        if (mesh.cage) geometry.cage = { ...mesh.cage, points: posed[mesh.parts.length].positions, group };
        return { name: model.name, geometry, worldFromObject, material: dress[part] };
      });
    });
  };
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
