import type { Camera, Scene } from './scene/scene.ts';
import type { TextureImage } from './scene/texture-graph.ts';

export type Lighting =
  /** Our own rig, which stays with the camera and so flatters every side. The scene's lights are ignored. */
  | { type: 'studio' }
  /** A latitude-longitude image lights the scene and shows behind it. */
  | { type: 'panorama'; image: TextureImage; exposure: number }
  /** The scene's own lights and an even fill. With `auto`, the picture is exposed as a camera would. */
  | { type: 'scene'; ambient: number; exposure: number | 'auto' };

/** A scene and how to photograph it: all that `renderShot` needs for a poster and a turntable. */
export interface Shot {
  scene: Scene;
  lighting: Lighting;
  /** Absent: framed tightly, and steadily through the turn. */
  camera?: Camera;
  /** Where the automatic camera starts, in degrees: around the up axis from the front, and above the horizon. */
  view?: { azimuth: number; elevation: number };
  /** What turns about the up axis: the whole scene before the camera (the default), or only its lighting. */
  turn?: 'scene' | 'lighting';
  /** What lies under the scene: only its shadow (the default), a checker that shows through glass, or nothing. */
  ground?: 'shadow' | 'checker' | 'none';
  /** A camera and lighting for the poster alone. Otherwise the poster is the first frame. */
  poster?: { camera: Camera; lighting: Lighting };
}
