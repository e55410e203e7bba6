import * as z from 'zod';
import type { Film } from '../effects/film.ts';
import { multiply } from '../formats/matrix.ts';
import { drawHair } from '../motion/hair/draw-hair.ts';
import { HAIR_SHADING } from '../motion/hair/hair-schema.ts';
import { readStrokes } from '../motion/hair/stroke-file.ts';
import { Bounds } from '../raster/placement.ts';
import { type ClassicLight, DEFAULT_LIGHTS } from '../scene/classic-light.ts';
import { directionAt, facingAway } from '../scene/vector.ts';
import type { Shot } from '../shot.ts';
import type { Stage } from './stage.ts';

const DIGITS = 6;
/** As seen from the camera, which they turn with. */
const RIG = [
  { azimuth: -42, elevation: 30, color: [1, 0.97, 0.92], intensity: 1.35, shadows: true },
  { azimuth: 55, elevation: 0, color: [0.9, 0.95, 1], intensity: 0.3, shadows: false },
  { azimuth: 145, elevation: 25, color: [1, 1, 1], intensity: 0.8, shadows: true },
] as const;
const FILL: ClassicLight = { ...DEFAULT_LIGHTS.ambient, intensity: 0.45 };

const lightsFor = ({ camera }: Film): ClassicLight[] => [
  FILL,
  ...RIG.map(({ azimuth, elevation, ...light }) => ({
    ...DEFAULT_LIGHTS.directional,
    ...light,
    worldFromLight: multiply(camera.worldFromCamera, facingAway(directionAt(azimuth, elevation))),
  })),
];

/** A turntable of the hairs of a pfxHair stroke file. */
export const groomStage: Stage = async ({ files: [path] }, { files }) => {
  const strands = readStrokes(files.read(path), path);
  const grooms = [{ strands, shading: z.object(HAIR_SHADING).parse({}) }];
  const { positions, starts } = strands;
  const bounds = new Bounds();
  for (let at = 0; at < positions.length; at += 3) bounds.include(positions[at], positions[at + 1], positions[at + 2]);
  const [width, height, depth] = bounds.halfSize.map((half) => Number((2 * half).toPrecision(DIGITS)));
  const shot: Shot = {
    scene: { instances: [], lights: [], cameras: [], up: 'y' },
    lighting: { type: 'studio' },
    ground: 'none',
    extent: { topology: 'points', positions },
    effects: { overlays: [(film): void => drawHair(film, grooms, lightsFor(film), [])] },
  };
  return {
    subject: { shotAt: () => shot, groomsAt: async () => grooms },
    facts: { hairs: starts.length - 1, points: positions.length / 3, width, height, depth },
  };
};
