import { invert } from '../../math/matrix.ts';
import type { Vec2 } from '../../math/vector.ts';
import { apply, divide, multiply, saturate, subtract } from '../../scene/graph-algebra.ts';
import { change } from '../../scene/texture-graph.ts';
import { refuseUnused } from '../files/place.ts';
import type { Projector } from '../textures/lookup.ts';
import { abs, edge, NARROWEST, product, x, y, z } from '../textures/shaping.ts';
import { mapPoint } from '../textures/space-placement.ts';
import { cameraOf } from '../textures/surroundings.ts';
import { centred, type Projection, type ProjectionOptions } from './projection.ts';

/** Like a slide projector. It covers only what the camera has in its frame. */
export const throughCamera: Projection = {
  takes: ['camera', 'fitType', 'fitFill'],
  isUnplaced: true,
  project(options, at, cast) {
    const camera = cameraOf(options, at);
    const position = mapPoint(invert(camera.worldFromCamera), at.world.position);
    const depth = multiply(z(position), -1);
    const onFilm = camera.isOrthographic ? position : divide(position, depth);
    const uv = centred(divide(subtract(onFilm, camera.offset ?? 0), gateOf(options, camera)));
    const width = change('width', uv);
    const inside = edge(subtract(0.5, abs(subtract(uv, 0.5))), width);
    const { color, coverage } = cast(saturate(uv), width);
    return { color, coverage: product(coverage, x(inside), y(inside), apply('step', NARROWEST, depth)) };
  },
};

function gateOf(options: ProjectionOptions, camera: Projector): Vec2 {
  if (options.fitType !== 'none') {
    refuseUnused(options, ['fitFill'], '"fitType": "none"');
    return camera[options.fitType];
  }
  const [horizontal, vertical] = camera.filmGate;
  const half = { horizontal, vertical, fill: Math.max(horizontal, vertical) }[options.fitFill];
  return [half, half];
}
