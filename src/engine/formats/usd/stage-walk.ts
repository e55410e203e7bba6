import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';
import { multiply } from '../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';
import type { Light } from '../../scene/light.ts';
import type { Camera, Geometry } from '../../scene/scene.ts';
import type { LoadContext } from '../load-context.ts';
import { readCamera, readLight } from './cameras-and-lights.ts';
import type { Prim } from './composition/prim.ts';
import { isCurves } from './geometry/curves.ts';
import { Geometries } from './geometry/geometries.ts';
import { implicitShape } from './geometry/implicit-shapes.ts';
import { surfacePrimvars } from './geometry/primvar.ts';
import { isNumbers, stringsOf } from './layer.ts';
import { omissionsOf } from './omissions.ts';
import { type Binding, bindingsAbove, bindingsOn, boundMaterials } from './shading/bindings.ts';
import { type Look, Materials } from './shading/materials.ts';
import { composeAt, placePrim } from './transform.ts';
import { checkUsdLimit } from './usd-limits.ts';

export interface Piece {
  name: string;
  geometry: Geometry;
  look: Look;
  worldFromObject: Mat4;
  purpose: string;
}

interface StageContents {
  pieces: Piece[];
  lights: Light[];
  cameras: Camera[];
}

/** What a prim takes from its ancestors. */
interface Surroundings {
  world: Mat4;
  bindings: readonly Binding[];
  purpose: string;
  /** The point instancers that this prim is a prototype of. */
  instancers: readonly string[];
}

/** Prims that hold nothing to draw, nor do their children. */
const NOT_GEOMETRY = new Set(['Material', 'Shader', 'NodeGraph', 'GeomSubset', 'SkelAnimation', 'BlendShape']);
const NOT_DRAWN = /^(NurbsPatch|TetMesh|Volume|ParticleField\w*)$/;

/** So many are searched for cameras. */
const MOST_HIDDEN_PRIMS = 10_000;

const nothingFound = (): StageContents => ({ pieces: [], lights: [], cameras: [] });

/** Collects all that is visible on a stage. A prim that cannot be read is left out, with a warning. */
export class StageWalk {
  readonly #materials: Materials;
  readonly #geometries: Geometries;
  #visited = 0;
  #searched = 0;
  /** Of every prim that was met. */
  readonly typeNames = new Set<string>();

  constructor(
    private readonly path: string,
    private readonly context: LoadContext,
  ) {
    this.#materials = new Materials(context);
    this.#geometries = new Geometries(context.warn);
  }

  collect(root: Prim): StageContents {
    const found = nothingFound();
    this.#visitChildren(root, { world: IDENTITY, bindings: [], purpose: 'default', instancers: [] }, found);
    return found;
  }

  #visitChildren(prim: Prim, around: Surroundings, found: StageContents): void {
    for (const child of prim.children()) {
      checkUsdLimit('prims', ++this.#visited);
      this.typeNames.add(child.typeName);
      const { isShown } = child;
      if (isShown)
        for (const feature of omissionsOf(child)) this.context.warn(text.models.notDrawn(this.path, feature));
      if (NOT_GEOMETRY.has(child.typeName)) continue;
      if (isShown) this.#visit(child, around, found);
      else this.#findCameras(child, around.world, found);
    }
  }

  /** To hide a camera hides only its icon. */
  #findCameras(prim: Prim, worldFromParent: Mat4, found: StageContents): void {
    if (!prim.isDefined || prim.metadata('instanceable') || ++this.#searched > MOST_HIDDEN_PRIMS) return;
    const world = placePrim(prim, worldFromParent);
    if (prim.typeName === 'Camera') found.cameras.push(readCamera(prim, world));
    for (const child of prim.children()) this.#findCameras(child, world, found);
  }

