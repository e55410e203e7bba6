// Primvars as the layers that every loader's meshes have.

import { memoize } from '../../../base/memoize.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { normalizeEach } from '../../mesh/deform.ts';
import { countUp, type Faces, LAYER_WIDTHS, type Layer, polygonOfCorners } from '../../mesh/polygon-mesh.ts';
import { gather } from '../../mesh/vertex-pool.ts';
import { type ElementCounts, elementValues, type Primvar, type SurfacePrimvars } from './primvar.ts';

type FloatLayer = Layer & { values: Float32Array };
type LayerMaker = (primvar: Primvar, width: number) => FloatLayer;
type Layers = Partial<Record<'normals' | 'uv0' | 'uv1' | 'colors', FloatLayer>>;

const WHITE: Primvar = { name: '', values: Float32Array.of(1), width: 1, per: 'constant' };

/** The primvars must fit `counts`. */
export function meshLayers(primvars: SurfacePrimvars, mesh: Faces, counts: ElementCounts): Layers {
  const elementOfCorners = memoize((per: 'face' | 'corner') =>
    per === 'face' ? polygonOfCorners(mesh) : countUp(counts.corner),
  );
  return layersOf(primvars, mesh.corners, (primvar, width) => {
    const { per, indices } = primvar;
    if (per === 'constant' || per === 'point') return { values: elementValues(primvar, counts.point, width) };
    // Indexed UVs are the common case, and far smaller as they are.
    if (per === 'corner' && indices && !hasNegative(indices)) {
      const count = Math.floor(primvar.values.length / primvar.width);
      return { values: elementValues({ ...primvar, indices: undefined }, count, width), indices };
    }
    return { values: elementValues(primvar, counts[per], width), indices: elementOfCorners(per) };
  });
}

function hasNegative(indices: ArrayLike<number>): boolean {
  for (let at = 0; at < indices.length; at++) if (indices[at] < 0) return true;
  return false;
}

/** The primvars must have one value in all, or one for each point. */
export function pointArrays(primvars: SurfacePrimvars, count: number): Pick<Geometry, keyof Layers> {
  const layers = layersOf(primvars, [], (primvar, width) => ({ values: elementValues(primvar, count, width) }));
  return Object.fromEntries(Object.entries(layers).map(([name, layer]) => [name, layer?.values]));
}

function layersOf(primvars: SurfacePrimvars, corners: ArrayLike<number>, layerOf: LayerMaker): Layers {
  const { color, opacity } = primvars;
  const [normals, uv0, uv1] = (['normals', 'uv0', 'uv1'] as const).map((name) => {
    const primvar = primvars[name];
    return primvar && layerOf(primvar, LAYER_WIDTHS[name]);
  });
  if (normals) normalizeEach(normals.values, 3);
  if (!color && !opacity) return { normals, uv0, uv1 };
  const colors = layerOf(color ?? WHITE, 4);
  const keepsAlpha = color?.width === 4 && !opacity;
  return { normals, uv0, uv1, colors: keepsAlpha ? colors : withAlpha(colors, layerOf(opacity ?? WHITE, 1), corners) };
}

/** Where colour and opacity are interpolated differently, the two meet at the corners. */
function withAlpha(colors: FloatLayer, alphas: FloatLayer, corners: ArrayLike<number>): FloatLayer {
  const isAlike = colors.indices === alphas.indices;
  const values = isAlike ? colors.values : gather(colors.values, 4, colors.indices ?? corners);
  const alpha = isAlike ? alphas.values : gather(alphas.values, 1, alphas.indices ?? corners);
  for (let at = 0; at < alpha.length; at++) values[4 * at + 3] = alpha[at];
  return { values, indices: isAlike ? colors.indices : countUp(corners.length) };
}
