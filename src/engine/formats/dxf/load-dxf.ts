import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';
import { getOrInsert } from '../../base/memoize.ts';
import { boundsOf } from '../../math/bounds.ts';
import { linearFromSrgb } from '../../math/color.ts';
import { multiply, rotation, scaling, transformPoint, translation } from '../../math/matrix.ts';
import { IDENTITY, type Mat4, radians, scale, type Vec3 } from '../../math/vector.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import type { Instance, Scene } from '../../scene/scene.ts';
import { Descent } from '../descent.ts';
import type { LoadContext } from '../load-context.ts';
import { addStrip, linesOf } from '../mesh/curves.ts';
import { buildParts, countUp } from '../mesh/polygon-mesh.ts';
import { recentre } from '../mesh/recentre.ts';
import { gather } from '../mesh/vertex-pool.ts';
import { NumberList } from '../number-list.ts';
import { COLOR, colorOf } from './colors.ts';
import { lineOf } from './lines.ts';
import { worldFromPlane } from './plane.ts';
import { type DxfRecord, readRecords } from './records.ts';
import { facesOf } from './surfaces.ts';

/** What the entities of a block take from the one that inserts it. */
interface Insertion {
  world: Mat4;
  layer: string;
  color: number;
}

const FROZEN = 1;
/** They have shape, and so are missed. Text, hatching and dimensions are not. */
const UNDRAWN = /^(3DSOLID|BODY|REGION|\w*SURFACE)$/;
/** A drawing is flat if it is no higher than this fraction of its size. */
const FLAT = 0.001;
/** For lines of no colour: it shows on a light ground and on a dark one. */
const INK = 0x5a6b85;

/** Surfaces, Z up. A drawing that has none is shown as wires, and stands up like a sheet if it is flat. */
export async function loadDxf(path: string, context: LoadContext): Promise<Scene> {
  const { layers, blocks, entities } = readDrawing(context.files.read(path), path);
  const [faces, lines, descent] = [new Polygons(path), new Polygons(path), new Descent(path)];
  let hasSurfaces = false;

  function draw(entity: DxfRecord, parent: Insertion): void {
    const own = entity.string(8).toUpperCase();
    const layer = own === '' || own === '0' ? parent.layer : own;
    const settings = layers.get(layer);
    const isOff = settings !== undefined && (settings.number(62) < 0 || (settings.number(70) & FROZEN) !== 0);
    // Code 67 marks what is on a sheet of paper, and 60 what is invisible.
    if (isOff || entity.number(67) === 1 || entity.number(60) === 1) return;
    const shade = (record: DxfRecord): number => {
      const color = colorOf(record);
      if (color === COLOR.byBlock) return parent.color;
      return Math.max(COLOR.plain, color === COLOR.byLayer && settings ? colorOf(settings) : color);
    };
    if (entity.type === 'INSERT') insert(entity, { world: parent.world, layer, color: shade(entity) });
    if (UNDRAWN.test(entity.type)) context.warn(text.models.notDrawn(path, entity.type));
    const found = facesOf(entity);
    // Drawings fill their arrowheads with these two.
    hasSurfaces ||= found !== undefined && entity.type !== 'SOLID' && entity.type !== 'TRACE';
    for (const { corners, record } of found ?? []) faces.add(corners, shade(record), parent.world);
    const line = found || hasSurfaces ? undefined : lineOf(entity);
    if (line) lines.add(line, shade(entity), parent.world);
  }

  function insert(entity: DxfRecord, insertion: Insertion): void {
    const name = entity.string(2);
    const block = blocks.get(name.toUpperCase());
    if (!block) return void context.warn(text.models.missingPart(path, name));
    const [columns, rows] = [70, 71].map((code) => Math.max(1, entity.number(code)));
    const placed = [
      insertion.world,
      worldFromPlane(entity),
      translation(entity.point(10)),
      rotation([0, 0, 1], radians(entity.number(50))),
    ].reduce(multiply);
    const sized = multiply(
      scaling([entity.number(41, 1), entity.number(42, 1), entity.number(43, 1)]),
      translation(scale(block.point(10), -1)),
    );
    for (let cell = 0; cell < columns * rows; cell++) {
      const step = translation([
        (cell % columns) * entity.number(44),
        Math.floor(cell / columns) * entity.number(45),
        0,
      ]);
      const world = [placed, step, sized].reduce(multiply);
      descent.into(block, name, () => {
        for (const member of block.members) draw(member, { ...insertion, world });
      });
    }
  }

  for (const entity of entities) draw(entity, { world: IDENTITY, layer: '0', color: COLOR.plain });
  const isFlat = !hasSurfaces && lines.isFlat();
  const instances = hasSurfaces ? faces.asFaces(undefined) : [...faces.asFaces(INK), ...lines.asLines()];
  return {
    instances,
    lights: [],
    cameras: [],
    up: isFlat ? 'y' : 'z',
    outline: { names: [...blocks.values()].map((block) => block.string(2)).filter((name) => !/^[*$_]/.test(name)) },
  };
}

