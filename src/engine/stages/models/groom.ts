import * as z from 'zod';
import { drawHair } from '../../motion/hair/draw-hair.ts';
import { HAIR_SHADING } from '../../motion/hair/hair-schema.ts';
import { readStrokes } from '../../motion/hair/stroke-file.ts';
import { studioLights } from '../../motion/hair/studio-lights.ts';
import { Bounds } from '../../raster/placement.ts';
import type { Shot } from '../../shot.ts';
import type { Stage } from '../stage.ts';

const DIGITS = 6;

/** A turntable of the hairs of a pfxHair stroke file. */
export const groomStage: Stage = async ({ files: [path] }, { files }) => {
  const strands = readStrokes(files.read(path), path);
  const grooms = [{ strands, shading: z.object(HAIR_SHADING).parse({}) }];
  const { positions, starts } = strands;
  const bounds = new Bounds();
  bounds.includeAll(positions);
  const [width, height, depth] = bounds.halfSize.map((half) => Number((2 * half).toPrecision(DIGITS)));
  const shot: Shot = {
    scene: { instances: [], lights: [], cameras: [], up: 'y' },
    lighting: { type: 'studio' },
    ground: 'none',
    extent: { topology: 'points', positions },
    effects: { overlays: [(film): void => drawHair(film, grooms, studioLights(film), [])] },
  };
  return {
    subject: { shotAt: () => shot, groomsAt: async () => grooms },
    facts: { hairs: starts.length - 1, points: positions.length / 3, width, height, depth },
  };
};
