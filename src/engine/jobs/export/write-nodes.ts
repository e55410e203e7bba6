// Nodes, and the tracks that move them. Every node is placed in the world, so none depends on another.
import { createHash } from 'node:crypto';
import type { GLTF } from '@gltf-transform/core';
import { getOrInsert } from '../../base/memoize.ts';
import { decompose } from '../../math/matrix.ts';
import type { Mat4 } from '../../math/vector.ts';
import type { GlbFile } from './glb-file.ts';
import type { SampledClip } from './sample-motion.ts';

/** Where a thing is at rest, and at each time of each clip. */
export interface Motion {
  rest: Mat4;
  clips: Mat4[][];
}

const PATHS = ['translation', 'rotation', 'scale'] as const;
const UNNOTICED = 1e-6;

const differs = (a: ArrayLike<number>, b: readonly number[]): boolean =>
  Array.from(a).some((lane, at) => Math.abs(lane - b[at % b.length]) > UNNOTICED * Math.max(1, Math.abs(lane)));

export class NodeWriter {
  readonly #roots: number[] = [];
  readonly #joints: number[] = [];
  readonly #jointsByMotion = new Map<string, number>();
  readonly #animations: GLTF.IAnimation[];

  constructor(
    private readonly file: GlbFile,
    private readonly clips: readonly SampledClip[],
  ) {
    this.#animations = clips.map(({ name }) => ({ name, channels: [], samplers: [] }));
  }

  get isEmpty(): boolean {
    return this.#roots.length === 0;
  }

  /** A skinned mesh has no motion of its own. */
  addObject(node: GLTF.INode, motion?: Motion): number {
    const index = motion ? this.#add(node, motion) : this.file.add('nodes', node);
    this.#roots.push(index);
    return index;
  }

  /** Joints that always move alike are one node, whichever meshes they serve. */
  addJoint(motion: Motion): number {
    const key = createHash('sha256')
      .update(Float32Array.from([motion.rest, ...motion.clips.flat()].flat()))
      .digest('base64');
    return getOrInsert(this.#jointsByMotion, key, () => {
      this.#joints.push(this.#add({ name: `joint ${this.#joints.length + 1}` }, motion));
      return this.#joints[this.#joints.length - 1];
    });
  }

  addTrack(
    clip: number,
    node: number,
    path: GLTF.AnimationChannelTargetPath,
    values: Float32Array,
    width: number,
  ): void {
    const { channels, samplers } = this.#animations[clip];
    const { times } = this.clips[clip];
    const input = this.file.accessor(values.length === width ? times.subarray(0, 1) : times, 1, 'times');
    const sampler = samplers.push({ input, output: this.file.accessor(values, width, 'values') }) - 1;
    channels.push({ sampler, target: { node, path } });
  }

  finish(): void {
    // The joints of a skin must have one root.
    if (this.#joints.length > 0) this.addObject({ name: 'skeleton', children: this.#joints });
    this.file.add('scenes', { nodes: this.#roots });
    for (const animation of this.#animations) if (animation.channels.length > 0) this.file.add('animations', animation);
  }

  #add(node: GLTF.INode, { rest, clips }: Motion): number {
    const [translation, rotation, scale] = decompose(rest).map((part) => [...part]);
    const index = this.file.add('nodes', { ...node, translation, rotation, scale });
    for (const [clip, matrices] of clips.entries()) {
      const samples = matrices.map(decompose);
      for (const [part, atRest] of [translation, rotation, scale].entries()) {
        const values = Float32Array.from(samples.flatMap((sample) => sample[part]));
        if (!differs(values, atRest)) continue;
        const first = values.slice(0, atRest.length);
        this.addTrack(clip, index, PATHS[part], differs(values, [...first]) ? values : first, atRest.length);
      }
    }
    return index;
  }
}
