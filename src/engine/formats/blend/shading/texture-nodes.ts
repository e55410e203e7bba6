// Images and patterns. The noises are our own: they have the scale and character of Blender's, but not its very blots.
import { TURN } from '../../../math/scalars.ts';
import {
  add,
  apply,
  divide,
  lanes,
  mix,
  multiply,
  oneMinus,
  saturate,
  subtract,
  vector,
} from '../../../scene/graph-algebra.ts';
import { attribute, cells, change, fractal, type Input, type Wrap } from '../../../scene/texture-graph.ts';
import { lessThan, mapped, simplified } from './math-nodes.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';
import type { Picture } from './pictures.ts';
import { weighted } from './shader.ts';

const WRAPS: readonly Wrap[] = ['repeat', 'clamp', 'clamp', 'mirror'];
const CLIP = 2;
const CLOSEST = 1;
const [BOX, SPHERE, TUBE] = [1, 2, 3];
const MOST_OCTAVES = 10;
/** Each lane of a coloured noise is the same noise, read far from the others. */
const LANE_OFFSETS: readonly Input[] = [0, [19, 193, 17], [73, 31, 151]];

const partsOf = (point: Input): Input[] => [...'rgb'].map((lane) => lanes(point, lane));

/** Where a texture node is read: at its Vector, through the mapping that the node itself carries. */
function placeOf(n: NodeReader, usual: () => Input = n.generated): Input {
  const own = n.storage.struct('base.tex_mapping');
  const point = n.linked('Vector') ?? usual();
  const [shift, angles, size] = ['loc', 'rot', 'size'].map((field) => simplified(own?.numbers(field) ?? []));
  return own && size !== 0 ? mapped(point, own.number('type'), [shift, angles, size]) : point;
}

/** Scaled, and flattened to the node's dimensions. */
function domainOf(n: NodeReader): Input {
  const dimensions = n.storage.number('dimensions') || 3;
  const point = dimensions === 1 ? vector(n.get('W'), 0, 0) : placeOf(n);
  return multiply(dimensions === 2 ? multiply(point, [1, 1, 0]) : point, n.get('Scale', 1));
}

/** `point` runs from 0 to 1 through the object. */
export function projected(
  picture: Picture,
  point: Input,
  projection: number,
  lookup: Parameters<Picture['at']>[1],
  blend = 0,
): Input {
  if (projection === BOX) {
    const [x, y, z] = partsOf(point);
    const weights = apply('power', apply('abs', attribute('objectNormal')), 2 / Math.max(blend, 0.05));
    const sides = [vector(y, z), vector(x, z), vector(y, x)].map((uv, axis) =>
      multiply(picture.at(uv, lookup), lanes(weights, 'rgb'[axis])),
    );
    return divide(sides.reduce(add), apply('dot', weights, 1));
  }
  if (projection !== SPHERE && projection !== TUBE) return picture.at(point, lookup);
  const centred = subtract(point, 0.5);
  const round = subtract(0.5, divide(apply('atan2', lanes(centred, 'r'), lanes(centred, 'g')), TURN));
  const height =
    projection === TUBE
      ? lanes(point, 'b')
      : oneMinus(divide(apply('acos', lanes(apply('normalize', centred), 'b')), Math.PI));
  return picture.at(vector(round, height), lookup);
}

function image(n: NodeReader): Input | undefined {
  const { storage } = n;
  // Until 2.80 it was the node that said whether an image holds colours.
  const picture = n.picture(n.block(), n.version < 280 && storage.number('color_space', 1) === 0 ? true : undefined);
  if (!picture) return n.output === 'Alpha' ? 1 : undefined;
  const [point, extension] = [placeOf(n, n.uv), storage.number('extension')];
  const wrap = WRAPS[extension] ?? 'repeat';
  const lookup = { wrap: [wrap, wrap], nearest: storage.number('interpolation') === CLOSEST } as const;
  const pixel = projected(picture, point, storage.number('projection'), lookup, storage.number('projection_blend'));
  const value = n.output !== 'Alpha' ? pixel : picture.hasAlpha ? lanes(pixel, 'a') : 1;
  if (extension !== CLIP) return value;
  const within = multiply(apply('step', 0, point), apply('step', point, 1));
  return multiply(value, multiply(lanes(within, 'r'), lanes(within, 'g')));
}

