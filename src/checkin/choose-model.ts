import { posix } from 'node:path';
import type { AssetFiles } from '../engine/formats/asset-files.ts';
import { mostProminent, orElse } from './prominence.ts';

/** Of several exports of one model, the formats that keep most of its look come first. */
const MODEL_TYPES = ['glb', 'gltf', 'usdz', 'usd', 'usda', 'usdc', 'fbx', 'obj', 'dae', '3mf', 'ply', 'stl'];
export const MODEL_EXTENSION = new RegExp(`\\.(${MODEL_TYPES.join('|')})$`, 'i');
const SCENE_HEADER_BYTES = 262_144;

export async function chooseModel(models: readonly string[], files: AssetFiles): Promise<string> {
  return mostProminent(models, files, (path) => MODEL_TYPES.indexOf(posix.extname(path).slice(1).toLowerCase()));
}

/** A model with a camera and lights of its own, as far as the start of a glTF or USD text shows. */
export function isScene(path: string, files: AssetFiles): boolean {
  if (!/\.(glb|gltf|usda?)$/i.test(path)) return false;
  const head = orElse('', () => files.head(path, SCENE_HEADER_BYTES).toString('latin1').replaceAll('\0', ''));
  const hasCamera = /"cameras?"\s*:|\bdef Camera\b/.test(head);
  return hasCamera && /KHR_lights_punctual|\bdef \w+Light\b/.test(head);
}
