// What a render will do: the settings, then the file's defaults, then ours.

import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { MOVIE_EXTENSION } from '../../image/movie.ts';
import { countFrom, type FrameRequest, turntableOf } from '../../render/frame-list.ts';
import { type Eye, RENDER_LIMITS, type RenderSettings } from '../../render/render-settings.ts';
import { isDrawn, type RenderDefaults, type Subject } from '../../render/subject.ts';
import { DEFAULT_PREVIEW_SETTINGS } from '../../scene/preview-settings.ts';
import type { RenderJob } from './render-job.ts';

type Decided = 'width' | 'height' | 'frames' | 'quality' | 'fps' | 'padding' | 'pixelAspect' | 'passes';

export interface RenderPlan
  extends Omit<RenderDefaults & RenderSettings, Decided>,
    Required<Pick<RenderDefaults & RenderSettings, Decided>> {
  /** Those of the frames that are to be rendered now. */
  requests: FrameRequest[];
  eyes: (Eye | undefined)[];
  /** The subject's flat picture is shown, and nothing is rendered. */
  isFlat: boolean;
}

const DEFAULTS = { fps: 24, padding: 1, pixelAspect: 1, quality: 'standard', passes: [] as string[] } as const;
/** They ask for the renderer, so with any of them a swatch is shown on its cube. */
const RENDERER_SETTINGS = ['camera', 'mode', 'samples', 'bounces', 'noise', 'passes', 'depth', 'stereo'] as const;
const TRACING_SETTINGS = ['samples', 'bounces', 'noise'] as const;

export const isGiven = (value: unknown): boolean =>
  value !== undefined && value !== false && !(Array.isArray(value) && value.length === 0);
const OPTION_NAMES: Record<string, string> = { width: 'size', passes: 'aov' };

/** The command's option for a setting. */
export const optionOf = (setting: string): string => `--${OPTION_NAMES[setting] ?? setting}`;

export function planRender({ settings, only, output }: RenderJob, subject: Subject): RenderPlan {
  const stated = subject.defaults?.(settings.camera) ?? {};
  const given = Object.fromEntries(Object.entries(settings).filter(([, value]) => isGiven(value))) as RenderSettings;
  const own = Object.fromEntries(Object.entries(stated).filter(([, value]) => value !== undefined)) as RenderDefaults;
  const needsRenderer = RENDERER_SETTINGS.find((name) => name in given);
  if (!subject.shotAt && (needsRenderer || given.turntable)) {
    throw new SqError('usage', text.output.flatPicture(optionOf(needsRenderer ?? 'turntable')));
  }
  // A movie of something that stands still is its turntable.
  const isMovie = MOVIE_EXTENSION.test(output);
  const turntable = given.turntable ?? (isMovie && subject.shotAt !== undefined && !subject.isAnimated);
  const { clip } = subject;
  const run = clip
    ? Math.min(RENDER_LIMITS.frames, Math.round(clip.seconds * clip.fps) + 1)
    : DEFAULT_PREVIEW_SETTINGS.frames;
  const frames = given.frames ?? own.frames ?? countFrom(1, turntable || isMovie ? run : 1);
  const plan = {
    ...DEFAULTS,
    ...own,
    ...given,
    ...sizeOf(given, own),
    ...methodOf(given, own),
    frames,
    turntable,
  };
  checkRegion(plan);
  return {
    ...plan,
    requests: requestsOf(frames, turntable, only),
    eyes: plan.stereo ? ['left', 'right'] : [undefined],
    isFlat: subject.flatAt !== undefined && !turntable && !needsRenderer,
  };
}

function sizeOf(given: RenderSettings, own: RenderDefaults): { width: number; height: number } {
  const { size } = DEFAULT_PREVIEW_SETTINGS;
  const { width: ownWidth = size, height: ownHeight = size } = own;
  const { width = ownWidth, height = Math.max(1, Math.round((width * ownHeight) / ownWidth)) } = given;
  const { side, pixels } = RENDER_LIMITS;
  if (height > side || width * height > pixels)
    throw new SqError('limit', text.output.badSize(`${width}x${height}`, side, Math.sqrt(pixels)));
  return { width, height };
}

/** The path tracer is a mode of its own, so of a mode and `final`, the one that the command names wins. */
function methodOf(given: RenderSettings, own: RenderDefaults): Pick<RenderPlan, 'mode' | 'quality'> {
  const tracing = TRACING_SETTINGS.find((name) => name in given);
  const asked = given.quality ?? (tracing && 'final');
  const excludesTracing = (mode: RenderSettings['mode']): boolean => mode === 'quick' || isDrawn(mode);
  if (tracing && asked !== 'final') throw new SqError('usage', text.output.needsFinal(optionOf(tracing)));
  if (asked === 'final' && excludesTracing(given.mode))
    throw new SqError('usage', text.output.finalHasNoMode(given.mode ?? ''));
  if (asked === 'final') return { quality: asked, mode: undefined };
  const mode = given.mode ?? own.mode;
  const quality = asked ?? own.quality ?? DEFAULTS.quality;
  return { mode, quality: quality === 'final' && (given.mode || excludesTracing(mode)) ? DEFAULTS.quality : quality };
}

function checkRegion({ region, width, height }: Pick<RenderPlan, 'region' | 'width' | 'height'>): void {
  if (region && (region.left + region.width > width || region.top + region.height > height)) {
    throw new SqError('usage', text.output.regionOutside(width, height));
  }
}

function requestsOf(frames: readonly number[], isTurning: boolean, only?: readonly number[]): FrameRequest[] {
  const all = new Set(frames);
  const unknown = only?.find((frame) => !all.has(frame));
  if (unknown !== undefined) throw new SqError('usage', text.output.noSuchFrame(unknown));
  const requests = isTurning ? turntableOf(frames) : frames.map((frame) => ({ frame }));
  const wanted = only ? new Set(only) : all;
  return requests.filter(({ frame }) => wanted.has(frame));
}
