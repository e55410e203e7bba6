import type { Image } from '../image/image.ts';
import type { Vec3 } from '../math/vector.ts';

export type LineKind = 'profile' | 'crease' | 'border' | 'intersection';

const INK: Vec3 = [0, 0, 0];

export const DEFAULT_TOON_OUTLINES = {
  profileLines: 'curves' as 'off' | 'curves' | 'offsetMesh',
  creaseLines: true,
  borderLines: 'openEdge' as 'off' | 'openEdge' | 'shaderBoundary' | 'openEdgeAndShaderBoundary',
  intersectionLines: false,
  selfIntersect: false,
  /** In scene units; under `screenspaceWidth`, in twentieths of the image's height. */
  lineWidth: 0.1,
  /** A map is looked up by the surface's UVs. */
  lineWidthMap: 0.5 as number | Image,
  lineOpacity: 1,
  lineOpacityMap: 1 as number | Image,
  lineOffset: 0,
  depthBias: 0,
  profileLineWidth: 1,
  creaseLineWidth: 1,
  borderLineWidth: 1,
  intersectionLineWidth: 1,
  profileColor: INK,
  creaseColor: INK,
  borderColor: INK,
  intersectionColor: INK,
  profileWidthModulation: 0,
  creaseWidthModulation: 0,
  borderWidthModulation: 0.5,
  intersectionWidthModulation: 0,
  profileBreakAngle: 180,
  creaseBreakAngle: 80,
  borderBreakAngle: 80,
  intersectionBreakAngle: 180,
  creaseAngleMin: 20,
  creaseAngleMax: 90,
  intersectionAngleMin: 1,
  intersectionAngleMax: 1,
  hardCreasesOnly: true,
  backfacingCreases: true,
  smoothProfile: true,
  lightingBasedWidth: 0,
  lineEndThinning: 0,
  lineExtend: 0,
  screenspaceWidth: false,
  distanceScaling: 0,
  minPixelWidth: 0,
  maxPixelWidth: 1000,
};

export type ToonOutlines = typeof DEFAULT_TOON_OUTLINES & {
  /** The names of the instances to outline. Absent: all. */
  objects?: readonly string[];
};
