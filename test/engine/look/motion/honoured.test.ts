// Every parameter of fields, bodies and particles must change the meshes of a frame, or what is drawn over them.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { FIELD_TYPES } from '../../../../src/engine/look/motion/fields/field-schema.ts';
import { MOTION_TABLES } from '../../../../src/engine/look/motion/motion-tables.ts';
import { translation } from '../../../../src/engine/math/matrix.ts';
import { openScene } from '../../../support/scenes.ts';

const SIDE = 24;
const CHECKER = { type: 'checker' };
const FADE = [
  [0, 0.9],
  [1, 0.1],
];
const GROWING = {
  keys: [
    [1, 0.5],
    [9, 1],
  ],
};
const STAGE = {
  objects: [
    { type: 'sphere', name: 'a', radius: GROWING, segments: [6, 4], translate: [0, 0.6, 0], rotate: [20, 0, 10] },
    {
      type: 'scatter',
      name: 'b',
      count: 2,
      size: [2, 0, 2],
      translate: [0, 0.3, 0],
      objects: [{ type: 'box', size: 0.5 }],
    },
  ],
  lights: [
    { type: 'point', name: 'l' },
    { type: 'spot', name: 'm', position: [1, 2, 0] },
  ],
  cameras: [{ position: [0, 0, 9], lookAt: [0, 0, 0] }],
};
const GAS = { object: 'a', rate: 600, density: 0.3 };
const SPRAY = { ...GAS, motionType: 'solid', collisions: true };
const RADIAL = [{ type: 'radial' }, { type: 'uniform', name: 'f' }];
const [SPLITS, HAIR, LIT] = [{ splitTime: 0.1 }, { motionType: 'hair' }, { lighting: 'selfShadowing' }];
const field = (base) => (own) => ({ particles: [GAS], fields: [{ type: 'radial', magnitude: 9, ...base, ...own }] });
const emitter = (own) => ({ particles: [{ ...GAS, ...own }], fields: RADIAL });
const when = (fields, ...names) => Object.fromEntries(names.map((name) => [name, fields]));
const CURVE = {
  volumeShape: 'curve',
  curve: [
    [0, 0, 0],
    [0, 2, 0],
  ],
};

/** For each table: a scene around its parameters, what each needs `beside` it, and `values` that cannot be guessed. */
// biome-ignore format: a table
const SETTINGS = {
  Dynamics: { scene: (dynamics) => ({ dynamics, particles: [SPRAY], bodies: [{ object: 'b' }] }), values: { floor: false, ceiling: 1, left: 0, right: 0, front: 0, back: 0, turbulence: true, substeps: 2, startFrame: 2, seed: 2, posterFrame: 3 } },
  'Air turbulence': { scene: (turbulence) => ({ dynamics: { turbulence }, particles: [GAS] }) },
  'Every field': {
    scene: (own) => ({ ...field({ type: 'uniform', volumeShape: 'cube', attenuation: 1 })(own), ...(own.name && { particles: [{ ...GAS, fields: ['f'] }], fields: [{ type: 'radial', name: 'f' }, { type: 'uniform', ...own }] }) }),
    beside: { name: { name: 'g' }, rotationOrder: { rotate: [30, 40, 50] }, applyPerVertex: { on: 'a' }, useMaxDistance: { maxDistance: 0.5 } },
    values: { name: 'f', on: 'a', rotationOrder: 'zyx' },
  },
  "A field's volume": {
    scene: field({ volumeShape: 'cylinder' }),
    beside: { ...when(CURVE, 'curve', 'curveRadius', 'sectionRadius'), ...when({ trapInside: 1 }, 'trapRadius', 'trapEnds') },
    values: { volumeShape: 'torus', curve: [[0, 0, 0], [2, 0, 0]], trapRadius: 1.1 },
  },
  ...Object.fromEntries(Object.keys(FIELD_TYPES).map((type) => [type, {
    scene: field({ type, ...(type === 'volumeAxis' && { volumeShape: 'cube' }) }),
    beside: { noiseRatio: { noiseLevel: 1 }, ...(type === 'volumeAxis' && { direction: { directionalSpeed: 1 } }) },
    values: { minDistance: 1, noiseLevel: 1 },
  }])),
  Force: { scene: (own) => ({ particles: [SPRAY], forces: [{ light: 'l', force: 'damp', ...own }] }), values: { light: 'm', force: 'drag' } },
  Body: { scene: (own) => ({ bodies: [{ object: 'b', velocity: [1, -2, 0], ...own }], particles: [GAS], fields: RADIAL }), values: { object: 'a', type: 'passive' }, beside: { type: { velocity: undefined } } },
  'Soft body': {
    scene: (own) => ({ softBodies: [{ object: 'a', ...own }], fields: RADIAL }),
    beside: { ...when({ goal: 0.7 }, 'goalMap', 'goalScale', 'goalSmoothness', 'hideOriginal'), convert: { duplicate: true } },
    values: { object: 'b', pins: [{ min: [-1, 0, -1], max: [1, 1, 1] }] },
  },
  Pin: { scene: (own) => ({ softBodies: [{ object: 'a', pins: [{ min: [-1, 0, -1], max: [1, 1, 1], ...own }] }] }), values: { min: [-1, -1, -1], max: [1, 0.1, 1] } },
  Warp: { scene: (own) => ({ warps: [{ light: 'm', object: 'a', ...own }] }), values: { light: 'l', object: 'b', mode: 'off', warpSteps: 3 } },
  'How particles are emitted': { scene: emitter, beside: { light: { object: undefined, light: 'l' }, lifespanMin: { lifespanMin: 1 }, lifespanMax: { lifespanMin: 1 } }, values: { object: 'b', light: 'm', motionType: 'solid', startFrame: 2, endFrame: 2, seed: 1 } },
  'How particles move': {
    scene: emitter,
    beside: {
      diffusionRate: { diffusion: true },
      ...when(SPRAY, 'mass', 'elasticity', 'friction', 'hitMethod'),
      splitVelocityMin: { ...SPRAY, hitMethod: 'split' },
      ...when(HAIR, 'hairLengthMin', 'hairLengthMax', 'hairSegments', 'hairStiffness'),
      ...when(SPLITS, 'numChildren', 'branchAngle', 'randomization'),
    },
    values: { hitMethod: 'splitSkim', splitVelocityMin: 50, splitTime: 0.1, hairLengthMax: 3, hairSegments: 3, numChildren: 3 },
  },
  'How particles look': {
    scene: emitter,
    beside: { ...when(LIT, 'translucence', 'surfaceShading'), ...when({ renderType: 'blobby', density: undefined }, 'blobThreshold', 'shader'), noiseFreq: { blobNoise: 1 } },
    values: { streak: 4, renderType: 'cloud', lighting: 'illuminated', shader: { name: 'water' } },
  },
};

