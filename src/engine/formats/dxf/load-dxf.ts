import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';

import { boundsOf } from '../../math/bounds.ts';
import { linearFromSrgb } from '../../math/color.ts';
import { multiply, rotation, scaling, transformPoint, translation } from '../../math/matrix.ts';
import { vectorAt } from '../../math/packed-vectors.ts';
import { add, cross, IDENTITY, type Mat4, normalize, radians, scale, subtract, type Vec3 } from '../../math/vector.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import type { Instance, Scene } from '../../scene/scene.ts';
import { Descent } from '../descent.ts';
import type { LoadContext } from '../load-context.ts';
import { buildParts, countUp } from '../mesh/polygon-mesh.ts';
import { recentre } from '../mesh/recentre.ts';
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
/** Half the width of a line, as a fraction of the drawing. */
const LINE_RADIUS = 1 / 350;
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
    const line = found || hasSurfaces ? [] : (lineOf(entity) ?? []);
    for (let at = 1; at < line.length; at++) lines.add([line[at - 1], line[at]], shade(entity), parent.world);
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
  const isFlat = !hasSurfaces && addWires(lines, faces);
  const instances = faces.instances(hasSurfaces ? undefined : INK);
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

/** Loose polygons in world space, each with a colour. */
class Polygons {
  readonly points = new NumberList(Float64Array);
  readonly colors = new NumberList(Int32Array);
  readonly #sizes = new NumberList(Int32Array);

  constructor(private readonly path: string) {}

  /** A triangle is written with its last corner twice. */
  add(corners: readonly Vec3[], color: number, world: Mat4): void {
    const distinct = corners.filter(
      (corner, at) => at < 2 || corner.some((lane, axis) => lane !== corners[at - 1][axis]),
    );
    for (const corner of distinct) this.points.pushThree(...transformPoint(world, corner));
    this.#sizes.push(distinct.length);
    this.colors.push(color);
    checkLimit('drawingPoints', this.points.length / 3, this.path);
  }

  instances(plainColor: number | undefined): Instance[] {
    const { positions, worldFromObject } = recentre(this.points.view());
    const mesh = {
      positions,
      corners: countUp(positions.length / 3),
      sizes: this.#sizes.view(),
      groups: this.colors.view(),
      layers: {},
    };
    return buildParts(mesh, this.path).map(({ group, geometry }) => ({
      name: '',
      geometry,
      worldFromObject,
      material: materialOf(group === COLOR.plain ? plainColor : group),
    }));
  }
}

function materialOf(color: number | undefined): Material {
  if (color === undefined) return createMaterial();
  const [red, green, blue] = [16, 8, 0].map((shift) => linearFromSrgb(((color >> shift) & 255) / 255));
  return createMaterial({ baseColor: [red, green, blue] });
}

/** Makes a rod with three sides of each line. Says whether they all lie level. */
function addWires(lines: Polygons, faces: Polygons): boolean {
  const points = lines.points.view();
  const { low, high } = boundsOf(points);
  const radius = LINE_RADIUS * Math.hypot(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
  for (const [line, color] of lines.colors.view().entries()) {
    const [from, to] = [vectorAt(points, 2 * line), vectorAt(points, 2 * line + 1)];
    const along = normalize(subtract(to, from));
    const side = scale(normalize(cross(Math.abs(along[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0], along)), radius);
    const rim = [side, cross(along, side), scale(side, -1)];
    // A little longer, so that corners are closed.
    const [start, end] = [add(from, scale(along, -radius / 2)), add(to, scale(along, radius / 2))];
    for (const [index, offset] of rim.entries()) {
      const next = rim[(index + 1) % rim.length];
      faces.add([add(start, offset), add(start, next), add(end, next), add(end, offset)], color, IDENTITY);
    }
  }
  return !(high[2] - low[2] > radius);
}
