import { text } from '../../../../messages/text.ts';
import { checkLimit } from '../../../base/limits.ts';
import { memoize } from '../../../base/memoize.ts';
import { invert, multiply } from '../../../math/matrix.ts';
import type { LoadContext } from '../../load-context.ts';
import { levelsWithin, trianglesAfter } from '../../mesh/subdivide.ts';
import { createLettering } from '../curves/lettering.ts';
import { nurbsSurface } from '../curves/nurbs-surface.ts';
import { readSplines, type Spline } from '../curves/splines.ts';
import { sweep } from '../curves/sweep.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';
import { EMPTY_MESH, type LayerName, type Mesh } from '../mesh/mesh.ts';
import { readMesh } from '../mesh/read-mesh.ts';
import { shapedPositions } from '../mesh/shape-keys.ts';
import { VertexGroups } from '../mesh/vertex-groups.ts';
import type { ModifierContext } from '../modifiers/modifier.ts';
import { applyModifiers, hasDeformingParent, kindOf, renderedModifiers } from '../modifiers/stack.ts';
import { Omissions } from '../omissions.ts';
import type { Transforms } from './transforms.ts';

const TYPES = { mesh: 1, curve: 2, surface: 3, text: 4 };
const UNDRAWN_TYPES: Record<number, string> = {
  5: 'Metaball',
  26: 'Grease Pencil',
  27: 'Hair Curves',
  28: 'Point Cloud',
  29: 'Volume',
  30: 'Grease Pencil',
};
/** Subdivision stops at so many triangles, for one object and for all. Later objects still get a few levels. */
const SUBDIVIDED = { each: 2_000_000, all: 6_000_000, always: 20_000 };

export interface Surface {
  mesh: Mesh;
  /** The points before any modifier, which generated texture coordinates span. */
  restPositions: Float32Array;
}

/** The shapes of objects, with their shape keys and modifiers. */
export class Surfaces {
  /** What each object that has been asked for lacks. */
  readonly omissionsOf = memoize((_object: BlendStruct) => new Omissions());
  readonly #known = memoize((_source: BlendStruct) => new Map<string, Surface>());
  readonly #pending = new Set<BlendStruct>();
  readonly #letter: (curve: BlendStruct) => Spline[];
  #subdivided = 0;

  constructor(
    private readonly libraries: Libraries,
    private readonly transforms: Transforms,
    private readonly context: LoadContext,
    /** Whether subdivision goes as far as the file asks, and not only as far as a preview needs. */
    private readonly isExact: boolean,
  ) {
    this.#letter = createLettering(libraries, context);
  }

  /** With those of `layers` that it has. Objects that change nothing of one mesh get the same surface. */
  of(object: BlendStruct, layers: readonly LayerName[] = []): Surface | undefined {
    const type = object.number('type');
    if (UNDRAWN_TYPES[type]) this.omissionsOf(object).add(UNDRAWN_TYPES[type], object.idName);
    const data = Object.values(TYPES).includes(type) ? this.libraries.at(object, 'data') : undefined;
    // An array's cap may lead back to the array.
    if (!data || this.#pending.has(object)) return undefined;
    const isPlain =
      type === TYPES.mesh &&
      data.address('key') === 0n &&
      renderedModifiers(object).length === 0 &&
      !hasDeformingParent(object);
    const [known, key] = [this.#known(isPlain ? data : object), layers.join('\0')];
    checkLimit('nesting', this.#pending.add(object).size, this.libraries.main.path);
    const surface = known.get(key) ?? this.#evaluate(object, data, layers);
    this.#pending.delete(object);
    known.set(key, surface);
    return surface;
  }

  #evaluate(object: BlendStruct, data: BlendStruct, layers: readonly LayerName[]): Surface {
    const { libraries, transforms } = this;
    const context: ModifierContext = {
      object,
      libraries,
      file: libraries.fileOf(object),
      groups: new VertexGroups(object, data),
      localFrom: (other) =>
        multiply(invert(transforms.of(object).worldFromObject), transforms.of(other).worldFromObject),
      meshOf: (other) => this.of(other, layers)?.mesh ?? EMPTY_MESH,
      affordLevels: (mesh, wanted) => this.#affordLevels(mesh, wanted),
      omit: (feature) => this.omissionsOf(object).add(feature, object.idName),
    };
    const rest = this.#restMesh(data, layers, context);
    const key = libraries.at(data, 'key');
    if (key && data.type !== 'Mesh') context.omit('Shape Keys');
    const positions =
      key && data.type === 'Mesh' ? shapedPositions(rest.positions, key, object, context.groups) : rest.positions;
    return { mesh: applyModifiers({ ...rest, positions }, context), restPositions: rest.positions };
  }

  #restMesh(data: BlendStruct, layers: readonly LayerName[], context: ModifierContext): Mesh {
    const type = context.object.number('type');
    if (type === TYPES.surface) return nurbsSurface(data);
    if (type === TYPES.text && data.address('textoncurve') !== 0n) context.omit('Text on Curve');
    if (type !== TYPES.mesh) return sweep(type === TYPES.text ? this.#letter(data) : readSplines(data), data, context);
    const looseEdges = renderedModifiers(context.object).some((modifier) => kindOf(modifier) === 'Screw');
    return readMesh(data, this.libraries.fileOf(data), { layers, looseEdges });
  }

  #affordLevels(mesh: Mesh, wanted: number): number {
    const room = Math.max(SUBDIVIDED.always, Math.min(SUBDIVIDED.each, SUBDIVIDED.all - this.#subdivided));
    const levels = levelsWithin(mesh, wanted, this.isExact ? Infinity : room);
    if (levels > 0) this.#subdivided += trianglesAfter(mesh, levels);
    if (levels < wanted && mesh.sizes.length > 0)
      this.context.warn(text.blendPreview.fewerLevels(this.libraries.main.path));
    return levels;
  }
}

/** Whether it is of a type that a render shows, even one that we cannot draw. */
export const hasShape = (object: BlendStruct): boolean =>
  Object.values(TYPES).includes(object.number('type')) || object.number('type') in UNDRAWN_TYPES;
