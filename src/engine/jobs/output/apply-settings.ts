// Applies a render's camera, eye and settings to whatever shot a previewer has set up.

import { multiply, translation } from '../../math/matrix.ts';
import { column } from '../../math/vector.ts';
import { chooseCamera } from '../../render/choose-camera.ts';
import type { Eye } from '../../render/render-settings.ts';
import type { Subject, View } from '../../render/subject.ts';
import type { Camera } from '../../scene/scene.ts';
import type { Shot } from '../../scene/shot.ts';
import { lightingFor } from '../previewers/models/model-shot.ts';
import type { RenderPlan } from './render-plan.ts';

/** The stereographer's rule: the eyes lie a thirtieth of the subject's distance apart. */
const EYE_OFFSET = 1 / 60;

const sideOf = (eye: Eye): number => (eye === 'left' ? -1 : 1);

/** For a shot without a camera, each eye is a slightly different turn. */
export const eyeTurn = (eye: Eye | undefined): number => (eye ? (-sideOf(eye) * EYE_OFFSET * 180) / Math.PI : 0);

export function withSettings(subject: Subject, plan: RenderPlan): Subject {
  const { samples, bounces, noise: noiseThreshold } = plan;
  const tracing = Object.entries({ samples, bounces, noiseThreshold }).filter(([, value]) => value !== undefined);
  return {
    ...subject,
    async shotAt(frame, view) {
      const own = await (subject as Required<Subject>).shotAt(frame, view);
      const setup = subject.choosesCamera ? own : throughCamera(own, view, plan.turntable);
      // Without a background, alpha is the matte anyway.
      const needsMatte =
        plan.matte &&
        (setup.atmosphere?.background !== undefined ||
          setup.lighting.type === 'panorama' ||
          setup.effects !== undefined);
      return {
        ...setup,
        effects: needsMatte ? { ...setup.effects, matte: true } : setup.effects,
        pathTracing: { ...setup.pathTracing, ...Object.fromEntries(tracing) },
      };
    },
  };
}

/** A still is what the poster shows. */
function throughCamera({ poster, ...setup }: Shot, view: View, isTurning = false): Shot {
  const chosen = view.camera === undefined ? undefined : chooseCamera(setup.scene.cameras, view.camera);
  const isPoster = poster && (chosen || !isTurning);
  const shot = { ...setup, ...(isPoster && { ...poster, scene: poster.scene ?? setup.scene }) };
  // A camera that was asked for brings the scene's lights, even if it would make no poster.
  if (chosen && !poster && shot.lighting.type === 'studio') shot.lighting = lightingFor(shot.scene);
  const camera = chosen ?? shot.camera;
  return {
    ...shot,
    camera: camera && widened(view.eye ? eyeOf(camera, view.eye) : camera, chosen || poster ? 1 : view.aspect),
  };
}

/** Our own sets are composed for a square, and a tall picture must not cut their sides off. */
function widened(camera: Camera, aspect: number): Camera {
  if (aspect >= 1 || camera.lens.type !== 'perspective') return camera;
  const verticalFov = 2 * Math.atan(Math.tan(camera.lens.verticalFov / 2) / aspect);
  return { ...camera, lens: { type: 'perspective', verticalFov } };
}

/** The eyes meet as far away as the origin is. */
function eyeOf(camera: Camera, eye: Eye): Camera {
  const { worldFromCamera, lens } = camera;
  const aside =
    (sideOf(eye) * EYE_OFFSET * Math.hypot(...column(worldFromCamera, 3))) / Math.hypot(...column(worldFromCamera, 0));
  const shift = lens.type === 'perspective' ? (-sideOf(eye) * EYE_OFFSET) / (2 * Math.tan(lens.verticalFov / 2)) : 0;
  return { ...camera, worldFromCamera: multiply(worldFromCamera, translation([aside, 0, 0])), shift: [shift, 0] };
}