/** From about -1 to 1. `detail` is the number of octaves after the first. */
export function signedNoise(point: Input, detail: Input, roughness: Input, isNormalized = true): Input {
  const [octaves, ratio] = [add(apply('clamp', detail, 0, MOST_OCTAVES), 1), apply('clamp', roughness, 0, 0.999)];
  const width = apply('length', change('width', point));
  const sum = lanes(fractal(point, multiply(width, 0.5), vector(ratio, 1, octaves, 0)), 'r');
  return isNormalized ? divide(sum, divide(oneMinus(apply('power', ratio, octaves)), oneMinus(ratio))) : sum;
}

const toUnit = (signed: Input): Input => add(multiply(signed, 0.5), 0.5);
const inColor = (point: Input, scalar: (point: Input) => Input): Input =>
  vector(...LANE_OFFSETS.map((offset) => scalar(add(point, offset))));
const perlin = (position: Input): Input => ({ node: 'noise', type: 'perlin', position });
const random = (position: Input): Input => ({ node: 'noise', type: 'cell', position });
const FBM = 1;

function noise(n: NodeReader): Input {
  if (n.storage.number('type', FBM) !== FBM && n.version >= 401) n.omit('Noise Texture: Type');
  const [domain, distortion] = [domainOf(n), n.get('Distortion')];
  const point = distortion === 0 ? domain : add(domain, multiply(inColor(add(domain, 13.5), perlin), distortion));
  const isNormalized = n.storage.number('normalize', 1) !== 0;
  const scalar = (at: Input): Input => {
    const signed = signedNoise(at, n.get('Detail'), n.get('Roughness', 0.5), isNormalized);
    return isNormalized ? toUnit(signed) : signed;
  };
  return n.output === 'Color' ? inColor(point, scalar) : scalar(point);
}

function musgrave(n: NodeReader): Input {
  if (n.storage.number('musgrave_type') !== FBM) n.omit('Musgrave Texture: Type');
  const roughness = apply('power', n.get('Lacunarity'), multiply(n.get('Dimension'), -1));
  return signedNoise(domainOf(n), subtract(n.get('Detail'), 1), roughness, false);
}

const [SECOND_NEAREST, TO_EDGE] = [1, 3];
const SQUARED_UNTIL = 281;

function voronoi(n: NodeReader): Input | undefined {
  const [found, feature] = [cells(domainOf(n), n.get('Randomness', 1)), n.storage.number('feature')];
  const [nearest, next] = [lanes(found, 'r'), lanes(found, 'g')];
  const color = inColor(multiply(lanes(found, feature === SECOND_NEAREST ? 'a' : 'b'), 256), random);
  if (n.version < SQUARED_UNTIL)
    return n.storage.number('coloring') === 0
      ? multiply(nearest, nearest)
      : n.output === 'Color'
        ? color
        : lanes(color, 'r');
  if (n.output === 'Color') return color;
  if (n.output !== 'Distance') return n.omit(`Voronoi Texture: ${n.output}`);
  return feature === TO_EDGE ? multiply(subtract(next, nearest), 0.5) : feature === SECOND_NEAREST ? next : nearest;
}

const [SAW, TRIANGLE] = [1, 2];

