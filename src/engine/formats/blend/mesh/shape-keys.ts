import { ramp } from '../../../math/scalars.ts';
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { VertexGroups } from './vertex-groups.ts';

const RELATIVE = 1;
const MUTED = 1;
const PINNED = 1;
/** An absolute key's place is a hundredth of its frame. */
const FRAMES_TO_A_PLACE = 100;

/** The positions that a mesh's shape keys give, at their saved values. */
export function shapedPositions(
  rest: Float32Array,
  key: BlendStruct,
  object: BlendStruct,
  groups: VertexGroups,
): Float32Array {
  const blocks = key.list('block');
  const shapeOf = (block: BlendStruct | undefined): Float32Array => {
    const shape = block?.array('data')?.floats();
    return shape && shape.length >= rest.length ? shape.subarray(0, rest.length) : rest;
  };
  if (hasBits(object, 'shapeflag', PINNED)) return shapeOf(blocks[object.number('shapenr') - 1]);
  const heard = blocks.filter((block) => !hasBits(block, 'flag', MUTED));

  if (key.number('type') !== RELATIVE) {
    const place = key.number('ctime') / FRAMES_TO_A_PLACE;
    const before = heard.findLast((block) => block.number('pos') <= place) ?? heard[0];
    const after = heard.find((block) => block.number('pos') > place) ?? before;
    const [share, to] = [before ? ramp(before.number('pos'), after.number('pos'), place) : 0, shapeOf(after)];
    return shapeOf(before).map((from, at) => from + (to[at] - from) * share);
  }

  const positions = shapeOf(blocks[0]).slice();
  for (const block of heard) {
    const value = block.number('curval');
    if (value === 0 || block === blocks[0]) continue;
    const [shape, base] = [shapeOf(block), shapeOf(blocks[block.number('relative')])];
    const weights = groups.weights(block.string('vgroup'), rest.length / 3);
    for (let at = 0; at < positions.length; at++) {
      positions[at] += (shape[at] - base[at]) * value * (weights?.[Math.floor(at / 3)] ?? 1);
    }
  }
  return positions;
}
