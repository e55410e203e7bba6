// glTF's animations: the translation, rotation, scale and morph weights of nodes.
import type { GLTF } from '@gltf-transform/core';
import { text } from '../../../messages/text.ts';
import { hermite, keyBefore, spanOf, varies } from '../../math/tracks.ts';
import type { Clip, Instance } from '../../scene/scene.ts';
import type { LoadContext } from '../load-context.ts';
import type { Accessors } from './accessors.ts';
import type { GltfFile } from './gltf-file.ts';
import { type PlacedNode, placeNodes } from './nodes.ts';

interface Track {
  node: number;
  property: string;
  times: Float32Array;
  /** For a spline, each key has an in tangent, a value and an out tangent. */
  values: Float32Array;
  /** Numbers to a value. */
  width: number;
  interpolation: string;
}

const WIDTHS: Record<string, number | undefined> = { translation: 3, rotation: 4, scale: 3 };
const SPLINE = 'CUBICSPLINE';
/** Below this angle, spherical interpolation divides by too little, and is as good as linear. */
const SMALLEST_ANGLE = 1e-4;

/** `pose` turns nodes into instances. Animations that move nothing which is drawn are left out. */
export function readClips(
  file: GltfFile,
  rest: PlacedNode[],
  accessors: Accessors,
  pose: (nodes: PlacedNode[]) => Instance[],
  context: LoadContext,
): Clip[] {
  const { json, path } = file;
  if (!json.animations?.length) return [];
  const matters = nodesThatShow(json, rest);
  const animations = json.animations.flatMap((animation, index) => {
    const name = animation.name || `${index + 1}`;
    const tracks = readTracks(animation, accessors);
    if (!tracks) context.warn(text.animation.damagedClip(path, name));
    if (tracks && tracks.length < animation.channels.length)
      context.warn(text.models.notDrawn(path, 'KHR_animation_pointer'));
    const moves = tracks?.some(
      (track) =>
        matters.has(track.node) &&
        track.times.length > 1 &&
        varies(track.values, track.values.length / track.times.length),
    );
    return tracks && moves ? { name, tracks } : [];
  });

  // Blender writes one animation for each object that moves, and they are meant to play together.
  const taken = new Set<number>();
  const together = animations.filter(({ tracks }) => {
    if (tracks.some(({ node }) => taken.has(node))) return false;
    for (const { node } of tracks) taken.add(node);
    return true;
  });
  const all =
    together.length > 1 ? [{ name: '', tracks: together.flatMap(({ tracks }) => tracks) }, ...animations] : animations;
  return all.flatMap(({ name, tracks }) => {
    const { start, end } = spanOf(tracks);
    const instancesAt = (seconds: number): Instance[] => {
      const nodes = [...(json.nodes ?? [])];
      for (const track of tracks)
        nodes[track.node] &&= { ...nodes[track.node], [track.property]: valueAt(track, start + seconds) };
      return pose(placeNodes({ ...file, json: { ...json, nodes } }));
    };
    return end > start ? { name, seconds: end - start, instancesAt } : [];
  });
}

/** Meshes, joints and their ancestors. */
function nodesThatShow({ skins = [] }: GLTF.IGLTF, parentsFirst: readonly PlacedNode[]): Set<number> {
  const shown = new Set(skins.flatMap(({ joints }) => joints));
  for (const { index, node } of parentsFirst.toReversed()) {
    if (node.mesh !== undefined || node.children?.some((child) => shown.has(child))) shown.add(index);
  }
  return shown;
}

/** Absent if the animation is damaged. */
function readTracks({ channels, samplers }: GLTF.IAnimation, accessors: Accessors): Track[] | undefined {
  try {
    const tracks = channels.flatMap(({ target: { node, path: property }, sampler }) => {
      if (node === undefined || !(WIDTHS[property] || property === 'weights')) return [];
      const { input, output, interpolation = 'LINEAR' } = samplers[sampler];
      const [times, values] = [accessors.floats(input), accessors.floats(output)];
      return {
        node,
        property,
        times,
        values,
        interpolation,
        width: values.length / times.length / (interpolation === SPLINE ? 3 : 1),
      };
    });
    const isSound = ({ property, width, times, values }: Track): boolean =>
      width === (WIDTHS[property] ?? Math.round(width)) &&
      times.every(Number.isFinite) &&
      values.every(Number.isFinite);
    return tracks.every(isSound) ? tracks : undefined;
  } catch {
    return undefined;
  }
}

function valueAt({ times, values, width, interpolation, property }: Track, time: number): number[] {
  const key = keyBefore(times, time);
  const next = Math.min(key + 1, times.length - 1);
  const span = times[next] - times[key];
  const t = span > 0 && interpolation !== 'STEP' ? Math.max(0, (time - times[key]) / span) : 0;
  const part = (index: number): number[] => [...values.subarray(index * width, (index + 1) * width)];
  if (interpolation === SPLINE) {
    const [leaving, arriving, to] = [part(3 * key + 2), part(3 * next), part(3 * next + 1)];
    const value = part(3 * key + 1).map((from, lane) =>
      hermite(from, span * leaving[lane], to[lane], span * arriving[lane], t),
    );
    return property === 'rotation' ? unit(value) : value;
  }
  const [from, to] = [part(key), part(next)];
  return property === 'rotation' ? slerp(unit(from), unit(to), t) : from.map((lane, at) => lane + (to[at] - lane) * t);
}

const unit = (quaternion: number[]): number[] => quaternion.map((lane) => lane / (Math.hypot(...quaternion) || 1));

/** The shorter way round. */
function slerp(from: number[], to: number[], t: number): number[] {
  const cosine = from.reduce((sum, lane, at) => sum + lane * to[at], 0);
  const angle = Math.max(SMALLEST_ANGLE, Math.acos(Math.min(1, Math.abs(cosine))));
  const [early, late] = [Math.sin((1 - t) * angle), Math.sin(t * angle) * (cosine < 0 ? -1 : 1)];
  return unit(from.map((lane, at) => early * lane + late * to[at]));
}
