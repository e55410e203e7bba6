// Two models under one camera, so that what grew looks larger.
import { forEachVertexRun, UPRIGHT } from '../backend/raster/placement.ts';
import { invert, multiply } from '../math/matrix.ts';
import { previewSubject } from '../render/driver.ts';
import type { PreviewSettings } from '../scene/preview-settings.ts';
import type { Geometry, UpAxis } from '../scene/scene.ts';
import type { Shot } from '../scene/shot.ts';
import { type EncodedPictures, EncodingSink } from './encoding-sink.ts';
import { loadSubject } from './load-subject.ts';
import type { PreviewJob } from './preview-job.ts';

export interface ComparisonJob {
  /** The pictures of both follow the settings of the second, but each stands up in its own way. */
  sides: [PreviewJob, PreviewJob];
}

export interface Comparison {
  sides: Pick<EncodedPictures, 'poster' | 'frames'>[];
}

export async function compareModels({ sides }: ComparisonJob): Promise<Comparison> {
  const { settings } = sides[1];
  const shots: Shot[] = [];
  for (const side of sides) {
    const { subject } = await loadSubject(side, { ...settings, up: side.settings.up });
    const shot = subject.posterShot ?? (await subject.shotAt?.(1, { aspect: 1 }));
    if (!shot) throw new Error(`${side.name} is no model`);
    shots.push(shot);
  }
  const pictures: Comparison['sides'] = [];
  for (const shot of shots) {
    const extent = extentOf(shots, shot.scene.up);
    pictures.push(
      await turntable({ ...shot, extent, view: shots[1].view, camera: undefined, poster: undefined }, settings),
    );
  }
  return { sides: pictures };
}

/** The vertices of all shots as they stand upright, in a world with this axis up. */
function extentOf(shots: readonly Shot[], up: UpAxis): Geometry {
  const instances = shots.flatMap(({ scene }) => scene.instances);
  const positions = new Float32Array(instances.reduce((sum, { geometry }) => sum + geometry.positions.length, 0));
  let filled = 0;
  for (const { scene } of shots) {
    forEachVertexRun(scene.instances, multiply(invert(UPRIGHT[up]), UPRIGHT[scene.up]), (run) => {
      positions.set(run, filled);
      filled += run.length;
    });
  }
  return { topology: 'points', positions };
}

async function turntable(shot: Shot, settings: PreviewSettings): Promise<Comparison['sides'][number]> {
  const sink = new EncodingSink(settings);
  await previewSubject({ shotAt: () => shot }, settings, sink);
  const { poster, frames } = await sink.finish();
  return { poster, frames };
}
