import { withRelief } from '../../../render/refine/relief.ts';
import type { Material } from '../../../scene/material.ts';
import { reliefShare, shaderBall } from '../../../scene/shapes/shader-ball.ts';
import type { Shot } from '../../../scene/shot.ts';

const VIEW = { azimuth: 0, elevation: 22 };
const MOST_TRIANGLES = 2_000_000;

/** The shader ball in the studio, over a checker if there is anything to see through. */
export function shaderBallShot(material: Material, pictureSide = 512): Shot {
  const [ball, ...rest] = shaderBall(material);
  const fineness = { pixels: pictureSide, mostTriangles: MOST_TRIANGLES, fade: reliefShare };
  const geometry = material.displacement === undefined ? ball.geometry : withRelief(ball, fineness);
  const isSeeThrough =
    material.transmission !== 0 || material.alphaMode !== 'opaque' || (material.classic?.terms.transparency ?? 0) !== 0;
  return {
    scene: { instances: [{ ...ball, geometry }, ...rest], lights: [], cameras: [], up: 'y' },
    lighting: { type: 'studio' },
    view: VIEW,
    ground: isSeeThrough ? 'checker' : 'shadow',
  };
}
