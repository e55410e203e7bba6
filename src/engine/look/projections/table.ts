import { TURN } from '../../math/scalars.ts';
import { radians, type Vec2 } from '../../math/vector.ts';
import { add, apply, divide, multiply, subtract, vector } from '../../scene/graph-algebra.ts';
import { attribute, math } from '../../scene/texture-graph.ts';
import { abs, fract, largestLane, latLongOf, length, x, y, z } from '../textures/shaping.ts';
import { atUv } from '../textures/sites.ts';
import { strongestFaceUv } from './box-faces.ts';
import { throughCamera } from './camera.ts';
import type { Projection } from './projection.ts';
import { centred, mirrorBallUv, seenAlong, standingOn } from './projection.ts';
import { triplanar } from './triplanar.ts';

/** One copy spans -1 to 1. */
const planar: Projection = {
  takes: ['axis'],
  project: ({ axis = 'z' }, at, cast) => cast(centred(seenAlong(axis, at.position)), multiply(at.positionWidth, 0.5)),
};

/** The middle of the texture faces +Z. */
const spherical: Projection = {
  takes: ['axis', 'uAngle', 'vAngle'],
  project({ axis = 'y', uAngle, vAngle }, at, cast) {
    const position = standingOn(axis, at.position);
    const level = length(multiply(position, [1, 0, 1]));
    const copies: Vec2 = [1 / radians(uAngle), 1 / radians(vAngle)];
    const uv = add(multiply(math('atan2', position, vector(z(position), level)), copies), 0.5);
    return cast(uv, multiply(divide(at.positionWidth, vector(level, length(position))), copies));
  },
};

/** The middle of the texture faces +Z, and its height spans -1 to 1. */
const cylindrical: Projection = {
  takes: ['axis', 'uAngle'],
  project({ axis = 'y', uAngle }, at, cast) {
    const position = standingOn(axis, at.position);
    const around = divide(math('atan2', x(position), z(position)), radians(uAngle));
    const arc = multiply(length(multiply(position, [1, 0, 1])), radians(uAngle));
    return cast(vector(add(around, 0.5), centred(y(position))), divide(at.positionWidth, vector(arc, 2)));
  },
};

/** Wraps the disc of the texture round the origin, like a sweet in its paper, with one pinch at the back. */
const ballProjection: Projection = {
  takes: ['axis'],
  project({ axis = 'z' }, at, cast) {
    const uv = mirrorBallUv(math('normalize', seenAlong(axis, at.position)));
    return cast(uv, divide(at.positionWidth, multiply(length(at.position), 4)));
  },
};

/** The same texture on the six faces of a box, cast from its centre. */
const cubic: Projection = {
  takes: [],
  project(_, at, cast) {
    const reach = largestLane(abs(at.position));
    return cast(strongestFaceUv(divide(at.position, reach), at.position), divide(at.positionWidth, multiply(reach, 2)));
  },
};

/** In each unit cube, one column of the texture, chosen at random, runs out from the middle to the corners. */
const concentric: Projection = {
  takes: [],
  project(_, { position, positionWidth }, cast) {
    const pace = 2 / Math.sqrt(3);
    const outward = multiply(length(subtract(fract(position), 0.5)), pace);
    return cast(vector({ node: 'noise', type: 'cell', position }, outward), multiply(positionWidth, [0, pace]));
  },
};

/** What a panorama shows behind the point. Only the projector's turn matters. */
const alongRay: Projection = {
  takes: [],
  project(_, at, cast) {
    const uv = latLongOf(multiply(at.view, -1));
    // A graph cannot tell how the view changes within a pixel. This is right for a surface a few units away.
    return cast(uv, multiply(at.positionWidth, [0.25 / TURN, 0.25 / Math.PI]));
  },
};

/** A mesh has at most two. */
const uvSet: Projection = {
  takes: ['uvSet', 'output'],
  isUnplaced: true,
  project({ uvSet: index, output }, at, cast) {
    if (output === 'success') return { color: apply('step', index + 0.5, attribute('uvSetCount')), coverage: 1 };
    const { uv, uvWidth } = index === 1 ? atUv(attribute('uv1')) : at.world;
    return cast(uv, uvWidth);
  },
};

/** By the name that a file gives as its `mapping`. */
export const PROJECTIONS = {
  none: { takes: [], isUnplaced: true, project: () => ({ color: 0, coverage: 0 }) },
  planar,
  spherical,
  cylindrical,
  ball: ballProjection,
  cubic,
  triplanar,
  concentric,
  camera: throughCamera,
  environment: alongRay,
  uv: uvSet,
} satisfies Record<string, Projection>;
