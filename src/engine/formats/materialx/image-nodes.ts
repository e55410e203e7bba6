import { add, apply, constantOf, divide, lanes, mix, multiply, subtract, vector } from '../../scene/graph-algebra.ts';
import { type Input, math, type Wrap } from '../../scene/texture-graph.ts';
import { decodeNormal, NORMAL, POSITION, UV } from './geometry-nodes.ts';
import { pickChannels, rotate2d } from './math-nodes.ts';
import type { Lookup, NodeReader, NodeTable } from './node-reader.ts';

const WRAPS = new Map<string, Wrap>([
  ['clamp', 'clamp'],
  ['constant', 'clamp'],
  ['black', 'clamp'],
  ['mirror', 'mirror'],
]);
/** Keeps the weights of a triplanar blend within what a 32-bit float can hold. */
const SHARPEST_BLEND = 0.03;

const wrapOf = (mode: string): Wrap => WRAPS.get(mode) ?? 'repeat';

/** An image node's file at `uv`, as the node's own type. */
function sample(n: NodeReader, file: string, uv: Input, more: Lookup = {}): Input {
  const [uMode, vMode] = [n.string('uaddressmode'), n.string('vaddressmode')];
  const lookup: Lookup = {
    uv: uv === UV ? undefined : uv,
    wrap: [wrapOf(uMode), wrapOf(vMode)],
    nearest: n.string('filtertype') === 'closest',
    ...more,
  };
  const isColor = n.type.startsWith('color') || n.output === 'outcolor' || n.output === 'outa';
  const pixel = n.image(file, lookup, { isColor, fallback: 'default' });
  const value = n.type === 'float' ? lanes(pixel, 'r') : pixel;
  const inside = multiply(uMode === 'constant' ? within(uv, 'r') : 1, vMode === 'constant' ? within(uv, 'g') : 1);
  return inside === 1 ? value : apply('mix', n.get('default'), value, inside);
}

const within = (uv: Input, lane: string): Input =>
  multiply(apply('step', 0, lanes(uv, lane)), apply('step', lanes(uv, lane), 1));

function tiledImage(n: NodeReader): Input {
  const uv = n.get('texcoord', UV);
  const size = divide(n.get('realworldtilesize', 1), n.get('realworldimagesize', 1));
  const [scale, offset] = [multiply(n.get('uvtiling', 1), size), multiply(n.get('uvoffset'), size)];
  const [by, from] = [constantOf(scale), constantOf(offset)];
  if (by && from) return sample(n, 'file', uv, { transform: [by[0], 0, 0, by[1], -from[0], -from[1]] });
  return sample(n, 'file', subtract(multiply(uv, scale), offset));
}

/** Hexagonal tiling only hides repeats, so plain tiling at the same rate shows the same material. */
const evenlyTiled = (n: NodeReader): Input => sample(n, 'file', multiply(n.get('texcoord', UV), n.get('tiling', 1)));

function triplanar(n: NodeReader): Input {
  const position = n.get('position', POSITION);
  const sharpness = divide(1, apply('clamp', n.get('blend', 1), SHARPEST_BLEND, 1));
  const weights = apply('power', apply('abs', math('normalize', n.get('normal', NORMAL))), sharpness);
  const [x, y, z] = [...'rgb'].map((lane) => lanes(position, lane));
  // Each image stands upright on the sides, whichever axis is up.
  const up = 'xyz'[n.number('upaxis', 2)];
  const planes = [
    up === 'z' ? vector(y, z) : vector(z, y),
    up === 'x' ? vector(z, x) : vector(x, z),
    up === 'x' ? vector(multiply(y, -1), x) : vector(x, y),
  ];
  const weighted = planes.map((plane, axis) =>
    multiply(sample(n, `file${'xyz'[axis]}`, plane), lanes(weights, 'rgb'[axis])),
  );
  return divide(weighted.reduce(add), math('dot', weights, 1));
}

interface Placement {
  pivot: Input;
  /** The reciprocal of `place2d`'s scale. */
  repeats: Input;
  degrees: Input;
  offset: Input;
}

/** Scales, turns and shifts a node's UVs, or with `operationorder` 1 the other way round. */
function place(n: NodeReader, { pivot, repeats, degrees, offset }: Placement): Input {
  const centred = subtract(n.get('texcoord', UV), pivot);
  const placed =
    n.number('operationorder', 0) === 0
      ? subtract(rotate2d(multiply(centred, repeats), degrees), offset)
      : multiply(rotate2d(subtract(centred, offset), degrees), repeats);
  return add(placed, pivot);
}

