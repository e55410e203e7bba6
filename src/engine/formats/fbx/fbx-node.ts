export type FbxNumbers = Float64Array | Float32Array | Int32Array | Uint8Array;

/** Most of a file's arrays (edges, tangents, curves) are never looked at, so each is unpacked only when called for. */
export type FbxArray = () => FbxNumbers;

/** An integer too large for a double, which only an object's id ever is, is kept as its digits. */
export type FbxValue = number | string | Uint8Array | FbxArray;

/** A record of an FBX file, the same from the binary and the text form. */
export interface FbxNode {
  name: string;
  values: FbxValue[];
  children: FbxNode[];
}

export function childNamed(node: FbxNode | undefined, name: string): FbxNode | undefined {
  return node?.children.find((child) => child.name === name);
}

export function childrenNamed(node: FbxNode | undefined, name: string): FbxNode[] {
  return node?.children.filter((child) => child.name === name) ?? [];
}

export function stringIn(node: FbxNode | undefined, name: string): string {
  const value = childNamed(node, name)?.values[0];
  return typeof value === 'string' ? value : '';
}

/** FBX 6 has no arrays, and lists their numbers as values. */
export function arrayIn(node: FbxNode | undefined, name: string): FbxNumbers | undefined {
  const values = childNamed(node, name)?.values ?? [];
  if (typeof values[0] === 'number') return Float64Array.from(values, Number);
  return typeof values[0] === 'function' ? values[0]() : undefined;
}
