// The keyframer's nodes. A mesh is stored where its first node puts it, so they matter only for its other copies.
import { checkLimit } from '../../base/limits.ts';
import { getOrInsert } from '../../base/memoize.ts';
import { invert, multiply, rotation, scaling, translation } from '../../math/matrix.ts';
import { IDENTITY, type Mat4, scale, type Vec3 } from '../../math/vector.ts';
import type { Chunk } from './chunk.ts';

const OBJECT_NODE = 0xb002;
const NODE = { header: 0xb010, pivot: 0xb013, position: 0xb020, rotation: 0xb021, scale: 0xb022, id: 0xb030 };
/** Its flags and eight unused bytes. */
const TRACK_HEAD_SHORTS = 5;
/** Tension, continuity, bias, and two of easing. */
const KEY_OPTIONS = [1, 2, 4, 8, 16];

interface Node {
  name: string;
  parent: number;
  local: Mat4;
  pivot: Vec3;
}

/** By the name of a mesh: what takes it to each of its places, the first of which is where it lies. */
export function readCopies(keyframer: Chunk | undefined, path: string): Map<string, Mat4[]> {
  const nodes = new Map<number, Node>();
  for (const [index, chunk] of (keyframer?.all(OBJECT_NODE) ?? []).entries()) {
    const header = chunk.first(NODE.header);
    if (!header) continue;
    const [name, [, , parent]] = [header.string(), header.shorts(3)];
    const pivot = vectorOf(chunk.first(NODE.pivot)?.floats(3) ?? [0, 0, 0]);
    nodes.set(chunk.first(NODE.id)?.short() ?? index, { name, parent, pivot, local: localOf(chunk) });
  }
  function worldOf({ parent, local }: Node, depth: number): Mat4 {
    checkLimit('nesting', depth, path);
    const above = nodes.get(parent);
    return above ? multiply(worldOf(above, depth + 1), local) : local;
  }
  const byName = new Map<string, Node[]>();
  for (const node of nodes.values()) getOrInsert(byName, node.name, () => []).push(node);
  const copiesOf = (namesakes: Node[]): Mat4[] => {
    const [first, ...others] = namesakes.map((node) => multiply(worldOf(node, 0), translation(scale(node.pivot, -1))));
    return [IDENTITY, ...others.map((other) => multiply(other, invert(first)))];
  };
  return new Map([...byName].flatMap(([name, all]) => (all.length > 1 ? [[name, copiesOf(all)]] : [])));
}

const vectorOf = ([x, y, z]: Iterable<number>): Vec3 => [x, y, z];

function localOf(node: Chunk): Mat4 {
  const [angle, ...axis] = firstKey(node.first(NODE.rotation), 4) ?? [0];
  return [
    translation(vectorOf(firstKey(node.first(NODE.position), 3) ?? [0, 0, 0])),
    // Its angles run clockwise.
    angle && axis.some(Boolean) ? rotation(vectorOf(axis), -angle) : IDENTITY,
    scaling(vectorOf(firstKey(node.first(NODE.scale), 3) ?? [1, 1, 1])),
  ].reduce(multiply);
}

function firstKey(track: Chunk | undefined, width: number): Float32Array | undefined {
  track?.shorts(TRACK_HEAD_SHORTS);
  if (!track?.long()) return undefined;
  const [, options] = [track.long(), track.short()];
  track.floats(KEY_OPTIONS.filter((option) => options & option).length);
  return track.floats(width);
}
