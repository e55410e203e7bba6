import { readXml } from '../../xml.ts';
import { PrimSpec } from '../layer.ts';

/** The attribute that holds a material's name in the MaterialX document that it comes from. */
export const MATERIALX_NAME = 'sq:materialx';

/** A MaterialX document as USD presents it: each material is a prim in `/MaterialX/Materials`. */
export function materialXLayer(bytes: Uint8Array, path: string): PrimSpec {
  const root = new PrimSpec();
  root.metadata.set('defaultPrim', 'MaterialX');
  const materials = define(define(root, 'MaterialX', ''), 'Materials', '');
  for (const { name: category, attributes } of readXml(bytes, path).children) {
    const { name, type } = attributes;
    if (name === undefined || (type !== 'material' && category !== 'material')) continue;
    const { properties } = define(materials, name, 'Material');
    properties.set(MATERIALX_NAME, { typeName: 'string', metadata: new Map(), values: [() => name] });
  }
  return root;
}

function define(parent: PrimSpec, name: string, typeName: string): PrimSpec {
  const prim = new PrimSpec();
  prim.specifier = 'def';
  prim.typeName = typeName;
  parent.children.set(name, prim);
  return prim;
}
