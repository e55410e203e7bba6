import type { Depth, Image } from '../image/image.ts';
import type { Fields } from '../scene/effects.ts';
import type { Shot } from '../scene/shot.ts';
import type { Strands } from '../scene/strands.ts';
import type { Eye, RenderSettings } from './render-settings.ts';

/** What the one who renders decides. */
export interface View extends Pick<RenderSettings, 'camera' | 'mode'> {
  /** The picture's width over its height, as it is shown. */
  aspect: number;
  eye?: Eye;
}

/** What a file says about how it is to be rendered. */
export interface RenderDefaults
  extends Pick<
    RenderSettings,
    'width' | 'height' | 'frames' | 'mode' | 'quality' | 'matte' | 'depth' | 'stereo' | 'padding' | 'fps'
  > {
  pixelAspect?: number;
  fields?: Fields;
  /** Only the matte, the depth or the passes are wanted. */
  withoutImage?: boolean;
}

/** What a previewer makes of an asset, for a preview and for a render alike. It has a shot, a flat picture, or both. */
export interface Subject {
  /** Frames may be fractions. */
  shotAt?(frame: number, view: View): Shot | Promise<Shot>;
  /** Of exactly this size. It stands in for the shot wherever that does not turn. */
  flatAt?(frame: number, width: number, height: number): Image<Depth> | Promise<Image<Depth>>;
  /** Its preview is the flat picture alone. The shot is for those who ask for it. */
  staysFlat?: boolean;
  /** The hair that goes into stroke files. */
  strandsAt?(frame: number): Promise<readonly Strands[]>;
  /** Whether one frame differs from another. */
  isAnimated?: boolean;
  /** It repeats after so long, from frame 1. A turntable plays it while it turns. */
  clip?: { seconds: number; fps: number };
  /** Shown by the poster in place of any frame. */
  posterShot?: Shot;
  /** Its first frame shows it before anything has happened, and so makes a poor poster. */
  isSimulated?: boolean;
  /** Default: the first, or for a simulation the one least like it. */
  posterFrame?: number;
  /** `shotAt` sees to the view's camera, and to its eye where the shot has a camera. */
  choosesCamera?: boolean;
  defaults?(camera?: string): RenderDefaults;
}

/** Whether a mode is more than a setting of the renderer. */
export const isDrawn = (mode: View['mode']): mode is 'wire' | 'hiddenLine' | 'sketch' =>
  mode === 'wire' || mode === 'hiddenLine' || mode === 'sketch';
