// Whether a file's camera is a composed shot, or only what the program started with.

import { rigid, UPRIGHT } from '../../backend/raster/placement.ts';
import { invert, multiply, transformPoint, translation } from '../../math/matrix.ts';
import { column, dot, normalize, type Vec3 } from '../../math/vector.ts';
import type { Camera, Scene } from '../../scene/scene.ts';
import { shapeOfAll, sidesOf, sizeOf } from '../../scene/shape.ts';
import { detailOf, type Eye, eyePosition, type Glance, glance, pieceAt, shareOf } from './glance.ts';
import { connectedPieces, type Piece } from './pieces.ts';
import { proxyOf } from './proxy.ts';
import type { Survey } from './survey.ts';
import { CONTENTS, placeOf, type Room } from './walls.ts';

/** Upright, and in any unit: where Blender (before and since 2.80) and Maya put the camera of a new scene. */
const START_UP_PLACES: Vec3[] = [
  [7.4811, 5.3437, 6.5076],
  [7.3589, 4.9583, 6.9258],
  [28, 21, 28],
];
/** The least fraction of the picture's width or height that the subject must span. */
const LEAST_SPAN = 0.25;
/** A view that leaves out more of the subject than this must be filled by it, and with something to see. */
const CLOSE_UP = { cropped: 0.005, share: 0.5, detail: 3, pieces: 3 };
/** Of the picture. A camera that sees less of what stands in a room faces a wall, or stands outside. */
const LEAST_FURNITURE = 0.02;
const SAMPLED = { pieces: 1000, vertices: 20_000 };
const MOST_CAMERAS = 16;
/** In sizes of the scene: from here a perspective view is as good as a parallel one. */
const FAR_AWAY = 1000;

export function eyeOf({ worldFromCamera, lens }: Camera, { up }: Scene, size: number): Eye {
  const pose = rigid(multiply(UPRIGHT[up], worldFromCamera));
  if (lens.type === 'perspective') return { pose, slope: Math.tan(lens.verticalFov / 2) };
  return { pose: multiply(pose, translation([0, 0, FAR_AWAY * size])), slope: lens.height / 2 / (FAR_AWAY * size) };
}

const isUntouched = (eye: Eye): boolean =>
  START_UP_PLACES.some((place) => dot(normalize(place), normalize(eyePosition(eye))) > 1 - 1e-7) &&
  dot(column(eye.pose, 2), normalize(eyePosition(eye))) > 0.999;

/** At most `most` indices, evenly through `count`. */
function spread(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, step) => Math.floor((step * count) / length));
}

/** From a sample of vertices: how much of the picture the subject spans, and how much of the subject is outside it. */
function framing(subject: readonly Piece[], { pose, slope }: Eye): { span: number; cropped: number } {
  const seen: number[][] = [];
  const sampled = spread(subject.length, SAMPLED.pieces).map((index) => subject[index]);
  let total = 0;
  for (const { instance, uprightFromObject, triangles } of sampled) {
    const { positions, indices } = instance.geometry;
    const cameraFromObject = multiply(invert(pose), uprightFromObject);
    for (const index of spread(
      triangles ? 3 * triangles.length : positions.length / 3,
      SAMPLED.vertices / sampled.length,
    )) {
      const corner = triangles && 3 * triangles[Math.floor(index / 3)] + (index % 3);
      const at = 3 * (corner === undefined ? index : (indices?.[corner] ?? corner));
      const [x, y, z] = transformPoint(cameraFromObject, [positions[at], positions[at + 1], positions[at + 2]]);
      const height = -2 * z * slope;
      if (Math.max(Math.abs(x), Math.abs(y)) < height / 2) seen.push([x / height, y / height]);
      total++;
    }
  }
  const spanOf = (axis: number): number =>
    seen.reduce((most, place) => Math.max(most, place[axis]), -1) -
    seen.reduce((least, place) => Math.min(least, place[axis]), 1);
  return { span: Math.max(spanOf(0), spanOf(1)), cropped: 1 - seen.length / total };
}

/** Whether an eye is between the floor, the ceiling and the outer walls of the scene's room. */
export function isIndoors(eye: Eye, { cutAway }: Survey): boolean {
  if (!cutAway) return false;
  const [place, { walls, floor, ceiling }] = [eyePosition(eye), cutAway.room];
  const isOutside = walls.some(({ normal, inner, isLast }) => isLast && dot(normal, place) > inner);
  return !isOutside && place[1] > floor && place[1] < ceiling;
}

function showsFurniture(seen: Glance, room: Room): boolean {
  const isFurniture = (triangle: number): boolean => {
    const corners = seen.proxy.corners.subarray(9 * triangle, 9 * triangle + 9);
    const isRaised = Math.max(corners[1], corners[4], corners[7]) > room.floor + 0.05 * (room.ceiling - room.floor);
    return isRaised && placeOf(room, corners) === CONTENTS;
  };
  return shareOf(seen, isFurniture) > LEAST_FURNITURE;
}

/** Whether any of the subject is in a camera's picture. */
export function seesSubject(scene: Scene, { subject }: Survey, camera: Camera): boolean {
  const eye = eyeOf(camera, scene, sizeOf(shapeOfAll(subject)));
  return framing(subject, eye).cropped < 1 || shareOf(glance(proxyOf(subject), eye, () => true)) > 0;
}

/** The first of the cameras that shows the whole subject at a fair size, or is filled by a part of a larger scene. */
export function composedCamera(scene: Scene, survey: Survey, cameras: readonly Camera[]): Camera | undefined {
  if (cameras.length === 0) return undefined;
  const box = shapeOfAll(survey.subject);
  const proxy = proxyOf(connectedPieces(scene));
  const subject = new Set(survey.subject.map(({ instance }) => instance));
  // A floor may run out of the picture.
  const things = survey.subject.filter((piece) => sidesOf(piece)[1] > 0.02 * sizeOf(piece));
  const framed = things.length > 0 ? things : survey.subject;
  return cameras.slice(0, MOST_CAMERAS).find((camera) => {
    const eye = eyeOf(camera, scene, sizeOf(box));
    if (isUntouched(eye)) return false;
    const seen = glance(proxy, eye);
    const { span, cropped } = framing(framed, eye);
    const isHidden = shareOf(seen) > 0 && shareOf(seen, (at) => subject.has(pieceAt(proxy, at).instance)) === 0;
    if (isHidden || (survey.cutAway && !showsFurniture(seen, survey.cutAway.room))) return false;
    if (cropped <= CLOSE_UP.cropped) return span >= LEAST_SPAN;
    const shown = new Set([...seen.triangles].filter((at) => at >= 0).map((at) => proxy.owners[at]));
    return shareOf(seen) > CLOSE_UP.share && detailOf(seen) >= CLOSE_UP.detail && shown.size >= CLOSE_UP.pieces;
  });
}
