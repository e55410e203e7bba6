import { lookAt, multiply, rotation } from '../../math/matrix.ts';
import { column, type Mat4, radians, type Vec3 } from '../../math/vector.ts';
import { perspectiveLens } from '../../scene/lens.ts';
import { type Light, physicalLight } from '../../scene/light.ts';
import type { Camera } from '../../scene/scene.ts';
import { type FbxObject, inputsOf } from './document.ts';
import type { PlacedModel } from './models.ts';

const MILLIMETRES_PER_INCH = 25.4;
const ORTHOGRAPHIC = 1;
const [DIRECTIONAL, SPOT] = [1, 2];

/** An FBX camera looks along +X and a light shines along -Y. Ours both use -Z. */
const MODEL_FROM_CAMERA = rotation([0, 1, 0], -Math.PI / 2);
const MODEL_FROM_LIGHT = rotation([1, 0, 0], -Math.PI / 2);

export function cameraAt(placed: PlacedModel, worlds: ReadonlyMap<FbxObject, Mat4>, up: Vec3): Camera | undefined {
  const properties = inputsOf(placed.model, 'NodeAttribute', 'Camera')[0]?.properties;
  if (!properties || properties.number('CameraProjectionType') === ORTHOGRAPHIC) return undefined;
  const [film, focalLength] = [properties.number('FilmHeight'), properties.number('FocalLength')];
  const verticalFov =
    film && focalLength
      ? 2 * Math.atan((film * MILLIMETRES_PER_INCH) / 2 / focalLength)
      : radians(properties.number('FieldOfView') ?? 40);
  const aspect = film ? (properties.number('FilmWidth') ?? film) / film : 1;
  const worldFromCamera = aimed(placed, worlds, up) ?? multiply(placed.worldFromModel, MODEL_FROM_CAMERA);
  return { name: placed.model.name, worldFromCamera, lens: perspectiveLens(verticalFov, aspect) };
}

/** An area light is shown as a point. */
export function lightAt(placed: PlacedModel, worlds: ReadonlyMap<FbxObject, Mat4>, up: Vec3): Light | undefined {
  const properties = inputsOf(placed.model, 'NodeAttribute', 'Light')[0]?.properties;
  if (!properties || !placed.visible || properties.number('CastLight') === 0) return undefined;
  const common = {
    name: placed.model.name,
    color: properties.vector('Color') ?? [1, 1, 1],
    intensity: (properties.number('Intensity') ?? 100) / 100,
    worldFromLight: aimed(placed, worlds, up) ?? multiply(placed.worldFromModel, MODEL_FROM_LIGHT),
  };
  const type = properties.number('LightType');
  if (type !== SPOT) return physicalLight({ ...common, type: type === DIRECTIONAL ? 'directional' : 'point' });
  // The file's angles span the whole cone.
  const [innerAngle, outerAngle] = [properties.number('InnerAngle') ?? 0, properties.number('OuterAngle') ?? 45].map(
    (angle) => radians(angle) / 2,
  );
  return physicalLight({ ...common, type: 'spot', innerAngle, outerAngle });
}

function aimed(
  { model, worldFromModel }: PlacedModel,
  worlds: ReadonlyMap<FbxObject, Mat4>,
  up: Vec3,
): Mat4 | undefined {
  const link = model.inputs.find(({ property }) => property === 'LookAtProperty');
  const target = link && worlds.get(link.object);
  return target && lookAt(column(worldFromModel, 3), column(target, 3), up);
}
