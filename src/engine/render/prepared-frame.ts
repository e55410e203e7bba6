import {
  type DrawingNeeds,
  type LitView,
  type PackedShot,
  packShot,
  prepareFrames,
  turntableViews,
} from '../backend/prepare-shot.ts';
import { azimuthOf } from '../backend/raster/framing.ts';
import { codeOf, type Fields, type Heap } from '../backend/runtime/heap.ts';
import type { Address } from '../backend/runtime/kernels.ts';
import type { CODES } from '../backend/runtime/records.ts';
import type { ThreadPool } from '../backend/runtime/thread-pool.ts';
import { createRig } from '../backend/shading/rig.ts';
import { traceFrame } from '../backend/trace/trace-frame.ts';
import type { FilmCamera, FilmPasses, PassName } from '../image/film.ts';
import { column, dot } from '../math/vector.ts';
import { pathTracingFor } from '../scene/path-tracing.ts';
import { DEFAULT_ANTI_ALIASING, DEFAULT_RAY_LIMITS } from '../scene/shot.ts';
import { contrastMask, type Sampling, samplingOf } from './anti-aliasing.ts';
import { filmCamera, viewOfRegion } from './camera.ts';
import type { FramePlan } from './frame-plan.ts';
import { Framebuffer } from './framebuffer.ts';
import { PassValues } from './pass-values.ts';
import type { Resources } from './render-context.ts';

/** The images that motion blurs. With a background, `color` is the objects alone. */
export type ShadedImages = { color: Float32Array } & Omit<FilmPasses, 'depth'>;

type Output = (typeof CODES.Output)[number];
type Progress = (fraction: number) => void;

/** Backgrounds are smooth, or filter themselves. */
const BACKGROUND_SUPERSAMPLING = 2;
/** Facts about a surface are taken once, at the middle of a pixel. */
const DATA_SAMPLING = { supersampling: 1, pattern: codeOf('Pattern', 'center') };

/** One shot at one instant, packed and baked, from which the images of each of its turns can be drawn. */
export class PreparedFrame {
  readonly #heap: Heap;
  readonly #pool: ThreadPool;
  readonly #plan: FramePlan;
  readonly #packed: PackedShot;
  readonly #framebuffer: Framebuffer;
  readonly #views: LitView[];
  readonly #needs: DrawingNeeds;
  /** For each turn, the lights with all that cast shadows blocked. */
  readonly #blocked: Fields<'Frame'>[];
  readonly #background: Address;
  /** 0 stands for the normal. */
  readonly #aovs: [string, Address][];
  #frames: Fields<'Frame'>[] = [];

  static async prepare(plan: FramePlan, resources: Resources): Promise<PreparedFrame> {
    const prepared = new PreparedFrame(plan, resources);
    prepared.#frames = await prepareFrames(resources.pool, prepared.#packed, prepared.#views, prepared.#needs);
    return prepared;
  }

