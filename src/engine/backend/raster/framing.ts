// Chooses where the camera stands.

import { multiply, transformPoint, translation } from '../../math/matrix.ts';
import {
  add,
  column,
  directionAt,
  dot,
  facingAway,
  type Mat4,
  radians,
  scale,
  turnAboutY,
  type Vec2,
  type Vec3,
} from '../../math/vector.ts';
import type { Camera, Instance } from '../../scene/scene.ts';
import type { Shot } from '../../scene/shot.ts';
import type { Fields } from '../runtime/heap.ts';
import { forEachVertexRun, type Placement, rigid } from './placement.ts';
import { clipView, parallelView, perspectiveView, slideView } from './views.ts';

/** A camera in render space. */
export interface Viewpoint extends Pick<Camera, 'lens' | 'shift' | 'near' | 'far'> {
  pose: Mat4;
}

export interface ImageSize {
  width: number;
  height: number;
}

/** Takes points as x, y and z in turn. */
type Visit = (run: Float64Array) => void;

/** A portrait lens, except where the surroundings are part of the subject. */
const FIELD_DEGREES = { subject: 26, panorama: 44 };
/** The fraction of the picture that the subject fills at its widest. */
const FILL = 0.92;
const THREE_QUARTER = { azimuth: 32, elevation: 19 };
const SWING = { toSide: 26, toFront: 9, toTop: 33 };
/** A lone point has no size to fit, and a needle seen end on must not touch the lens. */
const MIN_DISTANCE = 1.05;
const RING_POINTS = 48;
/** The contact shadow shows this far beyond what stands on the ground. */
const SHADOW_MARGIN = 1.15;
/** A poster is framed by itself if it could stand this many times closer. It then leaves some room for the shadow. */
const WORTH_OWN_POSTER = 1.3;
const POSTER_MARGIN = 0.04;

/** 1 for a sheet, falling to 0 for anything a third as thick as it is wide. */
const flatness = (thickness: number, width: number): number => Math.max(0, 1 - thickness / (width / 3 || 1));

/** Three-quarters on and a little above; but long things are seen more from their side, and flat ones from their face. */
function chooseView([x, y, z]: Vec3): { azimuth: number; elevation: number } {
  const lengthwise = Math.min(1, Math.max(0, (z / (x || Number.MIN_VALUE) - 1.15) / 0.5));
  return {
    azimuth: THREE_QUARTER.azimuth + SWING.toSide * lengthwise - SWING.toFront * flatness(z, Math.min(x, y)),
    elevation: THREE_QUARTER.elevation + SWING.toTop * flatness(y, Math.min(x, z)),
  };
}

/** Visits the outline of the solid that the scene sweeps as it turns. */
function forEachSweptPoint({ profile, halfSize }: Placement, hasGround: boolean, visit: Visit): void {
  const heightOf = (slice: number): number => halfSize[1] * ((2 * slice) / profile.length - 1);
  const rings = profile.flatMap((radius, slice) =>
    radius < 0
      ? []
      : [
          [radius, heightOf(slice)],
          [radius, heightOf(slice + 1)],
        ],
  );
  if (hasGround) rings.push([Math.max(...profile.slice(0, profile.length / 8)) * SHADOW_MARGIN, heightOf(0)]);
  const run = new Float64Array(rings.length * 3);
  for (let point = 0; point < RING_POINTS; point++) {
    const [x, , z] = directionAt((360 * point) / RING_POINTS, 0);
    for (let ring = 0; ring < rings.length; ring++) {
      run[ring * 3] = x * rings[ring][0];
      run[ring * 3 + 1] = rings[ring][1];
      run[ring * 3 + 2] = z * rings[ring][0];
    }
    visit(run);
  }
}

type Points = (visit: Visit) => void;

function farthestAlong([x, y, z]: Vec3, run: Float64Array): number {
  let farthest = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < run.length; at += 3) {
    const offset = x * run[at] + y * run[at + 1] + z * run[at + 2];
    if (offset > farthest) farthest = offset;
  }
  return farthest;
}

/**
 * Pushes the four sides of the view in until each touches a point: right, left, top and bottom, each as its offset at
 * the origin. `slopes` are the tangents of the view's half angles.
 */
function touchingSides(aim: Mat4, slopes: Vec2, forEachPoint: Points): Float64Array {
  const sides = [0, 1].flatMap((axis) =>
    [1, -1].map((sign) => add(scale(column(aim, axis), sign), scale(column(aim, 2), slopes[axis]))),
  );
  const reach = new Float64Array(4).fill(Number.NEGATIVE_INFINITY);
  forEachPoint((run) => {
    for (let side = 0; side < 4; side++) reach[side] = Math.max(reach[side], farthestAlong(sides[side], run));
  });
  return reach;
}

