// Which options travel with a job. They are picked again when it is taken, since anybody may have written it.
import type { Task } from '../../repo/task.ts';
import type { RenderOptions } from '../render/render.ts';
import type { Choices } from './work.ts';

/** What the asset is to remember was stored with the version, so `remember` is not among them. */
export const PREVIEW_CHOICES = ['size', 'frames', 'quality', 'background', 'up', 'view', 'file'] as const;

/** Written as an object, so that the compiler notices when `render` gains an option that is not here. */
export const RENDER_CHOICES = Object.keys({
  file: 0,
  seconds: 0,
  size: 0,
  frames: 0,
  turntable: 0,
  camera: 0,
  region: 0,
  mode: 0,
  quality: 0,
  samples: 0,
  bounces: 0,
  noise: 0,
  bits: 0,
  aov: 0,
  matte: 0,
  depth: 0,
  stereo: 0,
  background: 0,
  up: 0,
  padding: 0,
  fps: 0,
} satisfies Record<RenderChoice, 0>) as RenderChoice[];

/** Everything that `render` takes but the source, the output and the frames of one part. */
type RenderChoice = Exclude<keyof RenderOptions, 'source' | 'output' | 'only' | keyof Task>;

/** The named options that are set, and nothing else of an object that may hold much more. */
export function pickChoices<Options>(options: Options, names: readonly (keyof Options & string)[]): Choices {
  return Object.fromEntries(
    names.flatMap((name) => (options[name] === undefined ? [] : [[name, options[name]]])),
  ) as Choices;
}