function readDrawing(
  bytes: Buffer,
  path: string,
): Record<'layers' | 'blocks', Map<string, DxfRecord>> & { entities: DxfRecord[] } {
  const [layers, blocks] = [new Map<string, DxfRecord>(), new Map<string, DxfRecord>()];
  const entities: DxfRecord[] = [];
  let list: DxfRecord[] | undefined;
  for (const record of readRecords(bytes, path)) {
    const { type } = record;
    if (type === 'SECTION' || type === 'ENDBLK') list = record.string(2) === 'ENTITIES' ? entities : undefined;
    else if (type === 'LAYER') layers.set(record.string(2).toUpperCase(), record);
    else if (type === 'BLOCK') {
      blocks.set(record.string(2).toUpperCase(), record);
      list = record.members;
    } else (type === 'VERTEX' ? list?.at(-1)?.members : list)?.push(record);
  }
  return { layers, blocks, entities };
}

/** Loose polygons, or lines, in world space, each with a colour. */
class Polygons {
  readonly #points = new NumberList(Float64Array);
  readonly #colors = new NumberList(Int32Array);
  readonly #sizes = new NumberList(Int32Array);

  constructor(private readonly path: string) {}

  /** A triangle is written with its last corner twice. */
  add(corners: readonly Vec3[], color: number, world: Mat4): void {
    const distinct = corners.filter(
      (corner, at) => at < 2 || corner.some((lane, axis) => lane !== corners[at - 1][axis]),
    );
    for (const corner of distinct) this.#points.pushThree(...transformPoint(world, corner));
    this.#sizes.push(distinct.length);
    this.#colors.push(color);
    checkLimit('drawingPoints', this.#points.length / 3, this.path);
  }

  /** Whether they all lie level. */
  isFlat(): boolean {
    const { low, high } = boundsOf(this.#points.view());
    return !(high[2] - low[2] > FLAT * Math.hypot(high[0] - low[0], high[1] - low[1]));
  }

  asFaces(plainColor: number | undefined): Instance[] {
    const { positions, worldFromObject } = recentre(this.#points.view());
    const polygons = { corners: countUp(positions.length / 3), sizes: this.#sizes.view() };
    return buildParts({ positions, ...polygons, groups: this.#colors.view(), layers: {} }, this.path).map(
      ({ group, geometry }) => ({
        name: '',
        geometry,
        worldFromObject,
        material: materialOf(group === COLOR.plain ? plainColor : group),
      }),
    );
  }

  asLines(): Instance[] {
    const { positions, worldFromObject } = recentre(this.#points.view());
    const byColor = new Map<number, Record<'points' | 'segments', NumberList<Int32Array>>>();
    let first = 0;
    for (const [line, size] of this.#sizes.view().entries()) {
      const { points, segments } = getOrInsert(byColor, this.#colors.values[line], () => ({
        points: new NumberList(Int32Array),
        segments: new NumberList(Int32Array),
      }));
      addStrip(
        segments,
        countUp(size).map((at) => points.length + at),
      );
      for (const end = first + size; first < end; first++) points.push(first);
    }
    return [...byColor].map(([color, { points, segments }]) => ({
      name: '',
      geometry: linesOf(gather(positions, 3, points.view()), segments.view()),
      worldFromObject,
      material: materialOf(color === COLOR.plain ? INK : color),
    }));
  }
}

function materialOf(color: number | undefined): Material {
  if (color === undefined) return createMaterial();
  const [red, green, blue] = [16, 8, 0].map((shift) => linearFromSrgb(((color >> shift) & 255) / 255));
  return createMaterial({ baseColor: [red, green, blue] });
}
