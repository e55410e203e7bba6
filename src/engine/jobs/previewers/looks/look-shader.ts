import { glowOf } from '../../../look/environments/environments.ts';
import { surfaceOf } from '../../../look/shaders/materials.ts';
import { SHADER } from '../../../look/shaders/shader-schema.ts';
import { displace } from '../../../render/refine/displace.ts';
import type { Shot } from '../../../scene/shot.ts';
import { shaderBallShot } from '../materials/shader-ball-shot.ts';
import type { Previewer } from '../previewer.ts';
import { openLookFile } from './look-file.ts';

/** A shader file on the shader ball. */
export const lookShaderPreviewer: Previewer = async ({ files: [path] }, context) => {
  const { first, isAnimated, at } = openLookFile(path, SHADER, context);

  async function shotAt(frame: number): Promise<Shot> {
    const { material, displacement, lines } = await surfaceOf(...at(frame));
    const shot = shaderBallShot(material);
    const [ball, ...rest] = shot.scene.instances;
    const instances = [
      displacement === undefined ? ball : { ...ball, geometry: displace(ball, displacement) },
      ...rest,
    ];
    const glow = glowOf(instances);
    return {
      ...shot,
      scene: { ...shot.scene, instances },
      // Exposing automatically would flicker through the turn, and hide how strong the glow is.
      effects: glow && { glow: { ...glow, autoExposure: false } },
      lines: { thick: false, shaders: new Map([[material, lines]]) },
    };
  }

  return { subject: { shotAt, isAnimated }, facts: { materials: 1, model: first.model ?? 'lambert' } };
};
