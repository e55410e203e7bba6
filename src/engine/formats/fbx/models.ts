// FBX calls every node of its hierarchy a model. This places them.
import { multiply, rotation, scaling, translation } from '../../math/matrix.ts';
import { IDENTITY, type Mat4, radians, scale, type Vec3 } from '../../math/vector.ts';
import { Descent } from '../descent.ts';
import type { Pose } from './clips.ts';
import { type FbxDocument, type FbxObject, type FbxProperties, inputsOf } from './document.ts';

export interface PlacedModel {
  model: FbxObject;
  worldFromModel: Mat4;
  visible: boolean;
}

type Properties = Pick<FbxProperties, 'number' | 'vector'>;

/** What a child inherits. */
interface Frame {
  world: Mat4;
  localScale: Vec3;
  worldScale: Vec3;
}

const ZERO: Vec3 = [0, 0, 0];
const ONE: Vec3 = [1, 1, 1];
const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** The axes in the order they are turned about, by `RotationOrder`: XYZ, XZY, YZX, YXZ, ZXY, ZYX. */
const ROTATION_ORDERS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 2, 0],
  [1, 0, 2],
  [2, 0, 1],
  [2, 1, 0],
];
/** `InheritType`: the parent's scale acts along the child's own axes, as a plain matrix, or not at all (Maya's joints). */
const [SCALE_ALONG_CHILD, SCALE_PLAINLY, SCALE_IGNORED] = [0, 1, 2];
/** Unreal's names for collision shapes, which are never meant to be seen. */
const COLLISION_SHAPE = /^(UCX|UBX|UCP|USP)_/;

/** Every model, where the file's own transforms, or a pose, put it. Of a group of detail levels, only the first is visible. */
export function placeModels({ objects, path }: FbxDocument, pose?: Pose): PlacedModel[] {
  const models = objects.filter((object) => object.node.name === 'Model');
  const children = new Set(models.flatMap((model) => inputsOf(model, 'Model')));
  const placed: PlacedModel[] = [];
  const descent = new Descent(path);

  function visit(model: FbxObject, parent: Frame, parentVisible: boolean): void {
    const frame = frameOf(posed(model.properties, pose?.get(model)), parent);
    const visible = parentVisible && model.properties.number('Visibility') !== 0 && !COLLISION_SHAPE.test(model.name);
    placed.push({ model, worldFromModel: frame.world, visible });
    descent.into(model, model.name, () => {
      for (const [index, child] of inputsOf(model, 'Model').entries()) {
        visit(child, frame, visible && (model.subtype !== 'LodGroup' || index === 0));
      }
    });
  }

  const origin = { world: IDENTITY, localScale: ONE, worldScale: ONE };
  for (const model of models) if (!children.has(model)) visit(model, origin, true);
  // What no root leads to hangs in a cycle, which visiting it reports.
  const reached = new Set(placed.map(({ model }) => model));
  for (const model of models) if (!reached.has(model)) visit(model, origin, true);
  return placed;
}

/** 3ds Max offsets a mesh from its pivot in a way that children do not inherit. */
export function modelFromGeometry({ properties }: FbxObject): Mat4 {
  return chain(
    translation(properties.vector('GeometricTranslation') ?? ZERO),
    euler(properties.vector('GeometricRotation') ?? ZERO),
    scaling(properties.vector('GeometricScaling') ?? ONE),
  );
}

/** The FBX SDK's formula: T Roff Rp Rpre R Rpost⁻¹ Rp⁻¹ Soff Sp S Sp⁻¹. */
function frameOf(properties: Properties, parent: Frame): Frame {
  const vector = (name: string): Vec3 => properties.vector(name) ?? ZERO;
  const move = (name: string): Mat4 => translation(vector(name));
  const moveBack = (name: string): Mat4 => translation(scale(vector(name), -1));
  const localScale = properties.vector('Lcl Scaling') ?? ONE;
  const turn = rotationOf(properties);
  const local = chain(
    ...['Lcl Translation', 'RotationOffset', 'RotationPivot'].map(move),
    turn,
    moveBack('RotationPivot'),
    move('ScalingOffset'),
    move('ScalingPivot'),
    scaling(localScale),
    moveBack('ScalingPivot'),
  );

  const inheritance = properties.number('InheritType') ?? SCALE_PLAINLY;
  const isAlongChild = inheritance === SCALE_ALONG_CHILD;
  const undone = reciprocal(isAlongChild ? parent.worldScale : inheritance === SCALE_IGNORED ? parent.localScale : ONE);
  const ownScale = isAlongChild ? times(parent.worldScale, localScale) : localScale;
  return {
    world: chain(
      parent.world,
      translation([local[12], local[13], local[14]]),
      scaling(undone),
      turn,
      scaling(ownScale),
    ),
    localScale,
    worldScale: times(times(parent.worldScale, undone), ownScale),
  };
}

/** The order and the rotations before and after count only when `RotationActive` is set. */
function rotationOf(properties: Properties): Mat4 {
  const angles = properties.vector('Lcl Rotation') ?? ZERO;
  if (properties.number('RotationActive') === 0) return euler(angles);
  const undoPost = euler(scale(properties.vector('PostRotation') ?? ZERO, -1), [2, 1, 0]);
  return chain(euler(properties.vector('PreRotation') ?? ZERO), euler(angles, rotationOrderOf(properties)), undoPost);
}

/** The axes in the order they are turned about. */
export function rotationOrderOf(properties: Properties): number[] {
  const index = properties.number('RotationActive') === 0 ? 0 : properties.number('RotationOrder');
  return ROTATION_ORDERS[index ?? 0] ?? ROTATION_ORDERS[0];
}

function posed(properties: FbxProperties, values: Partial<Record<string, number[]>> | undefined): Properties {
  if (!values) return properties;
  return {
    number: (name) => properties.number(name),
    vector: (name) => (values[name] as Vec3 | undefined) ?? properties.vector(name),
  };
}

function euler(degrees: Vec3, order = ROTATION_ORDERS[0]): Mat4 {
  return chain(...order.toReversed().map((axis) => rotation(AXES[axis], radians(degrees[axis]))));
}

function chain(...matrices: Mat4[]): Mat4 {
  return matrices.reduce(multiply);
}

function times(a: Vec3, b: Vec3): Vec3 {
  return [a[0] * b[0], a[1] * b[1], a[2] * b[2]];
}

function reciprocal([x, y, z]: Vec3): Vec3 {
  return [1 / (x || 1), 1 / (y || 1), 1 / (z || 1)];
}
