import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';
import { NumberList } from '../number-list.ts';
import { readXml, type XmlElement } from '../xml.ts';

/** The long lists of one `<mesh>`. */
export interface MeshLists {
  positions: NumberList<Float64Array>;
  corners: NumberList<Int32Array>;
  /** Per triangle its property group, and per corner its place in that group; `INHERITED` where the object's holds. */
  groups: NumberList<Int32Array>;
  places: NumberList<Int32Array>;
}

/** One `.model` file of the package. Element names have lost their namespace prefixes. */
export interface ModelPart {
  /** Objects and property groups, by id. */
  resources: Map<number, XmlElement>;
  meshes: Map<XmlElement, MeshLists>;
  items: XmlElement[];
  /** The names of what it holds that is not drawn. */
  undrawn: Set<string>;
}

export const INHERITED = -1;
/** Where slicers keep what was painted in them. */
const SLICER_PAINT = ['paint_color', 'slic3rpe:mmu_segmentation'];
const UNDRAWN = /displayproperties$|^(booleanshape|displacementmesh|slicestack|levelset)$/;

/** Vertices and triangles go straight into typed arrays as they are parsed: a print may have millions. */
export function readModelPart(bytes: Uint8Array, path: string): ModelPart {
  const meshes = new Map<XmlElement, MeshLists>();
  const undrawn = new Set<string>();
  let lists = emptyLists();
  const root = readXml(bytes, path, (element, parent) => {
    const { attributes } = element;
    element.name = element.name.slice(element.name.indexOf(':') + 1);
    if (element.name === 'mesh') {
      meshes.set(parent, lists);
      lists = emptyLists();
    } else if (element.name === 'vertex') {
      lists.positions.pushThree(Number(attributes.x), Number(attributes.y), Number(attributes.z));
    } else if (element.name === 'triangle') {
      const { v1 = -1, v2 = -1, v3 = -1, pid = INHERITED, p1 = INHERITED, p2 = p1, p3 = p1 } = attributes;
      lists.corners.pushThree(Number(v1), Number(v2), Number(v3));
      lists.places.pushThree(Number(p1), Number(p2), Number(p3));
      lists.groups.push(Number(pid));
      for (const name of SLICER_PAINT) if (attributes[name]) undrawn.add(name);
      checkLimit('triangles', lists.groups.length, path);
    } else if (UNDRAWN.test(element.name)) undrawn.add(element.name);
    return element.name === 'vertex' || element.name === 'triangle';
  });
  if (root.name !== 'model') throw new SqError('bad-file', text.models.wrongFormat(path, '3MF'));

  const within = (name: string): XmlElement[] => root.children.find((child) => child.name === name)?.children ?? [];
  const resources = new Map(within('resources').map((resource) => [Number(resource.attributes.id), resource]));
  return { resources, meshes, items: within('build'), undrawn };
}

function emptyLists(): MeshLists {
  const [corners, groups, places] = Array.from({ length: 3 }, () => new NumberList(Int32Array));
  return { positions: new NumberList(Float64Array), corners, groups, places };
}
