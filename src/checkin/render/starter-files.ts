// What `sq new` writes between a file's braces. Each renders well as it is.
import type { LookFileKind } from '../../engine/types.ts';
import type { Catalogue } from '../../messages/text.ts';

type Starter = (comments: Catalogue['output']['starter']) => string;

const shader: Starter = (say) => `
  // ${say.models}
  "model": "pbr",
  // ${say.solid}
  "baseColor": { "type": "sMarble", "fillerColor": "#e8e2d6", "veinColor": "#27566b" },
  // ${say.roughness}
  "roughness": 0.15,
  "metallic": 0,
  // ${say.bump}
  "bump": { "type": "sFractal", "scale": 0.3 },
  "bumpDepth": 0.002,
`;

const texture: Starter = (say) => `
  // ${say.textureTypes}
  "type": "checker",
  "color1": "#ece4d2",
  // ${say.nested}
  "color2": { "type": "fractal", "rgbMult": "#2f7f8f", "rgbOffset": "#0b2a38" },
  "uRepeat": 3,
  "vRepeat": 3,
  "rotate": 0,
`;

const light: Starter = (say) => `
  // ${say.lightTypes}
  "type": "spot",
  "color": "#ffe9cf",
  "intensity": 8,
  // ${say.place}
  "position": [3, 5, 4],
  "lookAt": [0, 0, 0],
  // ${say.decay}
  "decay": 1,
  // ${say.cone}
  "spread": 50,
  "penumbra": 15,
  "shadows": true,
  "softShadows": true,
  "radius": 0.15,
  // ${say.fog}
  // "fog": { "intensity": 0.1 },
`;

const environment: Starter = (say) => `
  // ${say.background}
  // ${say.sun}
  "color": { "type": "sky", "elevation": 35, "azimuth": 320 },
  // ${say.illumination}
  "illumination": 1,
  // ${say.fogTypes}
  "fogType": "off",
  "fogColor": "#c9d4e0",
  "fogDepth": 30,
`;

const scene: Starter = (say) => `
  // ${say.objects}
  "objects": [
    { "type": "plane", "name": "floor", "size": [200, 200], "shader": { "color": "#b9b4ab" } },
    {
      "type": "sphere",
      "name": "ball",
      "translate": [0, 1, 0],
      // ${say.shader}
      "shader": { "model": "pbr", "baseColor": "#c8452c", "roughness": 0.25 },
    },
    {
      "type": "scatter",
      // ${say.scatter}
      "seed": 1,
      "count": 30,
      "size": [9, 0, 7],
      "spacing": 0.7,
      "scaleRange": [0.6, 1.2],
      "objects": [{ "type": "box", "size": 0.3, "bevel": 0.03, "translate": [0, 0.15, 0] }],
      "shader": { "model": "phong", "color": "#2f6f86" },
    },
  ],
  "lights": [
    { "type": "directional", "position": [-4, 6, 3], "color": "#fff0dc", "shadows": true, "softShadows": true },
  ],
  "environment": { "color": "#b7c6d9", "illumination": 0.6, "fogType": "constant", "fogColor": "#b7c6d9", "fogDepth": 60 },
  "cameras": [{ "name": "main", "position": [0, 3, 9], "lookAt": [0, 0.8, 0], "angleOfView": 38 }],
  // ${say.motion}
  // "hair": [{ "on": "ball", "follicles": 1500, "length": 0.3, "hairColor": "#c8452c" }],
  // "particles": [{ "object": "ball", "motionType": "solid", "size": 0.05, "streak": 1, "color": "#ffb040" }],
  // ${say.render}
  "render": { "width": 960, "height": 540 },
`;

export const STARTERS: Record<LookFileKind, Starter> = { shader, texture, light, environment, scene };
