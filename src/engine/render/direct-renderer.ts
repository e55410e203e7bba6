import { type LitView, packShot, prepareFrames, turntableViews } from '../backend/prepare-shot.ts';
import { frameCloser, type Viewpoint, viewFrom, viewpointOf } from '../backend/raster/framing.ts';
import { createRig } from '../backend/shading/rig.ts';
import type { Image } from '../image/image.ts';
import type { Shot } from '../scene/shot.ts';
import type { FilmOptions } from './film-options.ts';
import type { FrameRequest } from './frame-list.ts';
import { type FramePlan, planFrames } from './frame-plan.ts';
import type { Resources } from './render-context.ts';

export interface DirectRequest extends FrameRequest {
  /** In place of the turntable's camera. */
  viewpoint?: Viewpoint;
}

/** Whether a shot needs nothing that only the film renderer has. */
export const isPlain = ({ effects, atmosphere, mode, antiAliasing, shutterSamples, lighting }: Shot): boolean =>
  !(effects ?? atmosphere ?? mode ?? antiAliasing ?? shutterSamples) && lighting.type !== 'own';

/** The quick way to the turntable of a plain shot: each thread rasterises whole frames, straight to bytes. */
export class DirectRenderer {
  readonly #resources: Resources;
  readonly #plan: FramePlan;

  constructor(resources: Resources, shot: Shot, options: FilmOptions) {
    this.#resources = resources;
    [this.#plan] = planFrames(shot, { ...options, turns: [0] });
  }

  /** Absent unless the first frame leaves the scene much smaller than a still of it could be. */
  closerViewpoint(): Viewpoint | undefined {
    const { shot, placed, options, start } = this.#plan;
    return frameCloser(shot, placed.instances, placed.placement, options, start);
  }

  /** The pictures arrive in any order, and each is lent only until `onPicture` has settled. */
  async draw(
    requests: readonly DirectRequest[],
    onPicture: (index: number, picture: Image<8>) => Promise<void>,
  ): Promise<void> {
    const { heap, pool } = this.#resources;
    const { shot, placed, start, options } = this.#plan;
    const { width, height } = options;
    const packed = packShot(heap, shot, placed);
    const turns = requests.map(({ turn = 0 }) => turn);
    const views = turntableViews(packed, start, turns).map((own, index): LitView => {
      const { view, viewpoint = own.viewpoint } = requests[index];
      if (!view) return { ...own, viewpoint };
      return {
        ...own,
        start: undefined,
        viewpoint: viewpointOf(view.camera, placed.placement),
        rig: createRig(packed, shot, view.lighting),
      };
    });
    const frames = await prepareFrames(pool, packed, views, { pixelCount: width * height });
    const orders = frames.map((frame, index) => {
      const view = heap.record('View', viewFrom(views[index].viewpoint, { width, height }));
      const supersampling = placed.quality[requests[index].isCoarse ? 'frameSupersampling' : 'posterSupersampling'];
      return { frame: heap.record('Frame', { ...frame, view, supersampling }), width, height };
    });
    await pool.draw(orders, onPicture);
  }
}
