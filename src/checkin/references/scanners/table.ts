import type { Scanner } from './scanner.ts';

/** Each is loaded only when a file of its type is met. A new format is one file and one line here. */
const SCANNERS: readonly [RegExp, () => Promise<Scanner>][] = [
  [/\.obj$/i, async () => (await import('./obj.ts')).obj],
  [/\.mtl$/i, async () => (await import('./mtl.ts')).mtl],
  [/\.(gltf|glb)$/i, async () => (await import('./gltf.ts')).gltf],
  [/\.usd[ac]?$/i, async () => (await import('./usd.ts')).usd],
  [/\.mtlx$/i, async () => (await import('./materialx.ts')).materialX],
  [/\.ma$/i, async () => (await import('./maya.ts')).maya],
  [/\.mb$/i, async () => (await import('./maya-binary.ts')).mayaBinary],
  [/\.blend$/i, async () => (await import('./blend.ts')).blend],
  [/\.fbx$/i, async () => (await import('./fbx.ts')).fbx],
  [/\.dae$/i, async () => (await import('./collada.ts')).collada],
  [/\.3ds$/i, async () => (await import('./3ds.ts')).threeDs],
  [/\.ply$/i, async () => (await import('./ply.ts')).ply],
  [/\.(scene|shader|texture|light|environment)\.json$/i, async () => (await import('./scene-file.ts')).sceneFile],
];

/** `undefined` for a type of file that names no others, or whose names sq cannot read. */
export function scannerFor(path: string): Promise<Scanner> | undefined {
  return SCANNERS.find(([extension]) => extension.test(path))?.[1]();
}
