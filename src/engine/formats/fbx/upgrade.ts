// Writing the records of FBX 7, for a file of an older version.
import type { FbxNode, FbxValue } from './fbx-node.ts';

export const record = (name: string, values: FbxValue[], children: FbxNode[] = []): FbxNode => ({
  name,
  values,
  children,
});

export const properties = (values: Record<string, FbxValue>): FbxNode =>
  record(
    'Properties70',
    [],
    Object.entries(values).map(([name, value]) => record('P', [name, '', '', '', value])),
  );

/** The objects and connections of the new file. */
export class Upgrade {
  readonly objects: FbxNode[] = [];
  readonly connections: FbxNode[] = [];

  /** Gives the new object's id. */
  add(kind: string, name: string, subtype: string, children: FbxNode[], id = `#${this.objects.length}`): string {
    this.objects.push(record(kind, [id, name, subtype], children));
    return id;
  }

  connect(from: FbxValue, to: FbxValue, property?: FbxValue): void {
    this.connections.push(record('C', property === undefined ? ['OO', from, to] : ['OP', from, to, property]));
  }
}