function wave(n: NodeReader): Input {
  const [point, { storage }] = [domainOf(n), n];
  const isRings = storage.number('wave_type') !== 0;
  // 3 is the diagonal, or spheres, which was all there was before 2.83.
  const axis = storage.number(isRings ? 'rings_direction' : 'bands_direction', 3);
  const rings = (): Input =>
    apply('length', multiply(point, vector(...[0, 1, 2].map((lane) => Number(lane !== axis)))));
  const along = isRings ? rings() : axis < 3 ? lanes(point, 'rgb'[axis]) : weighted(point, [0.5, 0.5, 0.5]);
  const wobble = (): Input =>
    signedNoise(multiply(point, n.get('Detail Scale')), n.get('Detail'), n.get('Detail Roughness', 0.5));
  const phase = [
    multiply(along, 20),
    n.get('Phase Offset'),
    n.get('Distortion') === 0 ? 0 : multiply(n.get('Distortion'), wobble()),
  ].reduce(add);
  const [profile, turns] = [storage.number('wave_profile'), divide(phase, TURN)];
  if (profile === SAW) return apply('fract', turns);
  return profile === TRIANGLE
    ? apply('abs', subtract(multiply(apply('fract', add(turns, 0.5)), 2), 1))
    : toUnit(multiply(apply('cos', phase), -1));
}

function gradient(n: NodeReader): Input {
  const point = placeOf(n);
  const [x, y] = partsOf(point);
  const ball = apply('max', oneMinus(apply('length', point)), 0);
  const byType = [
    x,
    apply('power', apply('max', x, 0), 2),
    apply('smoothstep', 0, 1, x),
    multiply(add(x, y), 0.5),
    add(divide(apply('atan2', y, x), TURN), 0.5),
    multiply(ball, ball),
    ball,
  ];
  return saturate(byType[n.storage.number('gradient_type')] ?? x);
}

function checker(n: NodeReader): Input {
  // Nudged, so that a face that lies on a cell's wall does not flicker between the two colours.
  const squares = apply('floor', multiply(add(domainOf(n), 1e-4), 0.99995));
  const isOdd = apply('modulo', partsOf(squares).reduce(add), 2);
  return n.output === 'Color' ? mix(n.get('Color2'), n.get('Color1'), isOdd) : isOdd;
}

function brick(n: NodeReader): Input {
  const [[x, y], { storage }, height] = [partsOf(domainOf(n)), n, n.get('Row Height')];
  const row = apply('floor', divide(y, height));
  const inEvery = (field: string): Input => lessThan(apply('modulo', row, Math.max(1, storage.number(field))), 0.5);
  const width = multiply(n.get('Brick Width'), mix(1, storage.number('squash'), inEvery('squash_freq')));
  const along = add(x, multiply(multiply(width, storage.number('offset')), inEvery('offset_freq')));
  const column = apply('floor', divide(along, width));
  const toJoint = (place: Input, size: Input): Input =>
    subtract(multiply(size, 0.5), apply('abs', subtract(apply('modulo', place, size), multiply(size, 0.5))));
  const depth = oneMinus(
    divide(apply('min', toJoint(along, width), toJoint(y, height)), apply('max', n.get('Mortar Size'), 1e-9)),
  );
  const mortar = apply('smoothstep', 0, apply('max', n.get('Mortar Smooth'), 1e-4), depth);
  if (n.output !== 'Color') return mortar;
  const tint = saturate(add(random(vector(column, row, 0)), n.get('Bias')));
  return mix(mix(n.get('Color1'), n.get('Color2'), tint), n.get('Mortar'), mortar);
}

function whiteNoise(n: NodeReader): Input {
  const point = multiply(n.node.number('custom1') === 1 ? n.get('W') : n.get('Vector'), 4096);
  return n.output === 'Color' ? inColor(point, random) : random(point);
}

export const TEXTURE_NODES: NodeTable = {
  TexImage: image,
  TexNoise: noise,
  TexMusgrave: musgrave,
  TexVoronoi: voronoi,
  TexWave: wave,
  TexGradient: gradient,
  TexChecker: checker,
  TexBrick: brick,
  TexWhiteNoise: whiteNoise,
};
