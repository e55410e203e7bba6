// A material's displacement, on a mesh that is made fine enough for the picture.

import { drawableInstances } from '../../scene/drawable.ts';
import type { Geometry, Instance } from '../../scene/scene.ts';
import { shapeOf, sizeOf } from '../../scene/shape.ts';
import { displace, type Restraint } from './displace.ts';
import { tessellate } from './tessellate.ts';

/** In sizes of the mesh. Downloaded materials often have a scale of 1, whatever they are put on. */
const MOST_HEIGHT = 0.018;
/** In pixels. With a normal map, the mesh need give only the outline and the shadows. */
const EDGE = { shaded: 2.5, outlined: 6 };

/** `pixels` is how large the mesh is in the picture. */
export function withRelief(
  instance: Instance,
  { pixels, mostTriangles, fade }: { pixels: number; mostTriangles: number } & Pick<Restraint, 'fade'>,
): Geometry {
  const { displacement, normal } = instance.material;
  const [drawable] = drawableInstances([instance]);
  if (displacement === undefined || !drawable?.geometry.indices) return instance.geometry;
  const shape = shapeOf(instance.geometry);
  const edge = (pixels * Math.sqrt((2 * shape.area) / shape.count)) / sizeOf(shape);
  const wanted = Math.round(Math.log2(edge / EDGE[normal ? 'outlined' : 'shaded']));
  const levels = Math.max(0, Math.min(wanted, Math.floor(Math.log2(mostTriangles / shape.count) / 2))) || 0;
  const geometry = tessellate(drawable.geometry, levels);
  const moved = displace({ ...instance, geometry }, displacement, { most: MOST_HEIGHT * sizeOf(shape), fade });
  // A normal map was made from the same heights, and holds their slopes already.
  return normal ? { ...geometry, positions: moved.positions } : moved;
}
