// What every texture is given, and what it gives back.

import type * as z from 'zod';
import type { Image } from '../../image/image.ts';
import type { Mat4, Vec2 } from '../../math/vector.ts';
import type { Input } from '../../scene/texture-graph.ts';
import type { Mapped, Mapping, Texture } from '../values/mapped.ts';
import type { WrittenFile } from '../values/parameters.ts';

/** Where a texture is looked up. Each width says how far the value moves within one pixel, and so how much to blur. */
export interface Site {
  uv: Input;
  /** Along u and along v. */
  uvWidth: Input;
  position: Input;
  positionWidth: Input;
  /** A unit vector in the space of `position`. */
  normal: Input;
  /** The unit vector along which an environment is seen: on a surface, the mirrored view. */
  direction: Input;
  directionWidth: Input;
  /** Where that line of sight starts, in the world. */
  origin: Input;
  /** The unit vector towards the viewer. */
  view: Input;
}

export interface Sample {
  color: Input;
  /** 0 where the texture leaves the surface bare. */
  coverage: Input;
}

/** A camera as a projector. It looks along its own -Z. */
export interface Projector {
  worldFromCamera: Mat4;
  isOrthographic: boolean;
  /** Half the width and height of what it sees: one unit away, or anywhere if it is orthographic. */
  filmGate: Vec2;
  /** The same for the picture that is rendered. */
  resolutionGate: Vec2;
  /** Of the middle of the picture, in the units of the gates. */
  offset?: Vec2;
}

/** What a texture may know of the scene. Without a scene, every item lies at the origin and the camera is in front. */
export interface Surroundings {
  /** The name of the object being shaded. */
  objectName?: string;
  /** That name, and then those of the groups around it. */
  owners?: readonly string[];
  /** Where the named object, group, light or camera is; without a name, the shaded object's topmost owner. */
  worldFromItem?(name?: string): Mat4 | undefined;
  /** Without a name, the camera that renders. */
  camera?(name?: string): Projector | undefined;
}

export type Inputs<Definition> = {
  [Name in keyof Definition as Definition[Name] extends Mapped ? Name : never]: Input;
};

export interface Lookup extends Site {
  /** `number` anywhere below a parameter that takes a number. */
  target: Mapping['target'];
  surroundings: Surroundings;
  /** The point in the world, before any placement. */
  world: Site;
  /** The same lookup somewhere else. */
  moved(changes: Partial<Site & Pick<Lookup, 'target'>>): Lookup;
  /** A parameter's value here. */
  input(value: Mapped): Input;
  /** The same for all numbers and colours of a definition. Those that are never read cost nothing. */
  inputs<Definition extends object>(definition: Definition): Inputs<Definition>;
  /** A parameter's value with its coverage apart. */
  layer(value: Mapped): Sample;
  /** The tiles of a path with `<UDIM>`. */
  tiles(file: WrittenFile): ReadonlyMap<number, Image> | undefined;
  /** `undefined`, after a warning, if it cannot be read. */
  image(file: WrittenFile): Image | undefined;
}

export interface TextureType {
  name: string;
  family: 'surface' | 'solid' | 'environment' | 'utility';
  description: string;
  /** Its own, without those that its family shares. */
  parameters: z.ZodRawShape;
  schema: z.ZodObject;
  /** It shows the shape that it lies on, and so nothing on a flat one. */
  needsShape?: boolean;
  sample(definition: Texture, at: Lookup): Sample;
}
