import { unescape as unescapeUri } from 'node:querystring';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { memoize } from '../../base/memoize.ts';
import { readZip } from '../../base/zip.ts';
import { multiply } from '../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';
import type { Scene } from '../../scene/scene.ts';
import { Descent } from '../descent.ts';
import type { LoadContext } from '../load-context.ts';
import { readXml, type XmlElement } from '../xml.ts';
import { type MeshLists, type ModelPart, readModelPart } from './model-part.ts';
import { buildObject, type Package } from './objects.ts';
import { readPalette } from './palette.ts';

interface PlacedObject {
  part: ModelPart;
  object: XmlElement;
  worldFromObject: Mat4;
}

const USUAL_ROOT = '/3D/3dmodel.model';

export async function load3mf(path: string, context: LoadContext): Promise<Scene> {
  const source = openPackage(path, context);
  const paletteOf = memoize(readPalette);
  const builderOf = memoize((part: ModelPart) =>
    memoize((object: XmlElement) => buildObject(object, part.meshes.get(object) as MeshLists, paletteOf(part), source)),
  );
  const placing = placeObjects(source).map(async ({ part, object, worldFromObject }) =>
    (await builderOf(part)(object)).map((own) => ({
      ...own,
      worldFromObject: multiply(worldFromObject, own.worldFromObject),
    })),
  );
  return { instances: (await Promise.all(placing)).flat(), lights: [], cameras: [], up: 'z' };
}

/** Names in a package are URIs, and their letter case does not matter. */
function openPackage(path: string, context: LoadContext): Package {
  const fold = (name: string): string => unescapeUri(name).replace(/^\//, '').toLowerCase();
  const entries = new Map([...readZip(context.files.read(path), path)].map(([name, entry]) => [fold(name), entry]));
  return { path, context, read: memoize((name: string) => entries.get(fold(name))?.read()) };
}

/** The meshes of the build, through components, which slicers keep in model files of their own. */
function placeObjects({ path, read, context }: Package): PlacedObject[] {
  const partNamed = memoize((name: string): ModelPart => {
    const bytes = read(name);
    if (!bytes) throw new SqError('bad-file', text.models.missingMember(path, name));
    const part = readModelPart(bytes, path);
    for (const feature of part.undrawn) context.warn(text.models.notDrawn(path, feature));
    return part;
  });
  const placed: PlacedObject[] = [];
  const descent = new Descent(path);

  function visit({ attributes }: XmlElement, from: ModelPart, worldFromParent: Mat4): void {
    const elsewhere = Object.entries(attributes).find(([name]) => name.endsWith(':path'))?.[1];
    const part = elsewhere ? partNamed(elsewhere) : from;
    const object = part.resources.get(Number(attributes.objectid));
    const name = `object ${attributes.objectid}`;
    if (!object) throw new SqError('bad-file', text.models.missingMember(path, name));
    const worldFromObject = multiply(worldFromParent, matrixOf(attributes.transform));
    if (part.meshes.has(object)) placed.push({ part, object, worldFromObject });
    const inside = object.children.flatMap((child) => child.children);
    if (inside.some((child) => child.name === 'beamlattice')) context.warn(text.models.notDrawn(path, 'beamlattice'));
    descent.into(object, name, () => {
      for (const child of inside) if (child.name === 'component') visit(child, part, worldFromObject);
    });
  }

  const relationships = read('/_rels/.rels');
  const start =
    relationships &&
    readXml(relationships, path).children.find(({ attributes }) => attributes.Type?.endsWith('/3dmodel'));
  const root = partNamed(start?.attributes.Target ?? USUAL_ROOT);
  for (const item of root.items) visit(item, root, IDENTITY);
  return placed;
}

/** Twelve numbers: where the three axes go, then the origin. */
function matrixOf(written: string | undefined): Mat4 {
  if (!written) return IDENTITY;
  const [a, b, c, d, e, f, g, h, i, x, y, z] = written.trim().split(/\s+/).map(Number);
  return [a, b, c, 0, d, e, f, 0, g, h, i, 0, x, y, z, 1];
}
