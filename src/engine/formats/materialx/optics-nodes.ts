import { add, apply, divide, lanes, mix, multiply, oneMinus, subtract, vector } from '../../scene/graph-algebra.ts';
import { blackbody } from '../../scene/graph-color.ts';
import type { Anisotropy } from '../../scene/material.ts';
import { attribute, type Input, math } from '../../scene/texture-graph.ts';
import { aspectAnisotropy, openPbrAnisotropy } from '../maps/anisotropy.ts';
import { intoObject } from './matrix-nodes.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';

const NORMAL = attribute('worldNormal');
/** MaterialX's view direction leads away from the camera, and ours towards it. */
const VIEW = multiply(attribute('viewDirection'), -1);

const squared = (value: Input): Input => multiply(value, value);

const reflect = (incoming: Input, normal: Input): Input =>
  subtract(incoming, multiply(normal, multiply(math('dot', incoming, normal), 2)));

/** Nothing where all is reflected. */
function refract(n: NodeReader): Input {
  const [incoming, normal, ratio] = [n.get('in', [1, 0, 0]), n.get('normal', NORMAL), n.get('ior', 1)];
  const cosine = math('dot', incoming, normal);
  const inside = oneMinus(multiply(squared(ratio), oneMinus(squared(cosine))));
  const along = add(multiply(ratio, cosine), math('sqrt', apply('max', inside, 0)));
  return multiply(subtract(multiply(incoming, ratio), multiply(normal, along)), apply('step', 0, inside));
}

function goochShade(n: NodeReader): Input {
  const light = math('normalize', n.get('light_direction', [1, -0.5, -0.5]));
  const coolness = divide(add(math('dot', NORMAL, light), 1), 2);
  const aim = apply('max', multiply(math('dot', light, reflect(VIEW, NORMAL)), -1), 0);
  return add(
    mix(n.get('warm_color', [0.8, 0.8, 0.7]), n.get('cool_color', [0.3, 0.3, 0.8]), coolness),
    multiply(apply('power', aim, n.get('shininess', 64)), n.get('specular_intensity', 1)),
  );
}

/** Gulbrandsen 2014, "Artist Friendly Metallic Fresnel". */
function artisticIor(n: NodeReader): Input {
  const facing = apply('clamp', n.get('reflectivity', [0.944, 0.776, 0.373]), 0, 0.99);
  const root = apply('power', facing, 0.5);
  const [least, most] = [divide(oneMinus(facing), add(facing, 1)), divide(add(root, 1), oneMinus(root))];
  const index = mix(most, least, n.get('edge_color', [0.998, 0.981, 0.751]));
  if (n.output !== 'extinction') return index;
  const excess = subtract(multiply(squared(add(index, 1)), facing), squared(subtract(index, 1)));
  return apply('power', apply('max', divide(excess, oneMinus(facing)), 0), 0.5);
}

const alphas = (roughness: Input, brushed?: Anisotropy): Input =>
  brushed ? vector(brushed.along, brushed.across) : squared(roughness);

const fromRoughness = (n: NodeReader, roughness: Input, rule = aspectAnisotropy): Input =>
  alphas(roughness, rule(roughness, n.get('anisotropy'), 0));

/** A negative second roughness means the same as the first. */
function roughnessDual(n: NodeReader): Input {
  const [first, second] = [...'rg'].map((lane) => lanes(n.get('roughness'), lane));
  return squared(vector(first, mix(first, second, apply('step', 0, second))));
}

/** Directions of light, and the helpers that feed BSDFs. */
export const OPTICS_NODES: NodeTable = {
  viewdirection: (n) => (n.string('space', 'world') === 'world' ? VIEW : math('normalize', intoObject(VIEW))),
  reflect: (n) => reflect(n.get('in', [1, 0, 0]), n.get('normal', NORMAL)),
  refract,
  gooch_shade: goochShade,
  blackbody: (n) => blackbody(n.get('temperature', 5000)),
  artistic_ior: artisticIor,
  roughness_anisotropy: (n) => fromRoughness(n, n.get('roughness')),
  glossiness_anisotropy: (n) => fromRoughness(n, oneMinus(n.get('glossiness', 1))),
  open_pbr_anisotropy: (n) => fromRoughness(n, n.get('roughness'), openPbrAnisotropy),
  roughness_dual: roughnessDual,
};
