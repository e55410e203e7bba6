import type { Material } from '../../../scene/material.ts';
import { shaderBall } from '../../../scene/shapes/shader-ball.ts';
import type { Shot } from '../../../scene/shot.ts';

const VIEW = { azimuth: 0, elevation: 22 };

/** The shader ball in the studio, over a checker if there is anything to see through. */
export function shaderBallShot(material: Material): Shot {
  const isSeeThrough =
    material.transmission !== 0 || material.alphaMode !== 'opaque' || (material.classic?.terms.transparency ?? 0) !== 0;
  return {
    scene: { instances: shaderBall(material), lights: [], cameras: [], up: 'y' },
    lighting: { type: 'studio' },
    view: VIEW,
    ground: isSeeThrough ? 'checker' : 'shadow',
  };
}
