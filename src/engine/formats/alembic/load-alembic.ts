import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { memoize } from '../../base/memoize.ts';
import { multiply, rotation, scaling, translation } from '../../math/matrix.ts';
import { IDENTITY, type Mat4, radians } from '../../math/vector.ts';
import { perspectiveLens } from '../../scene/lens.ts';
import type { Camera, Instance, Scene } from '../../scene/scene.ts';
import { Tally } from '../check-scene.ts';
import { Descent } from '../descent.ts';
import type { LoadContext } from '../load-context.ts';
import { materialFor } from '../mesh/vertex-colors.ts';
import { AbcArchive, type AbcObject, type AbcProperty, type Properties } from './archive.ts';
import { OgawaFile } from './ogawa.ts';
import { readShape, SHAPE_SCHEMAS, type Shape } from './shapes.ts';

interface Node {
  name: string;
  /** Its parent's index. Parents come first. */
  parent?: number;
  visible?: AbcProperty;
  transform?: Properties;
  shape?: Shape;
  camera?: AbcProperty;
}

/** By the upper four bits of an operation: how many numbers it takes, and what it makes of them. */
const OPERATIONS: readonly [count: number, (values: number[]) => Mat4][] = [
  [3, ([x, y, z]) => scaling([x, y, z])],
  [3, ([x, y, z]) => translation([x, y, z])],
  [4, ([x, y, z, angle]) => (x || y || z ? rotation([x, y, z], radians(angle)) : IDENTITY)],
  [16, (values) => values],
  [1, ([angle]) => rotation([1, 0, 0], radians(angle))],
  [1, ([angle]) => rotation([0, 1, 0], radians(angle))],
  [1, ([angle]) => rotation([0, 0, 1], radians(angle))],
];
const MILLIMETRES_PER_CENTIMETRE = 10;
/** So many moments are looked at to find the fullest. */
const MOMENTS = 8;

/** Alembic has no materials and no up axis; every exporter writes Y up. */
export async function loadAlembic(path: string, context: LoadContext): Promise<Scene> {
  using file = new OgawaFile(path, context.files.location(path), context.files.size(path));
  const nodes = readNodes(new AbcArchive(file), context);
  const shapes = nodes.flatMap(({ shape }) => shape?.properties ?? []);
  const moving = nodes.filter(leadsToShape(nodes)).flatMap((node) => [node.visible, node.transform?.get('.vals')]);
  const spans = [...shapes, ...moving].flatMap((property) => property?.span ?? []);
  const start = spans.reduce((least, span) => Math.min(least, span.start), spans[0]?.start ?? 0);
  const seconds = spans.reduce((most, span) => Math.max(most, span.end - start), 0);

  // Cloth begins flat, and a liquid or a burst of particles as next to nothing.
  const bytesAt = (time: number): number => shapes.reduce((sum, each) => sum + file.lengthOf(each.sampleAt(time)), 0);
  const moments = Array.from(
    { length: seconds > 0 ? MOMENTS + 1 : 1 },
    (_, step) => start + (seconds * step) / MOMENTS,
  );
  const sizes = moments.map(bytesAt);
  const full = moments.filter((_, step) => sizes[step] >= 0.8 * Math.max(...sizes));
  const still = shapes.some(({ span }) => span) ? full[full.length >> 1] : full[0];

  const instancesAt = (time: number): Instance[] => {
    using _open = file;
    return place(nodes, start + time, path).instances;
  };
  const clips = seconds > 0 && Number.isFinite(seconds) ? [{ name: '', seconds, instancesAt }] : [];
  return {
    ...place(nodes, still, path),
    lights: [],
    up: 'y',
    clips,
    outline: { names: nodes.map(({ name }) => name) },
  };
}