  private constructor(plan: FramePlan, { heap, pool }: Resources) {
    const { shot, placed, start, options, region } = plan;
    this.#heap = heap;
    this.#pool = pool;
    this.#plan = plan;
    this.#packed = packShot(heap, shot, placed);
    this.#views = turntableViews(this.#packed, start, options.turns ?? [0]);
    this.#framebuffer = new Framebuffer(this.#packed, pool, region.width, region.height);
    const values = new PassValues(this.#packed);
    const background = shot.atmosphere?.background;
    this.#background = background === undefined ? 0 : values.ofBackground(background);
    this.#aovs = Object.entries(options.aovs ?? {}).map(([name, aov]) => [
      name,
      aov === 'normal' ? 0 : values.ofInstances(aov),
    ]);
    this.#blocked = shot.effects?.overlaysShade ? this.#blockedLights() : [];
    this.#needs = { pixelCount: this.#framebuffer.bandPixels, registerCount: values.registerCount };
  }

  camera(turn: number): FilmCamera {
    return filmCamera(this.#views[turn].viewpoint, this.#plan.placed.placement, this.#plan.options);
  }

  async shade(turn: number, passes: ReadonlySet<PassName>, onProgress: Progress): Promise<ShadedImages> {
    const { first, second = first } = this.#sampling(turn);
    const { fog, backdrop } = this.#frames[turn];
    const isFilled = Boolean(this.#background || fog);
    const images: Partial<ShadedImages> = {};
    if (isFilled || passes.has('background')) {
      const supersampling = Math.min(BACKGROUND_SUPERSAMPLING, second.supersampling);
      images.background = await this.#draw(turn, 'background', { supersampling, values: this.#background });
      this.#heap.place(this.#framebuffer.behind, images.background);
    }
    const objects = {
      backdrop: images.background ? 0 : backdrop,
      behind: this.#background && this.#framebuffer.behind,
    };
    const color = await this.#drawColor(turn, objects, onProgress);
    const alone = { ...first, backdrop: 0 };
    if (passes.has('glow')) images.glow = await this.#draw(turn, 'glow', { ...alone, ground: 0 });
    if (passes.has('shade')) {
      const blocked = { ...objects, ...this.#blocked[turn] };
      images.shade = await (this.#plan.placed.isTraced
        ? this.#drawColor(turn, blocked, () => undefined)
        : this.#draw(turn, 'color', { ...blocked, supersampling: 1 }));
    }
    if (passes.has('matte')) {
      const matte = await this.#drawSampled(turn, 'matte', { backdrop: 0, ground: 0 });
      // The difference carries over to the colour's own alpha, which the tracer may have sampled otherwise.
      images.matte = new Float32Array(matte.length / 4).map((_, pixel) =>
        Math.min(1, Math.max(0, color[pixel * 4 + 3] + matte[pixel * 4] - matte[pixel * 4 + 3])),
      );
    }
    return { ...images, color };
  }

  /** Along the camera's axis, in the scene's own units. */
  async depth(turn: number): Promise<Float32Array> {
    const positions = await this.#drawInPlace(turn, 'position', DATA_SAMPLING);
    const { pose } = this.#views[turn].viewpoint;
    const [x, y, z] = column(pose, 2);
    const [eye, { scale }] = [dot([x, y, z], column(pose, 3)), this.#plan.placed.placement];
    const depths = new Float32Array(positions.length / 4).fill(Number.POSITIVE_INFINITY);
    for (let at = 0; at < positions.length; at += 4) {
      if (positions[at + 3] > 0)
        depths[at / 4] = (eye - x * positions[at] - y * positions[at + 1] - z * positions[at + 2]) / scale;
    }
    return depths;
  }

  async aovs(turn: number): Promise<Record<string, Float32Array>> {
    const images: [string, Float32Array][] = [];
    for (const [name, values] of this.#aovs)
      images.push([name, await this.#draw(turn, values ? 'value' : 'normal', { ...DATA_SAMPLING, values })]);
    return Object.fromEntries(images);
  }

  #blockedLights(): Fields<'Frame'>[] {
    const { shot } = this.#plan;
    const lights = shot.lights?.map((light) => {
      const [red, green, blue] = light.color.map((lane, at) => lane * light.shadowColor[at]);
      return light.shadows ? { ...light, color: [red, green, blue] as const, shadows: false } : light;
    });
    const rig = createRig(this.#packed, { ...shot, lights }, shot.lighting);
    return this.#views.map(({ viewpoint, turn }) => {
      const { frame } = rig.light(azimuthOf(viewpoint), turn);
      return { lights: frame.lights, lightCount: frame.lightCount };
    });
  }

  #isFine(turn: number): boolean {
    return turn < (this.#plan.options.fineFilms ?? Number.POSITIVE_INFINITY);
  }

  #sampling(turn: number): Sampling {
    const { shot, placed, options, shutterSampleCount } = this.#plan;
    const { posterSupersampling, frameSupersampling } = placed.quality;
    if (shot.antiAliasing && this.#isFine(turn)) return samplingOf(shot.antiAliasing);
    const isFine = this.#isFine(turn) && shutterSampleCount === 1 && shot.mode !== 'quick';
    const supersampling = isFine ? posterSupersampling : frameSupersampling;
    return { first: { supersampling, skipsUniformPixels: options.skipsUniformPixels } };
  }

  #view(turn: number): Fields<'View'> {
    return viewOfRegion(this.#views[turn].viewpoint, this.#plan.options, this.#plan.region);
  }

  /** The image is good until the next is drawn. */
  #drawInPlace(turn: number, output: Output, fields: Fields<'Frame'>, onProgress?: Progress): Promise<Float32Array> {
    const frame = { ...this.#frames[turn], ...fields, output: codeOf('Output', output) };
    return this.#framebuffer.draw(frame, this.#view(turn), onProgress);
  }

  async #draw(turn: number, output: Output, fields: Fields<'Frame'>, onProgress?: Progress): Promise<Float32Array> {
    return (await this.#drawInPlace(turn, output, fields, onProgress)).slice();
  }

  async #drawSampled(
    turn: number,
    output: 'color' | 'matte',
    fields: Fields<'Frame'>,
    onProgress?: Progress,
  ): Promise<Float32Array> {
    const { first, second } = this.#sampling(turn);
    const image = await this.#draw(turn, output, { ...fields, ...first }, (fraction) =>
      onProgress?.(second ? fraction / 2 : fraction),
    );
    if (!second) return image;
    const { mask, width } = this.#framebuffer;
    this.#heap.place(mask, contrastMask(image, width, second.contrast));
    const finer = { ...fields, ...first, supersampling: second.supersampling, mask };
    return this.#draw(turn, output, finer, (fraction) => onProgress?.((1 + fraction) / 2));
  }

  #drawColor(turn: number, fields: Fields<'Frame'>, onProgress: Progress): Promise<Float32Array> {
    const { shot, placed, region, shutterSampleCount } = this.#plan;
    if (!placed.isTraced) return this.#drawSampled(turn, 'color', fields, onProgress);
    const frame = { ...this.#frames[turn], ...fields, view: this.#heap.record('View', this.#view(turn)) };
    const settings = placed.isPathTraced
      ? pathTracingFor(shot.pathTracing, { isTurntable: !this.#isFine(turn), shutterSampleCount })
      : { ...(shot.antiAliasing ?? DEFAULT_ANTI_ALIASING), ...(shot.rayLimits ?? DEFAULT_RAY_LIMITS) };
    return traceFrame({ heap: this.#heap, pool: this.#pool, frame, ...region, settings, onProgress });
  }
}
