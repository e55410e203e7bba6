import * as z from 'zod';
import { variants } from '../../files/suggestions.ts';
import { TRIPLE } from '../../values/forms.ts';
import {
  choice,
  flag,
  fraction,
  integer,
  label,
  number,
  OPTIONAL,
  parameter,
  REQUIRED,
  vector,
} from '../../values/parameters.ts';
import { TRANSFORM } from '../../values/transform.ts';
import { ramp } from '../ramp.ts';

const MOST_CURVE_POINTS = 200;

export const FIELD_BASICS = {
  name: label(OPTIONAL, 'The name by which simulated things choose this field in their `fields`.'),
  ...TRANSFORM,
  on: label(OPTIONAL, "The name of an object. The field then acts from that object's middle, and moves with it."),
  applyPerVertex: flag(false, 'Acts from each vertex of that object instead, with an equal share of the magnitude.'),
  magnitude: number(1, 'Its strength. Negative reverses it.'),
  attenuation: number(
    0,
    'How fast it weakens with distance: the strength is divided by (1 + distance) to this power.',
    { min: 0, max: 16 },
  ),
  useMaxDistance: flag(true, 'When off, `maxDistance` is ignored.'),
  maxDistance: number(OPTIONAL, 'How far it reaches. Default: without limit.', { above: 0 }),
  falloffCurve: ramp(
    [[0, 1]],
    "A ramp of its strength, from the middle out to `maxDistance`, or from a volume's core out to its side.",
  ),
};

export const FIELD_VOLUME = {
  volumeShape: choice(
    ['none', 'cube', 'sphere', 'cylinder', 'cone', 'torus', 'curve'],
    'none',
    'The field acts only inside this shape. Unscaled, the shape reaches from -1 to 1, with Y as its axis. A cone points up, and the ring of a torus has radius 1.',
  ),
  volumeExclusion: flag(false, 'Makes the field act only outside its volume.'),
  volumeOffset: vector([0, 0, 0], "Shifts the volume, in the field's own space."),
  volumeSweep: number(360, 'How far a round shape reaches about Y, from +X.', { min: 0, max: 360 }),
  sectionRadius: number(0.5, 'The thickness of a torus or a curve.', { above: 0 }),
  curve: parameter(z.array(TRIPLE).min(2).max(MOST_CURVE_POINTS), OPTIONAL, {
    description: 'The points through which a curve runs.',
    takes: 'list of points',
  }),
  curveRadius: ramp([[0, 1]], 'Multiplies the thickness along a curve.'),
  axialMagnitude: ramp([[0, 1]], 'Multiplies the strength along the axis.'),
  trapInside: number(0, 'How firmly what strays out of the volume is pulled back.', { min: 0, range: [0, 1] }),
  trapRadius: number(
    2,
    "How far `trapInside` reaches, as a multiple of the distance from the volume's core to its side.",
    { above: 1 },
  ),
  trapEnds: flag(
    true,
    'Makes `trapInside` also stop things from leaving by the ends of a cube, cylinder, cone or curve.',
  ),
};

const DOWN = [0, -1, 0] as const;
const ALONG_X = [1, 0, 0] as const;

export const FIELD_TYPES = {
  gravity: {
    direction: vector(
      DOWN,
      'The direction of the pull. Everything accelerates this way by `magnitude`, in units per second squared.',
    ),
  },
  uniform: {
    direction: vector(
      ALONG_X,
      'The direction of the force, whose strength is `magnitude`. It moves light things more than heavy ones.',
    ),
  },
  air: {
    direction: vector(ALONG_X, 'Where the air goes. `magnitude` is how quickly things take on its speed.'),
    speed: number(5, 'The speed of the air, in units a second.'),
    spread: number(180, 'It blows only within this many degrees of its direction, as a fan does.', {
      min: 0,
      max: 180,
    }),
  },
  drag: {
    direction: vector(
      OPTIONAL,
      'If given, only movement along this direction is slowed. The force is `magnitude` times the velocity.',
    ),
  },
  newton: {
    minDistance: number(
      0.2,
      'The field has no pull within this distance. Beyond it, the pull is `magnitude` divided by the squared distance.',
      {
        above: 0,
      },
    ),
  },
  radial: {},
  turbulence: {
    frequency: number(1, 'How many swirls there are in one unit.', { above: 0 }),
    phase: number(0, 'Another phase gives other swirls.'),
    speed: number(0.5, 'How much the phase grows in a second.'),
    noiseLevel: integer(0, 'How many layers of finer swirls are added.', { min: 0, max: 8 }),
    noiseRatio: fraction(0.7, 'The strength of each layer of swirls, compared with the layer before.'),
  },
  vortex: {
    axis: vector(
      [0, 1, 0],
      'Things are pushed anticlockwise around this axis, by `magnitude` times their distance from it.',
    ),
    pull: number(0, 'Also pulls things towards the axis, by this times their distance, so that they stay in orbit.'),
  },
  volumeAxis: {
    awayFromCenter: number(0, 'Pushes away from the middle of the volume.'),
    awayFromAxis: number(0, "Pushes away from the volume's axis, ring or curve."),
    alongAxis: number(0, "Pushes along the volume's axis, ring or curve."),
    aroundAxis: number(0, "Pushes around the volume's axis, ring or curve."),
    directionalSpeed: number(0, 'Pushes along `direction`.'),
    direction: vector(ALONG_X, "The way that `directionalSpeed` pushes, in the field's own space."),
  },
};

type Shapes = typeof FIELD_TYPES;

export type FieldBasics = z.output<z.ZodObject<typeof FIELD_BASICS & typeof FIELD_VOLUME>>;
export type FieldOf<Type extends keyof Shapes> = FieldBasics & { type: Type } & z.output<z.ZodObject<Shapes[Type]>>;
export type FieldDefinition = { [Type in keyof Shapes]: FieldOf<Type> }[keyof Shapes];

const [FIRST, ...OTHERS] = Object.entries(FIELD_TYPES).map(([type, shape]) =>
  z.strictObject({ type: z.literal(type), ...FIELD_BASICS, ...FIELD_VOLUME, ...shape }),
);

export const FIELD = variants('type', [FIRST, ...OTHERS]) as z.ZodType as z.ZodType<FieldDefinition>;

export const FORCE = z.strictObject({
  light: label(REQUIRED, "The name of a light. The force takes on that light's shape, direction and decay."),
  force: choice(
    ['gravity', 'magnet', 'wind', 'drag', 'damp'],
    REQUIRED,
    '`gravity` moves light and heavy things alike, and `magnet` moves light things more. `wind` also moves the air. `drag` thickens the air, and `damp` slows whatever moves.',
  ),
  forceIntensity: number(
    1,
    'The strength. A positive value pushes things away, or slows them. For `wind` it is the speed of the air.',
    {
      range: [-10, 10],
    },
  ),
});

export type ForceDefinition = z.output<typeof FORCE>;
