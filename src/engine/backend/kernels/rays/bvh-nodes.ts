// How the bounding volume hierarchy lies in memory. A reference to a child has its `Child` kind in the low bits.
import { Instance } from '../records';

export enum Child {
  node,
  triangles,
  discs,
  placement,
}
export const KIND_BITS: usize = 3;
export const LEAF_SIZE = 4;

/** The boxes of four children, a lane each. A missing child has an inside-out box. */
@unmanaged
export class BvhNode {
  lowX: v128;
  lowY: v128;
  lowZ: v128;
  highX: v128;
  highY: v128;
  highZ: v128;
  children: v128;
}

/** Four primitives, a lane each; spare lanes repeat the last. A point's disc has its centre in a, and its radius in bX. */
@unmanaged
export class BvhLeaf {
  aX: v128;
  aY: v128;
  aZ: v128;
  bX: v128;
  bY: v128;
  bZ: v128;
  cX: v128;
  cY: v128;
  cZ: v128;
  /** Counted from the instance's first. */
  primitives: v128;
  /** Meaningless in a mesh's own tree. */
  instances: v128;
}

/** One instance of a mesh that has a tree of its own. */
@unmanaged
export class BvhPlacement {
  meshFromRender0: v128;
  meshFromRender1: v128;
  meshFromRender2: v128;
  /** Where the mesh's origin is in render space. */
  origin: v128;
  instance: Instance;
}
