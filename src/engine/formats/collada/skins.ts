import { multiply } from '../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';
import { InfluenceTable, skin } from '../mesh/deform.ts';
import type { XmlElement } from '../xml.ts';
import { type ColladaDocument, childrenOf, descend, inputOf, matrixAt, numbersOf, sourceNumbers } from './document.ts';
import type { ColladaMesh } from './meshes.ts';

/** Where the joint of this name is in the world. */
export type JointFinder = (name: string) => Mat4 | undefined;

/** The mesh in world space, in the pose that the joints hold. With a joint missing, it stays as it was bound. */
export function skinMesh(
  mesh: ColladaMesh,
  source: XmlElement,
  findJoint: JointFinder,
  document: ColladaDocument,
): ColladaMesh {
  const shape = descend(source, 'bind_shape_matrix');
  const boundFromParts = multiply(shape ? matrixAt(numbersOf(shape)) : IDENTITY, mesh.geometryFromParts);
  const jointList = descend(source, 'joints');
  const nameSource = document.find('source', inputOf(jointList, 'JOINT')?.attributes.source);
  const names =
    (descend(nameSource, 'Name_array') ?? descend(nameSource, 'IDREF_array'))?.text.trim().split(/\s+/) ?? [];
  const worlds = names.map(findJoint).filter((world) => world !== undefined);
  if (worlds.length === 0 || worlds.length < names.length) return { ...mesh, geometryFromParts: boundFromParts };

  const inverses = sourceNumbers(document, inputOf(jointList, 'INV_BIND_MATRIX')?.attributes.source, 16);
  const posed = worlds.map((world, joint) => multiply(multiply(world, matrixAt(inverses, 16 * joint)), boundFromParts));
  const table = readWeights(descend(source, 'vertex_weights'), mesh.positionCount, document);
  const parts = mesh.parts.map((part) => ({
    ...part,
    geometry: skin(part.geometry, [table.of(part.sources)], [boundFromParts, ...posed]),
  }));
  return { ...mesh, parts, geometryFromParts: IDENTITY };
}

/** The file's joint -1 is the mesh as it was bound, so all joints move up by one. */
function readWeights(list: XmlElement | undefined, positionCount: number, document: ColladaDocument): InfluenceTable {
  const [jointColumn, weightColumn] = ['JOINT', 'WEIGHT'].map((semantic) =>
    Number(inputOf(list, semantic)?.attributes.offset),
  );
  const stride = Math.max(1, childrenOf(list, 'input').length);
  const weights = sourceNumbers(document, inputOf(list, 'WEIGHT')?.attributes.source, 1);
  const rows = numbersOf(descend(list, 'v'));
  const table = new InfluenceTable(positionCount);
  let at = 0;
  for (const [position, count] of numbersOf(descend(list, 'vcount')).entries()) {
    for (let left = count; left > 0 && at < rows.length; left--, at += stride) {
      table.add(position, rows[at + jointColumn] + 1, weights[rows[at + weightColumn]]);
    }
  }
  return table;
}
