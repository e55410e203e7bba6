// For each table of the reference, a scene in which its parameters should matter.

import { PNG } from 'pngjs';
import { PRIMITIVES } from '../../../../src/engine/look/objects/primitives.ts';
import { slidingTriangle } from '../../../support/clips.ts';

function png(seed) {
  const image = new PNG({ width: 8, height: 8 });
  image.data.forEach((_, at) => {
    image.data[at] = at % 4 === 3 ? 255 - (at % 7) * 30 : ((at >> 2) * (37 + seed) + (at % 4) * (at >> 2) * 91) % 256;
  });
  return PNG.sync.write(image);
}

export const FILES = {
  'slide.glb': slidingTriangle(),
  'a.png': png(0),
  'b.png': png(5),
  ...Object.fromEntries([1, 2, 3].map((frame) => [`plate.${frame}.png`, png(10 * frame)])),
  'a.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n',
  'b.obj': 'v 0 0 0\nv -1 0 0\nv 0 2 1\nf 1 2 3\n',
  'a.mtl': 'newmtl red\nKd 1 0 0\nnewmtl green\nKd 0 1 0\n',
  'b.mtl': 'newmtl blue\nKd 0 0 1\n',
};

export const CHECKER = { type: 'checker', uRepeat: 3, vRepeat: 3 };
const SHOWROOM = { type: 'chrome' };
const MOVING = {
  keys: [
    [1, [-1, 1, 0]],
    [3, [3, 1, 0]],
  ],
};
const MIRROR = { model: 'phong', reflectivity: 1, specular: 0.9, reflectLimit: 3, shadowLimit: 2 };
const GLASS = { transparency: 0.8 };
const BALL = { type: 'sphere', name: 'ball', translate: [0, 1, 0], segments: [12, 8] };
const FLOOR = { type: 'plane', name: 'floor', size: [8, 8], shader: { color: CHECKER, diffuse: 0.6 } };
const BLOCK = { type: 'box', name: 'block', size: 1, translate: [1, 0.6, 0.4], rotate: [0, 30, 0] };
const KEY = { type: 'point', name: 'key', position: [-2, 4, 2], decay: 0, shadows: true };
const FILL = { type: 'ambient', name: 'fill', intensity: 0.2 };
const CAMERA = { name: 'main', position: [0, 3, 7], lookAt: [0, 1, 0] };

/** `ball`, `light` and `camera` change the usual ones; anything else is a field of the scene. */
export function stage({ ball, light, camera, render, ...scene } = {}) {
  return {
    objects: [FLOOR, BLOCK, ball?.type ? { name: 'ball', translate: [0, 1, 0], ...ball } : { ...BALL, ...ball }],
    lights: [FILL, light ? { name: 'key', position: [-1, 2.4, 1.2], ...light } : KEY],
    cameras: [
      { ...CAMERA, ...camera },
      { name: 'side', position: [7, 2, 0] },
    ],
    environment: { color: 0.1 },
    render: { width: 32, height: 32, ...render },
    ...scene,
  };
}

const traced = { mode: 'raytrace' };
const shader = (base, scene) => (fields) =>
  stage({ ball: { shader: { ...base, ...fields } }, render: traced, ...scene });
const light = (base) => (fields) => stage({ light: { ...base, ...fields } });
const optic = (name, base) => (fields) => stage({ light: { type: 'point', [name]: { ...base, ...fields } } });
const object = (base) => (fields) => stage({ ball: { ...base, ...fields } });
const globals = (name, render, scene) => (fields) => stage({ render: { ...render, [name]: fields }, ...scene });
const VOLUME = { type: 'volume', scale: 3, decay: 0.5 };
const GLOWING = { ball: { shader: { incandescence: CHECKER, glowIntensity: 1 } } };
const BREAKUP = {
  noiseFreq: { radialNoise: 1 },
  noiseThreshold: { noise2d: 1 },
  noiseScale: { noise2d: 1 },
  noiseOffset: { noise2d: 1 },
};
const each = (names, fields) => Object.fromEntries(names.split(' ').map((name) => [name, fields]));
const SHADOWS = { shadows: true };
const SOFT = { shadows: true, softShadows: true };
const SEQUENCE = { image: 'plate.#.png' };
const CORNERS = { bottomLeft: [-2, -2], topRight: [2, 2] };

