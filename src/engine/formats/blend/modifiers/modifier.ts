import type { Mat4 } from '../../../math/vector.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { BlendFile } from '../file/read-blend.ts';
import type { Libraries } from '../libraries.ts';
import { type Mesh, valuesOf } from '../mesh/mesh.ts';
import type { VertexGroups } from '../mesh/vertex-groups.ts';

/** What a modifier may know of its object and the scene. */
export interface ModifierContext {
  object: BlendStruct;
  file: BlendFile;
  libraries: Libraries;
  groups: VertexGroups;
  /** Takes another object's own space to this one's. */
  localFrom(other: BlendStruct): Mat4;
  /** Another object's surface, with its own modifiers. */
  meshOf(other: BlendStruct): Mesh;
  /** As many of the wanted levels of subdivision as the preview has room for. */
  affordLevels(mesh: Mesh, wanted: number): number;
  /** Says that the result lacks something, which Blender may then be asked for. */
  omit(feature: string): void;
}

/** `settings` is the modifier's structure in the file. The mesh that is given stays as it is. */
export type Modifier = (mesh: Mesh, settings: BlendStruct, context: ModifierContext) => Mesh;

/** The fields in which modifiers name a vertex group. */
export const GROUP_FIELDS = ['defgrp_name', 'vgroup', 'vgroup_name'];

/** Each point's weight in the modifier's vertex group: 1 if it has none. */
export function weightsFor(mesh: Mesh, settings: BlendStruct, isInverted: boolean): (point: number) => number {
  const name = GROUP_FIELDS.map((field) => settings.string(field)).find(Boolean);
  const weights = name === undefined ? undefined : valuesOf(mesh, `group:${name}`);
  return (point) => (!weights ? 1 : isInverted ? 1 - weights[point] : weights[point]);
}
