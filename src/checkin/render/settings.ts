import { parseFrames, RENDER_LIMITS, RENDER_MODES, RENDER_QUALITIES } from '../../engine/client.ts';
import type { Rectangle, RenderSettings } from '../../engine/types.ts';
import { SqError } from '../../messages/error.ts';
import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';
import { parsePreviewSettings } from '../previews/settings.ts';

/** How to render. What is left out comes from the scene file, then from the defaults. */
export interface RenderChoices {
  /** `"1920x1080"`, or the width alone, which keeps the scene's proportions. */
  size?: string | number;
  /** `"1-48"`, `"1-48x2"` or `"1,5,9"`. For a turntable or a movie, one number is how many. */
  frames?: string | number;
  /** One whole turn in the course of the frames. */
  turntable?: boolean;
  /** The name of one of the scene's cameras. */
  camera?: string;
  /** `"X,Y,WIDTH,HEIGHT"` in pixels from the top left: only this part is rendered and written. */
  region?: string;
  /** quick, raycast, raytrace, wire, hiddenLine or sketch. */
  mode?: string;
  /** draft, standard, high or final. */
  quality?: string;
  /** Paths a pixel at most, and their length, for `final`. */
  samples?: number;
  bounces?: number;
  /** A pixel is done once its noise is below this. At 0 it takes every sample, and nothing is smoothed. */
  noise?: number;
  /** For each channel: 8 or 16 in PNG and TIFF, 16 or 32 in EXR. */
  bits?: number;
  /** Passes such as `normal`, each to a file of its own. */
  aov?: readonly string[];
  matte?: boolean;
  depth?: boolean;
  stereo?: boolean;
  /** studio, white, black or `#rrggbb`, in place of transparency. */
  background?: string;
  /** Which axis of a model points up. */
  up?: string;
  /** The least number of digits in a frame number. */
  padding?: number;
  /** For a movie. */
  fps?: number;
}

/** Throws a usage error for a value that is not allowed. */
export function renderSettingsOf(choices: RenderChoices, isMovie: boolean): RenderSettings {
  const { turntable, camera, matte, depth, stereo } = choices;
  const { background, up } = parsePreviewSettings({ background: choices.background, up: choices.up });
  return {
    ...(choices.size !== undefined && sizeOf(String(choices.size))),
    frames: choices.frames === undefined ? undefined : framesOf(String(choices.frames), turntable || isMovie),
    region: choices.region === undefined ? undefined : regionOf(choices.region),
    mode: oneOf('--mode', choices.mode, RENDER_MODES),
    quality: oneOf('--quality', choices.quality, RENDER_QUALITIES),
    samples: wholeNumber('--samples', choices.samples, 1, RENDER_LIMITS.samples),
    bounces: wholeNumber('--bounces', choices.bounces, 0, RENDER_LIMITS.bounces),
    padding: wholeNumber('--padding', choices.padding, 1, RENDER_LIMITS.padding),
    fps: within('--fps', choices.fps, 1, RENDER_LIMITS.fps),
    noise: within('--noise', choices.noise, 0, 1),
    bits: choices.bits,
    passes: choices.aov?.flatMap((names) => names.split(',').map((name) => name.trim())).filter(Boolean),
    turntable,
    camera,
    matte,
    depth,
    stereo,
    background,
    up,
  };
}

function sizeOf(written: string): Pick<RenderSettings, 'width' | 'height'> {
  const [, across = '0', down] = /^(\d+)(?:\s*[x×]\s*(\d+))?$/i.exec(written.trim()) ?? [];
  const [width, height] = [Number(across), down === undefined ? undefined : Number(down)];
  const { side, pixels } = RENDER_LIMITS;
  const isAllowed =
    [width, height ?? 1].every((length) => length >= 1 && length <= side) && width * (height ?? 1) <= pixels;
  if (!isAllowed) throw new SqError('usage', text.output.badSize(written, side, Math.sqrt(pixels)));
  return { width, height };
}

function framesOf(written: string, isRun: boolean): number[] {
  const isCount = isRun && /^\s*\d+\s*$/.test(written);
  const frames = parseFrames(isCount ? `1-${written}` : written);
  if (!frames) throw new SqError('usage', text.output.badFrames(written, RENDER_LIMITS.frames));
  return frames;
}

function regionOf(written: string): Rectangle {
  const [left, top, width, height] =
    /^(\d+),(\d+),(\d+)[,x](\d+)$/.exec(written.replaceAll(' ', ''))?.slice(1).map(Number) ?? [];
  if (!(width > 0 && height > 0)) throw new SqError('usage', text.output.badRegion(written));
  return { left, top, width, height };
}

/** `hidden-line` and `hiddenline` are `hiddenLine`. */
function oneOf<Name extends string>(
  option: string,
  written: string | undefined,
  names: readonly Name[],
): Name | undefined {
  if (written === undefined) return undefined;
  const found = names.find((name) => name.toLowerCase() === written.toLowerCase().replace(/[-_ ]/g, ''));
  if (!found) throw new SqError('usage', text.output.noSuch(option, written, nearest(written, names), names));
  return found;
}

function within(option: string, value: number | undefined, low: number, high: number): number | undefined {
  if (value === undefined || (value >= low && value <= high)) return value;
  throw new SqError('usage', text.output.outOfRange(option, low, high));
}

const wholeNumber: typeof within = (option, value, low, high) =>
  within(option, value === undefined || Number.isInteger(value) ? value : Number.NaN, low, high);
