// Loaders give cages, lines and height maps as the file has them. This makes triangles of them, as many as the picture
// can show. Counts and rules therefore speak of the file, whatever the size of its poster.

import { getOrInsert } from '../../base/memoize.ts';
import { scaleOf } from '../../math/matrix.ts';
import { mapInstances } from '../../scene/map-instances.ts';
import type { Material } from '../../scene/material.ts';
import type { Geometry, Instance, Scene, SmoothSurface } from '../../scene/scene.ts';
import { boxAround, type Shape, shapeMover, shapeOf, sizeOf } from '../../scene/shape.ts';
import { withRelief } from './relief.ts';
import { type TubeStyle, tubesOf } from './tubes.ts';

/** Triangles that each kind of refinement may make, counted once for every instance: to a pixel, at least and at most. */
const BUDGET = { perPixel: 6, least: 100_000, most: 6_000_000 };
/** In pixels: the edges of a subdivided surface, and the widths of a line without one and of the thinnest line. */
const PIXELS = { edge: 12, shortestEdge: 1.5, line: 1.6, thinnest: 0.6 };
const MOST_LEVELS = 6;
/** A coarse cage is far from its surface however small it is, so a thing gets this many edges across if they can be seen. */
const EDGES_ACROSS = 20;
/** A thing is refined as if the picture were no more than so many times its size, since the rest may be only setting. */
const NEAREST_VIEW = 6;

const needsRefining = ({ geometry, material }: Instance): boolean =>
  Boolean(geometry.cage ?? geometry.segments) || material.displacement !== undefined;

interface Placed {
  instance: Instance;
  shape: Shape;
  /** To a unit of the world. */
  pixels: number;
}

/** For a picture whose longer side has so many pixels. Clips are refined pose by pose. */
export function refineScene(scene: Scene, pictureSide: number): Scene {
  if (!scene.instances.some(needsRefining)) return scene;
  const shapes = scene.instances.map(({ geometry, worldFromObject }) => shapeMover(worldFromObject)(shapeOf(geometry)));
  const size = sizeOf(boxAround(shapes)) || 1;
  const placed = scene.instances.map((instance, at) => {
    const shape = shapes[at];
    return { instance, shape, pixels: pictureSide / (Math.min(size, NEAREST_VIEW * sizeOf(shape)) || size) };
  });
  const budget = Math.min(BUDGET.most, Math.max(BUDGET.least, BUDGET.perPixel * pictureSide ** 2));
  const levels = chooseLevels(placed, budget);
  const styleOf = tubeStyles(scene.instances, size / pictureSide, budget);

  const made = new WeakMap<Geometry, Geometry>();
  const shaped = (instance: Instance): Geometry =>
    getOrInsert(made, instance.geometry, (geometry) => {
      const { cage, segments } = geometry;
      if (segments) return tubesOf(geometry, styleOf(instance));
      const own = cage && levels.get(cage.surface);
      return (own && cage.surface.partsAt(own, cage.points).get(cage.group)) || geometry;
    });

  // Only what is there at rest is displaced: a mesh that bends would have to be done for every frame.
  const raised = new Map<Geometry, Map<Material, Geometry>>();
  const displaced = placed.filter(({ instance }) => instance.material.displacement !== undefined);
  for (const { instance, shape, pixels } of displaced) {
    const fineness = { pixels: pixels * sizeOf(shape), mostTriangles: budget / displaced.length };
    getOrInsert(
      getOrInsert(raised, instance.geometry, () => new Map()),
      instance.material,
      () => withRelief({ ...instance, geometry: shaped(instance) }, fineness),
    );
  }

  const refine = (instances: Instance[]): Instance[] =>
    instances.map((instance) => {
      if (!needsRefining(instance)) return instance;
      return { ...instance, geometry: raised.get(instance.geometry)?.get(instance.material) ?? shaped(instance) };
    });
  return mapInstances(scene, refine);
}

/** Enough to make edges short in the picture. Over the budget, the finest surfaces give way first. */
function chooseLevels(placed: readonly Placed[], budget: number): Map<SmoothSurface, number> {
  const wanted = new Map<SmoothSurface, { levels: number; triangles: number }>();
  for (const { instance, shape, pixels } of placed) {
    const surface = instance.geometry.cage?.surface;
    if (!surface) continue;
    const edge = pixels * Math.sqrt((2 * shape.area) / shape.count);
    const longest = Math.max(PIXELS.shortestEdge, Math.min(PIXELS.edge, (pixels * sizeOf(shape)) / EDGES_ACROSS));
    const needed = Math.max(surface.levels ? 1 : 0, Math.ceil(Math.log2(edge / longest)) || 0);
    const entry = getOrInsert(wanted, surface, () => ({ levels: 0, triangles: 0 }));
    entry.levels = Math.max(entry.levels, Math.min(needed, surface.levels ?? MOST_LEVELS, MOST_LEVELS));
    // The first level makes six triangles of a triangle, and fewer of each in a larger polygon.
    entry.triangles += 1.5 * shape.count;
  }
  const entries = [...wanted.values()];
  const costWithin = (most: number): number =>
    entries.reduce((sum, { levels, triangles }) => sum + triangles * (4 ** Math.min(levels, most) - 1), 0);
  let most = MOST_LEVELS;
  while (most > 0 && costWithin(most) > budget) most--;
  // What is left of the budget goes to the smallest cages, which are the coarsest.
  let left = budget - costWithin(most);
  for (const entry of entries.sort((a, b) => a.triangles - b.triangles)) {
    if (entry.levels <= most) continue;
    left -= 3 * entry.triangles * 4 ** most;
    entry.levels = left >= 0 ? most + 1 : most;
  }
  return new Map([...wanted].map(([surface, { levels }]) => [surface, levels]));
}

/** `pixel` is in units of the world. */
function tubeStyles(instances: readonly Instance[], pixel: number, budget: number): (instance: Instance) => TubeStyle {
  const segments = instances.reduce((sum, { geometry }) => sum + (geometry.segments?.length ?? 0) / 2, 0);
  const affordable = Math.floor(budget / (2 * segments));
  return ({ geometry, worldFromObject }) => {
    const own = pixel / (Math.max(...scaleOf(worldFromObject)) || 1);
    const widest = geometry.widths?.reduce((most, width) => Math.max(most, width), 0) ?? 0;
    return {
      radius: (PIXELS.line * own) / 2,
      leastRadius: (PIXELS.thinnest * own) / 2,
      sides: Math.max(3, Math.min(affordable, widest > 3 * own ? 12 : 4)),
      thinning: Math.max(1, Math.ceil((6 * segments) / BUDGET.most)),
    };
  };
}
