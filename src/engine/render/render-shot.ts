import {
  type LitView,
  type PackedShot,
  packShot,
  prepareFrames,
  startingViewpoint,
  turntableViews,
} from '../backend/prepare-shot.ts';
import { frameCloser, type ImageSize, viewFrom, viewpointOf } from '../backend/raster/framing.ts';
import { fitToUnitSphere } from '../backend/raster/placement.ts';
import { QUALITIES } from '../backend/raster/quality.ts';
import { Heap } from '../backend/runtime/heap.ts';
import { ThreadPool } from '../backend/runtime/thread-pool.ts';
import { createRig } from '../backend/shading/rig.ts';
import type { PictureSink } from '../image/picture-sink.ts';
import { drawableInstances } from '../scene/drawable.ts';
import type { PreviewSettings } from '../scene/preview-settings.ts';
import type { Shot } from '../scene/shot.ts';

const turnsOf = ({ frames }: PreviewSettings): number[] =>
  Array.from({ length: frames }, (_, index) => (360 * index) / frames);

/** Absent if the first frame serves as the poster. */
function posterView(packed: PackedShot, first: LitView, size: ImageSize): LitView | undefined {
  const { shot, instances, placement } = packed;
  if (shot.poster) {
    const { camera, lighting } = shot.poster;
    return { viewpoint: viewpointOf(camera, placement), rig: createRig(packed, shot, lighting), turn: 0 };
  }
  const viewpoint = frameCloser(shot, instances, placement, size, first.viewpoint);
  return viewpoint && { ...first, viewpoint };
}

/** Each thread draws whole frames, straight to bytes. */
async function renderPlainly(shot: Shot, settings: PreviewSettings, sink: PictureSink): Promise<void> {
  const heap = new Heap();
  using pool = new ThreadPool(heap);
  const size: ImageSize = { width: settings.size, height: settings.size };
  const quality = QUALITIES[settings.quality];
  const instances = drawableInstances(shot.scene.instances);
  const placement = fitToUnitSphere(instances, settings.up === 'auto' ? shot.scene.up : settings.up);
  const packed = packShot(heap, shot, { instances, placement, quality, isTraced: false });
  const turning = turntableViews(packed, startingViewpoint(shot, packed, size), turnsOf(settings));
  const poster = posterView(packed, turning[0], size);
  const views = poster ? [poster, ...turning] : turning;
  const frames = await prepareFrames(pool, packed, views, { pixelCount: size.width * size.height });
  const orders = frames.map((frame, index) => {
    const view = heap.record('View', viewFrom(views[index].viewpoint, size));
    const supersampling = index === 0 ? quality.posterSupersampling : quality.frameSupersampling;
    return { frame: heap.record('Frame', { ...frame, view, supersampling }), ...size };
  });
  const firstFrame = poster ? 1 : 0;
  await pool.draw(orders, async (index, picture) => {
    if (index === 0) await sink.poster(picture);
    if (index >= firstFrame) await sink.frame(index - firstFrame, picture);
  });
}

async function renderThroughFilms(shot: Shot, settings: PreviewSettings, sink: PictureSink): Promise<void> {
  const [{ renderFilm, renderFilms }, { pictureFromFilm }] = await Promise.all([
    import('./render-film.ts'),
    import('../post/display.ts'),
  ]);
  const { size, quality, up } = settings;
  const options = { width: size, height: size, quality, up };
  const display = shot.effects ?? {};
  if (shot.poster) await sink.poster(pictureFromFilm(await renderFilm({ ...shot, ...shot.poster }, options), display));
  await renderFilms(
    shot,
    { ...options, turns: turnsOf(settings), fineFilms: shot.poster ? 0 : 1 },
    async (film, index) => {
      const picture = pictureFromFilm(film, display);
      if (index === 0 && !shot.poster) await sink.poster(picture);
      await sink.frame(index, picture);
    },
  );
}

function needsFilms(
  { effects, atmosphere, mode, antiAliasing, moments, lighting }: Shot,
  { quality }: PreviewSettings,
): boolean {
  return (
    Boolean(effects ?? atmosphere ?? mode ?? antiAliasing ?? moments) || lighting.type === 'own' || quality === 'final'
  );
}

/**
 * Renders a shot's poster and turntable on all cores (`SQ_THREADS` overrides), to the same bytes on any number.
 *
 * @example
 * await renderShot({ scene, lighting: { type: 'studio' } }, DEFAULT_PREVIEW_SETTINGS, sink);
 */
export function renderShot(shot: Shot, settings: PreviewSettings, sink: PictureSink): Promise<void> {
  return (needsFilms(shot, settings) ? renderThroughFilms : renderPlainly)(shot, settings, sink);
}
