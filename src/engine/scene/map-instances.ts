import type { Clip, Instance, Scene } from './scene.ts';

/** The scene with its instances changed, and those of every pose of its clips too. */
export function mapInstances(scene: Scene, change: (instances: Instance[]) => Instance[]): Scene {
  const clips = scene.clips?.map(
    (clip): Clip => ({ ...clip, instancesAt: (seconds, filter) => change(clip.instancesAt(seconds, filter)) }),
  );
  return { ...scene, instances: change(scene.instances), ...(clips && { clips }) };
}