  #visit(prim: Prim, outer: Surroundings, found: StageContents): void {
    const around: Surroundings = {
      world: placePrim(prim, outer.world),
      bindings: bindingsOn(prim, outer.bindings),
      purpose: prim.token('purpose') ?? outer.purpose,
      instancers: outer.instancers,
    };
    if (prim.metadata('clips')) this.context.warn(text.models.notDrawn(this.path, 'clips'));
    try {
      if (around.purpose !== 'guide' || prim.typeName === 'Camera') this.#draw(prim, around, found);
    } catch (error) {
      if (!(error instanceof SqError) || error.code === 'limit') throw error;
      this.context.warn(text.usd.leftOut(prim.path, error.message));
    }
    // The children of a point instancer are its prototypes.
    if (prim.typeName !== 'PointInstancer') this.#visitChildren(prim, around, found);
  }

  #draw(prim: Prim, around: Surroundings, found: StageContents): void {
    const { typeName } = prim;
    if (typeName === 'Mesh') this.#drawMesh(prim, around, found);
    else if (typeName === 'PointInstancer') this.#drawInstances(prim, around, found);
    else if (typeName === 'Camera') found.cameras.push(readCamera(prim, around.world));
    else if (typeName.endsWith('Light')) this.#addLight(found, readLight(prim, around.world));
    else if (NOT_DRAWN.test(typeName)) this.context.warn(text.models.notDrawn(this.path, typeName));
    else this.#drawSimple(prim, around, found);
  }

  #drawSimple(prim: Prim, around: Surroundings, found: StageContents): void {
    const shape = implicitShape(prim);
    if (!shape && prim.typeName !== 'Points' && !isCurves(prim)) return;
    const look = this.#materials.lookOf(prim, boundMaterials(prim.path, around.bindings));
    const primvars = surfacePrimvars(prim, look.primvars);
    const geometry = shape
      ? this.#geometries.shape(prim, shape, primvars)
      : this.#geometries[isCurves(prim) ? 'curves' : 'points'](prim, primvars);
    const worldFromObject = shape ? multiply(around.world, shape.primFromShape) : around.world;
    if (geometry) this.#add(found, { name: prim.path, geometry, look, worldFromObject, purpose: around.purpose });
  }

  #drawMesh(mesh: Prim, { world, bindings, purpose }: Surroundings, found: StageContents): void {
    const subsets = [...mesh.children()].filter(isMaterialSubset);
    const parts = [...subsets, mesh].map((part) => {
      const bound = boundMaterials(part.path, part === mesh ? bindings : bindingsOn(part, bindings));
      const look = this.#materials.lookOf(mesh, bound);
      const faces = part === mesh ? undefined : (part.numbers('indices') ?? new Int32Array());
      return { name: part.path, look, faces, primvars: surfacePrimvars(mesh, look.primvars) };
    });
    for (const [index, geometry] of this.#geometries.mesh(mesh, parts).entries()) {
      const { name, look } = parts[index];
      if (geometry) this.#add(found, { name, geometry, look, worldFromObject: world, purpose });
    }
  }

  #drawInstances(instancer: Prim, around: Surroundings, found: StageContents): void {
    if (around.instancers.includes(instancer.path))
      throw new SqError('bad-file', text.usd.cycle(instancer.path, this.path));
    checkLimit('referenceDepth', around.instancers.length, this.path);
    const prototypes = instancer.targets('prototypes').map((path) => this.#prototype(instancer, path, around));
    const [choices, ids, positions, scales] = ['protoIndices', 'ids', 'positions', 'scales'].map((name) =>
      instancer.numbers(name),
    );
    const orientations = instancer.numbers('orientationsf') ?? instancer.numbers('orientations');
    const hidden = new Set([instancer.value('invisibleIds'), instancer.metadata('inactiveIds')].flatMap(idsIn));
    const shown = (index: number): Piece[] =>
      hidden.has(ids?.[index] ?? index) ? [] : (prototypes[choices?.[index] ?? 0] ?? []);
    const count = choices?.length ?? 0;
    let total = found.pieces.length;
    for (let index = 0; index < count; index++) total += shown(index).length;
    checkLimit('instances', total, this.path);
    for (let index = 0; index < count; index++) {
      const world = multiply(around.world, composeAt(index, positions, orientations, scales));
      for (const piece of shown(index))
        found.pieces.push({ ...piece, worldFromObject: multiply(world, piece.worldFromObject) });
    }
  }

  /** A prototype keeps its own transform, but not those of its ancestors. */
  #prototype(instancer: Prim, path: string, { purpose, instancers }: Surroundings): Piece[] {
    checkUsdLimit('prims', ++this.#visited);
    const prototype = instancer.find(path);
    const found = nothingFound();
    if (!prototype) this.context.warn(text.usd.missingPrim(path, this.path));
    else if (prototype.token('visibility') !== 'invisible')
      this.#visit(
        prototype,
        { world: IDENTITY, bindings: bindingsAbove(prototype), purpose, instancers: [...instancers, instancer.path] },
        found,
      );
    return found.pieces;
  }

  #addLight(found: StageContents, light: Light | undefined): void {
    if (light) found.lights.push(light);
  }

  #add(found: StageContents, piece: Piece): void {
    checkLimit('instances', found.pieces.push(piece), this.path);
  }
}

function isMaterialSubset(prim: Prim): boolean {
  const isFaces = prim.typeName === 'GeomSubset' && (prim.token('elementType') ?? 'face') === 'face';
  return isFaces && (prim.token('familyName') === 'materialBind' || prim.propertyNames('material:binding').length > 0);
}

function idsIn(value: ReturnType<Prim['value']>): number[] {
  return isNumbers(value) ? [...value] : stringsOf(value).map(Number);
}