/**
 * `scene` puts fields where the table's parameters belong. `beside` has the other fields that a parameter needs, and under
 * `stage` changes to the rest of the scene. `values` has what to try where that cannot be guessed.
 */
export const SETTINGS = {
  'Every model but layered': {
    scene: shader(MIRROR),
    beside: {
      bumpDepth: { bump: CHECKER },
      displacementDepth: { displacement: CHECKER },
      translucenceDepth: { translucence: 1 },
      hideSource: { glowIntensity: 1 },
      refractLimit: GLASS,
      shadowLimit: { stage: { lights: [{ ...KEY, position: [6, 0.5, 3] }] } },
      matteTransparency: { stage: { render: { composite: true } } },
      ...each('useFillColor fillColor uPatchLines vPatchLines', { stage: { render: { mode: 'hiddenLine' } } }),
    },
    values: { reflectLimit: 0, refractLimit: 0, shadowLimit: -1 },
  },
  'lambert, phong, blinn and lightsource': {
    scene: shader({}),
    beside: {
      ...each(
        'opacityDepth transparencyDepth refractiveIndex refractionJitter surfaceWidth chromaticAberration',
        GLASS,
      ),
      refractionSamples: { ...GLASS, refractionJitter: 0.5 },
    },
  },
  'lambert, phong and blinn': { scene: shader({}) },
  'phong and blinn': {
    scene: shader({ model: 'blinn' }),
    beside: { reflection: { stage: { render: { mode: 'raycast' } } }, useReflectionMap: { reflection: SHOWROOM } },
    values: { reflection: SHOWROOM, clearcoat: false },
  },
  phong: { scene: shader({ model: 'phong' }) },
  blinn: { scene: shader({ model: 'blinn' }) },
  Clearcoat: { scene: (clearcoat) => shader({ model: 'phong' })({ clearcoat }) },
  pbr: {
    scene: shader({ model: 'pbr' }, { environment: { color: SHOWROOM, illumination: 1 } }),
    beside: {
      clearcoatRoughness: { clearcoat: 1 },
      sheenRoughness: { sheenColor: 1 },
      ...each('thinWalled attenuationColor', { transmission: 1 }),
      attenuationDistance: { transmission: 1, attenuationColor: 0.5 },
      subsurfaceColor: { subsurface: 1 },
    },
  },
  file: { scene: shader({ model: 'file', file: 'a.mtl' }), values: { file: 'b.mtl', material: 'green' } },
  layered: {
    scene: shader({ model: 'layered', layers: [{}] }),
    values: { layers: [{}, { color: 'red', transparency: CHECKER }] },
  },

  'Every light': {
    scene: light({ type: 'spot' }),
    beside: { shadowColor: SHADOWS, shadowSamples: SOFT },
  },
  'point, spot, area and linear': { scene: light({ type: 'area' }) },
  'Every light but area and linear': { scene: light({ type: 'point', ...SHADOWS }), beside: { radius: SOFT } },
  'directional, area, linear and volume': { scene: light({ type: 'linear' }) },
  spot: {
    scene: light({ type: 'spot', ...SHADOWS }),
    beside: each('edgeQuality minDepth blendOffset', { resolution: 32 }),
    values: { resolution: 16, penumbra: 30, minDepth: 3, blendOffset: 10 },
  },
  ambient: { scene: light({ type: 'ambient' }) },
  volume: {
    scene: light(VOLUME),
    beside: {
      specular: { stage: { ball: { shader: MIRROR } } },
      dropoff: { shape: 'cylinder' },
      dropoffStart: { shape: 'cylinder', dropoff: 1 },
      torusRadius: { shape: 'torus' },
      coneEndRadius: { shape: 'cone' },
      concentric: { directional: 0.5 },
    },
  },
  Turbulence: { scene: (turbulence) => light(VOLUME)({ turbulence }) },
  'Every light but ambient': { scene: light({ type: 'point' }) },
  'point and spot': { scene: light({ type: 'spot' }) },
  'Light glow': { scene: optic('glow'), beside: { ...BREAKUP, ...each('starPoints rotation', { starLevel: 2 }) } },
  'Light halo': { scene: optic('halo') },
  'Light fog': { scene: optic('fog'), beside: BREAKUP },
  'Lens flare': { scene: optic('lensFlare') },

  Environment: {
    scene: (fields) => stage({ environment: { color: 0.1, ...fields } }),
    beside: {
      sequence: { backdrop: 'plate.#.png' },
      ...each('fogColor fogDepth', { fogType: 'constant' }),
      ...each('altitudeMin altitudeMax densityMap', { fogType: 'layered' }),
      column: { fogType: 'layered', densityMap: { type: 'ramp', rampType: 'u' } },
      ...each('minDistance maxDistance', { fogType: 'maxMin' }),
      glow: { stage: GLOWING },
    },
    values: { backdrop: 'a.png', glow: false },
  },
  'Shader glow': {
    scene: (glow) => stage({ ...GLOWING, environment: { glow } }),
    beside: each('starPoints rotation', { starLevel: 2 }),
  },

  'Every object': {
    scene: object({ type: 'box', rotate: [20, 30, 40], bevel: 0.3 }),
    beside: {
      doubleSided: { stage: { camera: { position: [0, 1.1, 0.2] } } },
      opposite: { doubleSided: false },
      eulerFilter: {
        rotate: {
          keys: [
            [1, [0, 170, 0]],
            [4, [0, -170, 0]],
          ],
        },
      },
      motionBlurred: { translate: MOVING, stage: { render: { motionBlur: true, motionSamples: 2 } } },
    },
    values: { shader: { color: 'red' }, lights: ['fill'], rotate: [50, 0, 10] },
  },
  model: {
    scene: object({ type: 'model', file: 'a.obj' }),
    beside: {
      clip: { file: 'slide.glb' },
      clipStart: { file: 'slide.glb' },
      clipSpeed: { file: 'slide.glb' },
      clipRepeat: { file: 'slide.glb', clipStart: -30 },
    },
    values: { file: 'b.obj', up: ['x', 'z', '-y'], height: 2, clip: false },
  },
  group: { scene: object({ type: 'group', objects: [{ type: 'box' }] }), values: { objects: [{ type: 'disk' }] } },
  scatter: {
    scene: object({ type: 'scatter', count: 20, objects: [{ type: 'box', size: 0.5 }] }),
    beside: { align: { on: 'block' } },
    values: { objects: [{ type: 'disk' }], on: 'floor', count: 8, spacing: 2, size: 3 },
  },
  ...Object.fromEntries(Object.keys(PRIMITIVES).map((type) => [type, { scene: object({ type, segments: [8, 4] }) }])),
  lathe: {
    scene: object({
      type: 'lathe',
      profile: [
        [1, 0],
        [0, 1],
      ],
    }),
    values: {
      profile: [
        [0, 0],
        [1, 1, 0.2],
        [0, 2],
      ],
    },
  },
  Tessellation: {
    scene: object({ type: 'sphere' }),
    beside: {
      ...each('uniformU uniformV', { adaptive: false }),
      ...each('adaptive minSubdiv curvatureThreshold', { stage: { render: { meshTolerance: 1 } } }),
    },
    values: { minSubdiv: 1, maxSubdiv: 2, curvatureThreshold: 0.999, uniformU: 1, uniformV: 1, segments: [5, 3] },
  },

  Scene: {
    scene: (fields) => ({ ...stage(), ...fields }),
    values: {
      objects: [BALL],
      lights: [FILL],
      cameras: [{}],
      environment: { color: 'red' },
      outlines: [{}],
      render: { width: 32, height: 32, gamma: 2 },
    },
  },
  Camera: {
    scene: (camera) => stage({ camera }),
    beside: {
      orthographicWidth: { type: 'orthographic' },
      fit: { filmBack: [0.4, 0.2] },
      ...each('fStop autoFocus focalDistance unitsPerFoot depthOfField', { unitsPerFoot: 50, depthOfField: true }),
      depthOfField: { unitsPerFoot: 50, depthOfField: false },
      ...each('eyeOffset parallel', { stereo: true }),
      motionBlur: {
        position: {
          keys: [
            [1, [-9, 3, 7]],
            [3, [9, 3, 7]],
          ],
        },
        stage: { render: { motionSamples: 2 } },
        motionBlur: false,
      },
    },
    values: {
      fit: ['horizontal'],
      near: 6.5,
      far: 7,
      angleOfView: 60,
      focalDistance: 0.05,
      unitsPerFoot: 99,
      filmOffset: [0.05, 0],
      imagePlanes: [{ image: 'a.png' }],
    },
  },
  'Image plane': {
    scene: (fields) => stage({ camera: { imagePlanes: [{ image: 'a.png', priority: 1, ...fields }] } }),
    beside: {
      ...each('frameType frameOffset', SEQUENCE),
      frame: { ...SEQUENCE, frameType: 'keyframe', frame: 1 },
      maskFile: { maskType: 'file', maskFile: 'a.png' },
      invertMask: { maskType: 'image' },
      ...each('keyColor hueRange satRange valRange threshold', { maskType: 'chromaKey' }),
      ...each('bottomLeft topRight', CORNERS),
      ...each('wrapH wrapV', { coverage: [20, 20] }),
    },
    values: {
      image: 'b.png',
      priority: -1,
      frameType: ['off'],
      frame: 3,
      maskType: ['image', 'chromaKey'],
      maskFile: 'b.png',
      topRight: [1, 1],
      offset: [2, 3],
      coverage: [4, 4],
    },
  },
  'Render globals': {
    scene: (render) => stage({ render }),
    beside: {
      ...each('samples bounces noiseThreshold fireflyLimit', { quality: 'final', samples: 64 }),
      aaThreshold: { aaMin: 0 },
      ...each('aaMin aaMax jitter', { aaThreshold: 0.7 }),
      ...each('maxReflections maxShadowLevels', {
        ...traced,
        stage: { ball: { shader: MIRROR }, floor: { shader: { shadowLimit: 2 } } },
      }),
      maxRefractions: { ...traced, stage: { ball: { shader: GLASS } } },
      meshTolerance: { stage: { ball: { type: 'sphere' } } },
      invisibleCastShadows: { stage: { ball: { visible: false } } },
      motionBlur: { motionBlur: false, motionSamples: 2, stage: { ball: { translate: MOVING } } },
      ...each('shutterAngle motionSamples', {
        motionBlur: true,
        motionSamples: 2,
        stage: { ball: { translate: MOVING } },
      }),
      fields: { stage: { ball: { translate: MOVING } } },
      coverageThreshold: { composite: true },
      quick: { mode: 'quick' },
      lines: { mode: 'wire' },
    },
    values: {
      ...{
        width: 24,
        height: 24,
        camera: 'side',
        frames: '2-3',
        fps: 25,
        samples: 4,
        bounces: 0,
        noiseThreshold: 0.5,
        fireflyLimit: 0.01,
        aaMin: 4,
        aaMax: 0,
      },
      ...{
        mode: ['quick', 'raytrace', 'wire', 'hiddenLine'],
        quality: ['draft', 'low', 'high'],
        motionSamples: 3,
        meshTolerance: 1,
      },
      ...{
        toneMap: ['neutral'],
        maxReflections: 0,
        maxRefractions: 0,
        maxShadowLevels: 0,
        quick: { flatShading: true },
        lines: { thick: true },
      },
    },
  },
  'Post filter': { scene: globals('postFilter') },
  'Quick mode': { scene: globals('quick', { mode: 'quick' }, { light: { type: 'spot', shadows: true }, ...GLOWING }) },
  'Line modes': {
    scene: globals('lines', { mode: 'hiddenLine' }),
    beside: { fillColor: { useFillColor: true }, useFillColor: { uPatchLines: 0 } },
  },
  Outlines: {
    scene: (fields) => stage({ outlines: [{ intersectionLines: true, lineWidth: 0.2, ...fields }] }),
    beside: {
      creaseAngleMin: { creaseAngleMax: 170 },
      borderBreakAngle: { lineExtend: 1, stage: { floor: { size: [3, 3] } } },
      intersectionAngleMin: { intersectionAngleMax: 180 },
      ...each('distanceScaling minPixelWidth maxPixelWidth', { screenspaceWidth: true }),
      ...each('profileBreakAngle creaseBreakAngle intersectionBreakAngle', { lineExtend: 1 }),
    },
    values: {
      objects: ['ball'],
      intersectionLines: false,
      minPixelWidth: 3,
      maxPixelWidth: 0.1,
      creaseAngleMin: 89,
      creaseBreakAngle: 170,
      borderBreakAngle: 170,
      intersectionAngleMin: 170,
      intersectionAngleMax: 180,
      borderLines: ['off', 'shaderBoundary'],
      creaseAngleMax: 170,
    },
  },
};
