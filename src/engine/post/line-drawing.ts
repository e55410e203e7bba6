// The modes wire and hidden line, which need no renderer.

import { evaluateGraph } from '../backend/shading/evaluate-graph.ts';
import { memoizeWeakly } from '../base/memoize.ts';
import type { Film, FilmView } from '../image/film.ts';
import { invert, multiply } from '../math/matrix.ts';
import { randomAt } from '../math/random.ts';
import type { Vec3 } from '../math/vector.ts';
import { column } from '../math/vector.ts';
import { DEFAULT_SHADER_LINES, type LineDrawing, type ShaderLines } from '../scene/effects.ts';
import { constantOf } from '../scene/graph-algebra.ts';
import type { Material } from '../scene/material.ts';
import type { Instance } from '../scene/scene.ts';
import { DepthBuffer, NO_OWNER } from './depth-buffer.ts';
import { groupInstances } from './instance-groups.ts';
import { chain } from './lines/chain.ts';
import { patchSegments, profileSegments } from './lines/contours.ts';
import { drawStrokes } from './lines/draw-strokes.ts';
import { findBorders, findCreases } from './lines/feature-edges.ts';
import { Ink } from './lines/ink.ts';
import { findIntersections } from './lines/intersections.ts';
import type { Stroke } from './lines/line.ts';
import { drawWires } from './lines/wires.ts';
import { layOnPaper } from './matte.ts';

/** In pixels. */
const RADIUS = { thin: 0.5, thick: 1.1 };
/** Faces and surfaces that meet at fewer degrees than this get no line. */
const SLIGHTEST_ANGLE = 10;
const NEVER_BREAK = 180;

const SAMPLES = 256;

/** The one colour that stands for a shader. For a texture, its mean. */
const shaderColor = memoizeWeakly(({ baseColor }: Material): Vec3 => {
  const scattered = (lanes: number, low: number): Float32Array =>
    new Float32Array(SAMPLES * lanes).map((_, at) => low + (1 - low) * randomAt(at, lanes, 0));
  const [uv, place] = [scattered(2, 0), scattered(3, -1)];
  const attributes = {
    uv0: uv,
    uv1: uv,
    objectPosition: place,
    worldPosition: place,
    objectNormal: place,
    worldNormal: place,
  };
  const values = constantOf(baseColor) ?? evaluateGraph(baseColor, { count: SAMPLES, attributes });
  const mean: [number, number, number] = [0, 0, 0];
  for (let at = 0; at < values.length; at += 4) {
    for (let lane = 0; lane < 3; lane++) mean[lane] += (values[at + lane] * 4) / values.length;
  }
  return mean;
});

const linesOf = ({ material }: Instance, { override, shaders }: LineDrawing): ShaderLines =>
  override ?? shaders?.get(material) ?? DEFAULT_SHADER_LINES;

const lineColorOf = (instance: Instance, drawing: LineDrawing): Vec3 =>
  linesOf(instance, drawing).lineColor ?? shaderColor(instance.material);

/** Paints each object flat, and notes its depth. One without a fill lets the background through, but no line. */
function fill({ width, height, color, passes }: Film, buffer: DepthBuffer, fills: (Vec3 | undefined)[]): void {
  const count = buffer.fineness ** 2;
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      if (passes.depth) passes.depth[pixel] = buffer.depths[buffer.sampleOf(x, y, count >> 1)];
      let hits = 0;
      for (let sample = 0; sample < count; sample++) {
        const owner = buffer.owners?.[buffer.sampleOf(x, y, sample)] ?? NO_OWNER;
        const paint = owner === NO_OWNER ? undefined : fills[owner];
        if (!paint) continue;
        for (let lane = 0; lane < 3; lane++) color[pixel * 4 + lane] += paint[lane] / count;
        hits++;
      }
      color[pixel * 4 + 3] = hits / count;
    }
  }
}

/** For each instance, the lines that are the same from every side. */
const fixedStrokes = memoizeWeakly((instances: readonly Instance[]): Stroke[][] => {
  const weightOf = (angle: number): number => Number(angle >= SLIGHTEST_ANGLE);
  const kinds = [
    findCreases(instances, true, weightOf),
    findBorders(instances, { open: true, betweenShaders: true }),
    // Nobody asked for these, so a scene too heavy for them is still drawn.
    findIntersections(instances, false, weightOf) ?? [],
  ];
  return instances.map((_, index) => kinds.flatMap((lists) => chain(lists[index] ?? [], NEVER_BREAK)));
});

function drawHiddenLine(
  film: Film,
  ink: Ink,
  instances: readonly Instance[],
  drawing: LineDrawing,
  radius: number,
): void {
  const buffer = new DepthBuffer(film, instances, { owners: true });
  const settings = instances.map((instance) => linesOf(instance, drawing));
  fill(
    film,
    buffer,
    settings.map(({ useFillColor, fillColor }) => (useFillColor ? fillColor : undefined)),
  );
  const sheet = { view: film, buffer, ink };
  for (const [index, instance] of instances.entries()) {
    const color = lineColorOf(instance, drawing);
    const patches = patchSegments(instance, [settings[index].uPatchLines, settings[index].vPatchLines]);
    drawStrokes(sheet, chain(patches, NEVER_BREAK), { color, radiusAt: () => radius * 0.7 });
    const profile = chain(profileSegments(instance, film.camera, instance.smoothShading !== false), NEVER_BREAK);
    drawStrokes(sheet, [...fixedStrokes(instances)[index], ...profile], { color, radiusAt: () => radius * 1.3 });
    if (instance.geometry.topology === 'points') drawWires(film, ink, instance, color, radius, buffer);
  }
}

function farthestFirst({ camera }: FilmView, instances: readonly Instance[]): Instance[] {
  const cameraFromWorld = invert(camera.worldFromCamera);
  const placed = instances.map((instance) => ({
    instance,
    z: column(multiply(cameraFromWorld, instance.worldFromObject), 3)[2],
  }));
  return placed.sort((a, b) => a.z - b.z).map(({ instance }) => instance);
}

/** A film of lines alone, with a depth pass. Its colours are exact, so show it without a tone map. */
export function drawLines(view: FilmView, instances: readonly Instance[], drawing: LineDrawing): Film {
  const { width, height, camera, region } = view;
  const depth = new Float32Array(width * height).fill(Number.POSITIVE_INFINITY);
  const film: Film = { width, height, camera, region, color: new Float32Array(depth.length * 4), passes: { depth } };
  const { seen } = groupInstances(instances);
  const radius = drawing.thick ? RADIUS.thick : RADIUS.thin;
  const ink = new Ink(film);
  if (drawing.mode === 'hiddenLine') drawHiddenLine(film, ink, seen, drawing, radius);
  else
    for (const instance of farthestFirst(view, seen))
      drawWires(film, ink, instance, lineColorOf(instance, drawing), radius);
  if (drawing.background) layOnPaper(film.color, drawing.background);
  ink.print();
  return film;
}