function readNodes({ top, file: { path } }: AbcArchive, context: LoadContext): Node[] {
  const childrenOf = memoize((object: AbcObject) => object.children());
  const contentOf = memoize((object: AbcObject) => readContent(object, path, context));
  const nodes: Node[] = [];
  const descent = new Descent(path);

  function sourceOf(object: AbcObject): AbcObject {
    if (object.metadata.get('isInstance') !== '1') return object;
    const way = object.properties().get('.instanceSource')?.text() ?? '';
    let source: AbcObject | undefined = top;
    for (const step of way.split('/').filter(Boolean))
      source = source && childrenOf(source).find(({ name }) => name === step);
    if (!source) throw new SqError('bad-file', text.models.missingMember(path, way));
    return source;
  }

  function visit(object: AbcObject, parent?: number): void {
    const source = sourceOf(object);
    const index = nodes.push({ name: object.name, parent, ...contentOf(source) }) - 1;
    descent.into(source, object.name, () => {
      for (const child of childrenOf(source)) visit(child, index);
    });
  }
  for (const child of childrenOf(top)) visit(child);
  return nodes;
}

function readContent(object: AbcObject, path: string, context: LoadContext): Omit<Node, 'name'> {
  const [, schema] = /^AbcGeom_([a-z]+)_/i.exec(object.metadata.get('schema') ?? '') ?? [];
  const properties = object.properties();
  const visible = properties.get('visible');
  const geometry = properties.get('.geom')?.members();
  if (schema === 'Xform') return { visible, transform: properties.get('.xform')?.members() };
  if (schema === 'Camera') return { visible, camera: geometry?.get('.core') };
  if (geometry && SHAPE_SCHEMAS.includes(schema)) {
    return { visible, shape: readShape(schema, geometry, path) };
  }
  if (schema === 'NuPatch') context.warn(text.models.notDrawn(path, schema));
  return { visible };
}

/** A camera that flies around a still model makes no clip. */
function leadsToShape(nodes: readonly Node[]): (node: Node) => boolean {
  const leading = new Set<Node>();
  for (const node of nodes.toReversed()) {
    if (node.shape) leading.add(node);
    if (leading.has(node) && node.parent !== undefined) leading.add(nodes[node.parent]);
  }
  return (node) => leading.has(node);
}

function place(nodes: readonly Node[], time: number, path: string): Pick<Scene, 'instances' | 'cameras'> {
  const [instances, cameras]: [Instance[], Camera[]] = [[], []];
  const states: { world: Mat4; isShown: boolean }[] = [];
  const tally = new Tally(path);
  for (const { name, parent, visible, transform, shape, camera } of nodes) {
    const above = parent === undefined ? { world: IDENTITY, isShown: true } : states[parent];
    const inherits = transform?.get('.inherits')?.numbersAt(time)[0] !== 0;
    const world = transform ? multiply(inherits ? above.world : IDENTITY, matrixAt(transform, time)) : above.world;
    const isShown = above.isShown && visible?.numbersAt(time)[0] !== 0;
    states.push({ world, isShown });
    const geometry = isShown ? shape?.geometryAt(time) : undefined;
    if (geometry) {
      tally.add(geometry);
      instances.push({ name, geometry, material: materialFor(undefined, geometry.colors), worldFromObject: world });
    }
    // People name a camera's transform, and programs its shape.
    if (camera) cameras.push(cameraOf(parent === undefined ? name : nodes[parent].name, world, camera.numbersAt(time)));
  }
  return { instances, cameras };
}

function matrixAt(transform: Properties, time: number): Mat4 {
  const values = Array.from(transform.get('.vals')?.numbersAt(time) ?? []);
  return Array.from(transform.get('.ops')?.numbersAt(time) ?? []).reduce((matrix: Mat4, code) => {
    const [count, make] = OPERATIONS[code >> 4];
    return multiply(matrix, make(values.splice(0, count)));
  }, IDENTITY);
}

function cameraOf(name: string, worldFromCamera: Mat4, core: ArrayLike<number>): Camera {
  const [focalLength, filmWidth, , filmHeight] = Array.from(core);
  const verticalFov = 2 * Math.atan((filmHeight * MILLIMETRES_PER_CENTIMETRE) / 2 / focalLength);
  return { name, worldFromCamera, lens: perspectiveLens(verticalFov, filmWidth / filmHeight) };
}
