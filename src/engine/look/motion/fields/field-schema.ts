import * as z from 'zod';
import { variants } from '../../files/suggestions.ts';
import { TRIPLE } from '../../values/forms.ts';
import {
  choice,
  flag,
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
  name: label(OPTIONAL, 'For the `fields` of what is to feel it.'),
  ...TRANSFORM,
  on: label(OPTIONAL, "The name of an object. The field then acts from that object's middle, and moves with it."),
  applyPerVertex: flag(false, 'Acts from each vertex of that object instead, with an equal share of the magnitude.'),
  magnitude: number(1, 'Its strength. Negative reverses it.'),
  attenuation: number(0, 'It is divided by 1 plus the distance, to this power.', { min: 0, max: 16 }),
  useMaxDistance: flag(true, 'Off ignores `maxDistance`.'),
  maxDistance: number(OPTIONAL, 'How far it reaches. Default: without limit.', { above: 0 }),
  falloffCurve: ramp([[0, 1]], "Its strength from the middle to `maxDistance`, or from a volume's core to its side."),
};

export const FIELD_VOLUME = {
  volumeShape: choice(
    ['none', 'cube', 'sphere', 'cylinder', 'cone', 'torus', 'curve'],
    'none',
    'It acts only inside this. Unscaled, a shape spans -1 to 1 about Y. A cone points up, and the ring of a torus has radius 1.',
  ),
  volumeExclusion: flag(false, 'It acts only outside instead.'),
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
  trapRadius: number(2, "That pull reaches this many times as far from the core as the volume's side.", { above: 1 }),
  trapEnds: flag(true, 'It holds at the ends of a cube, cylinder, cone or curve too.'),
};

const DOWN = [0, -1, 0] as const;
const ALONG_X = [1, 0, 0] as const;

export const FIELD_TYPES = {
  gravity: { direction: vector(DOWN, 'Everything gains `magnitude` units a second each second this way.') },
  uniform: { direction: vector(ALONG_X, 'A force of `magnitude` this way, which moves light things more.') },
  air: {
    direction: vector(ALONG_X, 'Where the air goes. `magnitude` is how quickly things take on its speed.'),
    speed: number(5, 'In units a second.'),
    spread: number(180, 'It blows only within this many degrees of its direction, as a fan does.', {
      min: 0,
      max: 180,
    }),
  },
  drag: {
    direction: vector(OPTIONAL, 'It brakes only along this. The force is `magnitude` times the velocity.'),
  },
  newton: {
    minDistance: number(0.2, 'It attracts by `magnitude` over the squared distance, but not within this.', {
      above: 0,
    }),
  },
  radial: {},
  turbulence: {
    frequency: number(1, 'Swirls to a unit.', { above: 0 }),
    phase: number(0, 'Another phase gives other swirls.'),
    speed: number(0.5, 'How much the phase grows in a second.'),
    noiseLevel: integer(0, 'Layers of finer swirls.', { min: 0, max: 8 }),
    noiseRatio: number(0.7, 'The strength of each against the one before.', { min: 0, max: 1 }),
  },
  vortex: {
    axis: vector([0, 1, 0], 'It pushes anticlockwise about this, by `magnitude` times the distance from it.'),
    pull: number(0, 'It draws towards the axis too, by this times the distance, so that things stay in orbit.'),
  },
  volumeAxis: {
    awayFromCenter: number(0, "A push from the volume's middle."),
    awayFromAxis: number(0, 'From its axis, ring or curve.'),
    alongAxis: number(0, 'Along that.'),
    aroundAxis: number(0, 'Around that.'),
    directionalSpeed: number(0, 'Along `direction`.'),
    direction: vector(ALONG_X, "In the field's own space."),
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
  light: label(REQUIRED, 'The name of the light whose shape, direction and decay it has.'),
  force: choice(
    ['gravity', 'magnet', 'wind', 'drag', 'damp'],
    REQUIRED,
    '`gravity` moves all masses alike, and `magnet` light ones more. `wind` moves the air too. `drag` thickens the air, and `damp` slows whatever moves.',
  ),
  forceIntensity: number(1, 'Positive pushes away, or slows. For `wind` it is the speed of the air.', {
    range: [-10, 10],
  }),
});

export type ForceDefinition = z.output<typeof FORCE>;