function place2d(n: NodeReader): Input {
  const repeats = divide(1, n.get('scale', 1));
  return place(n, { pivot: n.get('pivot'), repeats, degrees: n.get('rotate'), offset: n.get('offset') });
}

/** glTF's texture transform, which is stated with the origin at the top left. */
function gltfPlace(n: NodeReader): Input {
  if (!['scale', 'rotate', 'offset'].some((input) => n.has(input))) return n.get('texcoord', UV);
  return place(n, {
    pivot: n.get('pivot', [0, 1]),
    repeats: n.get('scale', 1),
    degrees: multiply(n.get('rotate'), -1),
    offset: multiply(n.get('offset'), vector(-1, 1)),
  });
}

const gltfImage = (n: NodeReader): Input => sample(n, 'file', gltfPlace(n));

function gltfColorImage(n: NodeReader): Input {
  const color = multiply(multiply(gltfImage(n), n.get('color', 1)), n.get('geomcolor', 1));
  return n.output === 'outa' ? lanes(color, 'a') : color;
}

/** Red and green are a direction, and blue a strength. */
function gltfAnisotropyImage(n: NodeReader): Input {
  const pixel = n.has('file') ? gltfImage(n) : n.get('default', [1, 0.5, 1]);
  if (n.output !== 'anisotropy_rotation_out') return multiply(n.get('anisotropy_strength', 1), lanes(pixel, 'b'));
  const direction = subtract(pixel, 0.5);
  return add(n.get('anisotropy_rotation'), math('atan2', lanes(direction, 'g'), lanes(direction, 'r')));
}

/** By glTF's own rule, white is the thickest. */
function gltfIridescenceThickness(n: NodeReader): Input {
  const pixel = n.image('file', { uv: gltfPlace(n) }, { isColor: false, fallback: 'default' });
  return mix(n.get('thicknessMin', 100), n.get('thicknessMax', 400), lanes(pixel, 'g'));
}

function latLongImage(n: NodeReader): Input {
  const [x, y, z] = [...'rgb'].map((lane) => lanes(n.get('viewdir', [0, 0, 1]), lane));
  const u = add(subtract(0.5, divide(math('atan2', x, z), 2 * Math.PI)), divide(n.get('rotation'), 360));
  const v = subtract(1, divide(math('acos', y), Math.PI));
  // Where u jumps from 1 to 0, its own change over a pixel would blur a seam.
  return sample(n, 'file', vector(u, v), { wrap: ['repeat', 'mirror'], footprint: 0 });
}

function usdTexture(n: NodeReader): Input {
  const output = n.output ?? 'rgb';
  const lookup: Lookup = { uv: n.get('st', UV), wrap: [wrapOf(n.string('wrapS')), wrapOf(n.string('wrapT'))] };
  const isColor = output.length > 1 && !n.inTangentSpace && n.string('sourceColorSpace') !== 'raw';
  const colorSpace = n.string('sourceColorSpace') === 'sRGB' ? 'srgb' : undefined;
  const pixel = n.image('file', lookup, { isColor, colorSpace, fallback: 'fallback' });
  const edge = (wrap: string, lane: string): Input => (n.string(wrap) === 'black' ? within(n.get('st', UV), lane) : 1);
  const bordered = multiply(pixel, multiply(edge('wrapS', 'r'), edge('wrapT', 'g')));
  const value = add(multiply(bordered, n.get('scale', 1)), n.get('bias'));
  return output.length === 1 ? (pickChannels(value, output) ?? n.refuse()) : value;
}

/** Images, and their placement. */
export const IMAGE_NODES: NodeTable = {
  image: (n) => sample(n, 'file', n.get('texcoord', UV)),
  tiledimage: tiledImage,
  triplanarprojection: triplanar,
  place2d,
  gltf_image: (n) => multiply(gltfImage(n), n.get('factor', 1)),
  gltf_colorimage: gltfColorImage,
  gltf_normalmap: (n) => decodeNormal(gltfImage(n)),
  gltf_anisotropy_image: gltfAnisotropyImage,
  gltf_iridescence_thickness: gltfIridescenceThickness,
  latlongimage: latLongImage,
  hextiledimage: evenlyTiled,
  hextilednormalmap: (n) =>
    decodeNormal(evenlyTiled(n), multiply(n.get('strength', 1), n.number('flip_g', 0) ? [1, -1] : 1)),
  UsdUVTexture: usdTexture,
  UsdTransform2d: (n) =>
    add(rotate2d(multiply(n.get('in'), n.get('scale', 1)), multiply(n.get('rotation'), -1)), n.get('translation')),
};