/** Keeps all of `kept` in view, and uses any height to spare to centre `shown`. */
function closestPose(backward: Vec3, slopes: Vec2, kept: Points, shown: Points): Mat4 {
  const aim = facingAway(backward);
  const [right, left, top, bottom] = touchingSides(aim, slopes, kept);
  const distance = Math.max((right + left) / 2 / slopes[0], (top + bottom) / 2 / slopes[1], MIN_DISTANCE);
  const [, , shownTop, shownBottom] = touchingSides(aim, [0, 0], shown);
  const room = distance * slopes[1];
  const rise = Math.min(room - bottom, Math.max(top - room, (shownTop - shownBottom) / 2));
  return facingAway(backward, transformPoint(aim, [(right - left) / 2, rise, distance]));
}

/** As close as the scene allows at any angle of its turn, so that the camera never has to move. */
export function frameAutomatically(
  shot: Shot,
  instances: readonly Instance[],
  placement: Placement,
  { width, height }: ImageSize,
): Viewpoint {
  const { azimuth, elevation } = shot.view ?? chooseView(placement.halfSize);
  const verticalFov = radians(
    shot.lighting.type === 'panorama' || instances.length === 0 ? FIELD_DEGREES.panorama : FIELD_DEGREES.subject,
  );
  const slope = Math.tan(verticalFov / 2) * FILL;
  const vertices: Points = (visit) => forEachVertexRun(instances, placement.renderFromWorld, visit);
  const swept: Points = (visit) => forEachSweptPoint(placement, shot.ground !== 'none', visit);
  const lens = { type: 'perspective', verticalFov } as const;
  if (instances.length === 0)
    return { pose: facingAway(directionAt(shot.view?.azimuth ?? 0, shot.view?.elevation ?? 0)), lens };
  const pose = closestPose(
    directionAt(azimuth, elevation),
    [(slope * width) / height, slope],
    shot.turn === 'lighting' ? vertices : swept,
    vertices,
  );
  return { pose, lens };
}

/** For a long thing, whose whole turn needs far more room than its first view: a viewpoint for the poster alone. */
export function frameCloser(
  shot: Shot,
  instances: readonly Instance[],
  placement: Placement,
  size: ImageSize,
  turning: Viewpoint,
): Viewpoint | undefined {
  if (shot.camera || shot.extent || shot.turn === 'lighting') return undefined;
  const still = frameAutomatically({ ...shot, turn: 'lighting' }, instances, placement, size);
  const distanceOf = ({ pose }: Viewpoint): number => dot(column(pose, 2), column(pose, 3));
  if (distanceOf(turning) < distanceOf(still) * WORTH_OWN_POSTER) return undefined;
  return { ...still, pose: multiply(still.pose, translation([0, 0, distanceOf(still) * POSTER_MARGIN])) };
}

export function viewpointOf({ worldFromCamera, lens, shift, near, far }: Camera, placement: Placement): Viewpoint {
  const unit = placement.scale;
  return {
    pose: rigid(multiply(placement.renderFromWorld, worldFromCamera)),
    lens: lens.type === 'perspective' ? lens : { ...lens, height: lens.height * unit },
    shift,
    near: near && near * unit,
    far: far && far * unit,
  };
}

export const orbit = (viewpoint: Viewpoint, degrees: number, pivot: Vec3 = [0, 0, 0]): Viewpoint => ({
  ...viewpoint,
  pose: [translation(pivot), turnAboutY(degrees), translation(scale(pivot, -1)), viewpoint.pose].reduce(multiply),
});

/** In degrees. Taken from the camera's right, which is defined even when it looks straight down. */
export const azimuthOf = ({ pose }: Viewpoint): number => (Math.atan2(-pose[2], pose[0]) * 180) / Math.PI;

/** Pixels to a unit, at distance 1 in perspective. */
export const zoomOf = (lens: Camera['lens'], height: number): number =>
  lens.type === 'orthographic' ? height / lens.height : height / 2 / Math.tan(lens.verticalFov / 2);

export function viewFrom({ pose, lens, shift, near, far }: Viewpoint, { width, height }: ImageSize): Fields<'View'> {
  const project = lens.type === 'orthographic' ? parallelView : perspectiveView;
  const view = clipView(project(pose, zoomOf(lens, height), width, height), near, far);
  return shift ? slideView(view, shift[0] * height, -shift[1] * height) : view;
}