function guess(schema) {
  const { takes } = z.globalRegistry.get(schema);
  const usual = schema.def.defaultValue;
  const byKind = {
    'true or false': !usual,
    ramp: FADE,
    texture: CHECKER,
    'colour or texture': '#c84',
    'list of names': ['f'],
  };
  return byKind[takes] ?? (takes.endsWith('3 numbers') ? [0.7, 0.6, 0.4] : usual ? usual * 0.4 : 0.6);
}

async function outcomeOf(motion) {
  const subject = openScene({ ...STAGE, ...motion });
  const { scene, effects } = await subject.shotAt(6, { aspect: 1 });
  const film = {
    ...{ width: SIDE, height: SIDE, color: new Float32Array(4 * SIDE * SIDE), region: { left: 0, top: 0 } },
    passes: { depth: new Float32Array(SIDE * SIDE).fill(99), glow: new Float32Array(4 * SIDE * SIDE) },
    camera: {
      worldFromCamera: translation([0, 0.5, 6]),
      perspective: true,
      zoom: [SIDE, SIDE],
      center: [SIDE / 2, SIDE / 2],
    },
  };
  for (const overlay of effects.overlays ?? []) overlay(film);
  const hash = createHash('md5').update(film.color).update(film.passes.glow).update(`${subject.posterFrame}`);
  for (const { geometry, worldFromObject, material } of scene.instances) {
    hash.update(geometry.positions).update(geometry.normals).update(`${worldFromObject}${material.name}`);
  }
  return hash.digest('hex');
}

const [, ...TABLES] = ['Scenes', 'Fields', 'Bodies', 'Particles'].flatMap((chapter) => MOTION_TABLES[chapter]);

describe.each(TABLES)('$title', ({ title, shape }) => {
  const { scene, beside = {}, values = {} } = SETTINGS[title];
  test.each(Object.keys(shape))('%s', async (name) => {
    const changed = outcomeOf(scene({ ...beside[name], [name]: values[name] ?? guess(shape[name]) }));
    // This only says what is the case anyway, and so rules a copy out.
    if (name === 'convert') await expect(changed).rejects.toThrow(/duplicate/);
    else expect(await changed).not.toBe(await outcomeOf(scene({ ...beside[name] })));
  });
});
