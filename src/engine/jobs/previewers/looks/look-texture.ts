import type { Depth, Image } from '../../../image/image.ts';
import { ORIGINS } from '../../../look/files/place.ts';
import { inputOf, type LookContext } from '../../../look/look-context.ts';
import { bakeFlat, bakePanorama } from '../../../look/textures/bake.ts';
import { TEXTURE, typeOf } from '../../../look/textures/table.ts';
import type { Mapping } from '../../../look/values/mapped.ts';
import type { Subject } from '../../../render/subject.ts';
import { createMaterial } from '../../../scene/material.ts';
import { printedCube } from '../images/wrapped-image.ts';
import { referenceBalls } from '../lights/reference-balls.ts';
import { shaderBallShot } from '../materials/shader-ball-shot.ts';
import type { Previewer } from '../previewer.ts';
import { openLookFile } from './look-file.ts';

/** What shows where a texture covers nothing. */
const BARE = [0.35, 0.35, 0.35] as const;

/** A texture file, as a flat swatch that turns on a cube. One that needs a shape gets the shader ball, and an environment two balls. */
export const lookTexturePreviewer: Previewer = async ({ files: [path] }, context) => {
  const file = openLookFile(path, TEXTURE, context);
  const { family, name, needsShape } = typeOf(file.first);

  function mappingAt(frame: number): [Mapping, LookContext] {
    const [texture, look] = file.at(frame);
    return [
      { texture, target: 'color', untextured: BARE, place: ORIGINS.get(texture)?.place ?? { file: path, line: 1 } },
      look,
    ];
  }

  function flatAt(frame: number, width: number, height: number): Promise<Image<Depth>> {
    const [mapping, look] = mappingAt(frame);
    return bakeFlat(mapping, look, { width, height });
  }

  const shotAt: Subject['shotAt'] = async (frame) => {
    const [mapping, look] = mappingAt(frame);
    if (needsShape) return shaderBallShot(createMaterial({ baseColor: await inputOf(mapping, look), specular: 0.3 }));
    if (family !== 'environment') return printedCube(await inputOf(mapping, look));
    const height = Math.min(2 * look.size, 2048);
    const image = await bakePanorama(mapping, look, { width: 2 * height, height });
    return { ...referenceBalls(), lighting: { type: 'panorama', image, exposure: 1 } };
  };

  const subject = {
    shotAt,
    flatAt: family !== 'environment' && !needsShape ? flatAt : undefined,
    isAnimated: file.isAnimated,
  };
  return { subject, facts: { type: name } };
};
