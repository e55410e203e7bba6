import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { checkLimit } from '../../../base/limits.ts';
import { compose, multiply, rotation, scaling, translation } from '../../../math/matrix.ts';
import { add, column, IDENTITY, type Mat4, type Vec3 } from '../../../math/vector.ts';
import { hasBits, vectorIn } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';
import { posedBones } from './pose.ts';

const EULER_ORDERS = ['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx'];
const PARENTS = { object: 0, deforming: 4, bone: 7 };
const CONSTRAINT_OFF = (1 << 2) | (1 << 9);
const CURVE_IS_PATH = 8;

export interface Transform {
  worldFromObject: Mat4;
  /** What else moves the object, which cannot be worked out. */
  lacks?: 'Constraints' | 'Parent: Vertex, Path';
}

/** Where objects stand. */
export class Transforms {
  readonly #known = new Map<BlendStruct, Transform>();
  readonly #pending = new Set<BlendStruct>();

  constructor(private readonly libraries: Libraries) {}

  of(object: BlendStruct): Transform {
    const known = this.#known.get(object);
    if (known) return known;
    const { path } = this.libraries.main;
    if (this.#pending.has(object)) throw new SqError('bad-file', text.models.cycle(path, object.idName));
    checkLimit('nesting', this.#pending.add(object).size, path);
    const transform = this.#place(object);
    this.#pending.delete(object);
    this.#known.set(object, transform);
    return transform;
  }

  /** Files up to 4.1 hold the result of constraints too. It is used only for those, as a library may have moved on. */
  #place(object: BlendStruct): Transform {
    const [parent, type] = [this.libraries.at(object, 'parent'), object.number('partype') & 15];
    const parentData = parent?.struct('data');
    const followsPath =
      type === PARENTS.object && parentData?.type === 'Curve' && hasBits(parentData, 'flag', CURVE_IS_PATH);
    const isPlain = !parent || (Object.values(PARENTS).includes(type) && !followsPath);
    const isConstrained = object
      .list('constraints')
      .some((one) => !hasBits(one, 'flag', CONSTRAINT_OFF) && one.number('enforce') > 0);
    const lacks = isConstrained ? 'Constraints' : isPlain ? undefined : 'Parent: Vertex, Path';
    if (lacks && object.has('obmat')) return { worldFromObject: object.numbers('obmat') };
    if (!parent) return { worldFromObject: ownMatrix(object), lacks };

    const above = this.of(parent);
    const bone = type === PARENTS.bone ? posedBones(parent, this.libraries).get(object.string('parsubstr')) : undefined;
    const tip = bone ? multiply(bone.posed, translation([0, bone.length, 0])) : IDENTITY;
    const chain = [above.worldFromObject, tip, object.numbers('parentinv'), ownMatrix(object)];
    return { worldFromObject: chain.reduce(multiply), lacks: lacks ?? above.lacks };
  }
}

export const eulerMatrix = (angles: Vec3, order = 'xyz'): Mat4 =>
  [...order].reduce((turned, letter) => {
    const axis = 'xyz'.indexOf(letter);
    return multiply(rotation(column(IDENTITY, axis), angles[axis]), turned);
  }, IDENTITY);

/** Each of location, rotation and scale has a second value, its delta, whose field begins with `d`. */
function ownMatrix(object: BlendStruct): Mat4 {
  const mode = object.number('rotmode', 1);
  const turn = (prefix: string): Mat4 => {
    if (mode > 0) return eulerMatrix(vectorIn(object, `${prefix}rot`), EULER_ORDERS[mode - 1]);
    if (mode < 0) return rotation(vectorIn(object, `${prefix}rotAxis`), object.number(`${prefix}rotAngle`));
    const [w, x, y, z] = object.numbers(`${prefix}quat`);
    const length = Math.hypot(w, x, y, z);
    return length > 0 ? compose([0, 0, 0], [x / length, y / length, z / length, w / length], [1, 1, 1]) : IDENTITY;
  };
  const shift = translation(add(vectorIn(object, 'loc'), vectorIn(object, 'dloc')));
  return [
    shift,
    turn('d'),
    turn(''),
    scaling(vectorIn(object, 'size', 1)),
    scaling(vectorIn(object, 'dscale', 1)),
  ].reduce(multiply);
}
