import * as z from 'zod';
import { readStrokes } from '../../../formats/stroke-file.ts';
import { studioLights } from '../../../look/lights/stock-rig.ts';
import { drawHair } from '../../../look/motion/hair/draw-hair.ts';
import { selectedStrands } from '../../../look/motion/hair/groom.ts';
import { HAIR_SHADING } from '../../../look/motion/hair/hair-schema.ts';
import { boundsOf } from '../../../math/bounds.ts';
import type { Shot } from '../../../scene/shot.ts';
import type { Previewer } from '../previewer.ts';

const DIGITS = 6;

/** A turntable of the hairs of a pfxHair stroke file. */
export const groomPreviewer: Previewer = async ({ files: [path] }, { files }) => {
  const strands = readStrokes(files.read(path), path);
  const grooms = [{ strands, shading: z.object(HAIR_SHADING).parse({}) }];
  const { positions, starts } = strands;
  const bounds = boundsOf(positions);
  const [width, height, depth] = bounds.halfSize.map((half) => Number((2 * half).toPrecision(DIGITS)));
  const shot: Shot = {
    scene: { instances: [], lights: [], cameras: [], up: 'y' },
    lighting: { type: 'studio' },
    ground: 'none',
    extent: { topology: 'points', positions },
    effects: { overlays: [(film): void => drawHair(film, grooms, studioLights(film), [])] },
  };
  return {
    subject: { shotAt: () => shot, strandsAt: async () => selectedStrands(grooms) },
    facts: { hairs: starts.length - 1, points: positions.length / 3, width, height, depth },
  };
};
