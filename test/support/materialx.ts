import { listMaterialX } from '../../src/engine/formats/materialx/load-materialx.ts';

/** Every material of a document, translated. */
export async function loadMaterialX(path, context) {
  return Promise.all(listMaterialX(path, context).map((material) => material.load()));
}
