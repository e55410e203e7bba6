import { text } from '../../../../messages/text.ts';
import { listMaterials } from '../../../formats/material-files.ts';
import type { OfferedMaterial } from '../../../formats/materialx/load-materialx.ts';
import type { Shot } from '../../../scene/shot.ts';
import type { Previewer } from '../previewer.ts';
import { materialFacts } from './material-facts.ts';
import { shaderBallShot } from './shader-ball-shot.ts';

/** The first material of a MaterialX or MTL file, on the shader ball. */
export const shaderPreviewer: Previewer = async ({ files: [path] }, context) => {
  let isAnimated = false;
  const materialsAt = (frame: number): OfferedMaterial[] =>
    listMaterials(path, {
      ...context,
      currentFrame: () => {
        isAnimated = true;
        return frame;
      },
    });
  const materials = materialsAt(1);
  if (materials.length > 1) context.warn(text.materials.firstMaterialShown(path, materials.length, materials[0].name));
  const material = await materials[0].load();
  const shot = shaderBallShot(material, context.settings.detail ?? context.settings.size);
  const facts = materialFacts([material], { names: materials.map(({ name }) => name) });
  const shotAt = async (frame: number): Promise<Shot> => shaderBallShot(await materialsAt(frame)[0].load());
  return {
    subject: isAnimated ? { shotAt, isAnimated } : { shotAt: () => shot },
    facts: { materials: materials.length, ...facts },
  };
};
