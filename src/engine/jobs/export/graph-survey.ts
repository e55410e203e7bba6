// What a texture graph depends on, which decides how glTF can hold it.
import { memoize } from '../../base/memoize.ts';
import { isNode, sourcesOf } from '../../scene/graph-algebra.ts';
import type { AttributeNode, ImageNode, Input, TextureNode } from '../../scene/texture-graph.ts';

export interface GraphSurvey {
  /** All that it reads, also to place its images. */
  attributes: Set<AttributeNode['name']>;
  images: ImageNode[];
  /**
   * `texels`: it follows from images that lie exactly on one another, so it can be one image in their place.
   * `vertices`: it follows from the vertex colours. `surface`: it must be sampled all over the model.
   */
  varies: 'never' | 'texels' | 'vertices' | 'surface';
  /** A bump has no value away from a picture. */
  hasBump: boolean;
}

function nodesOf(graph: Input, below: (node: TextureNode) => readonly Input[]): TextureNode[] {
  const nodes = new Set([graph].filter(isNode));
  for (const node of nodes) for (const source of below(node).filter(isNode)) nodes.add(source);
  return [...nodes];
}

const uvOf = ({ uv }: ImageNode): Input | string =>
  uv === undefined ? 'uv0' : isNode(uv) && uv.node === 'attribute' ? uv.name : uv;

const liesOn = (a: ImageNode, b: ImageNode): boolean =>
  uvOf(a) === uvOf(b) && String([a.transform, a.wrap]) === String([b.transform, b.wrap]);

export function surveyGraph(graph: Input): GraphSurvey {
  const all = nodesOf(graph, sourcesOf);
  const values = nodesOf(graph, (node) => (node.node === 'image' ? [] : sourcesOf(node)));
  const images = values.filter((node) => node.node === 'image');
  const attributes = new Set(
    all.flatMap((node) => {
      if (node.node === 'attribute') return node.name;
      return (node.node === 'image' || node.node === 'udim') && node.uv === undefined ? ('uv0' as const) : [];
    }),
  );
  const isPlain = (node: TextureNode): boolean =>
    node.node === 'attribute'
      ? node.name === 'color' || node.name === 'isFacing'
      : ['math', 'swizzle', 'combine'].includes(node.node) || (node.node === 'image' && liesOn(node, images[0]));
  const plainly = images.length > 0 ? 'texels' : attributes.has('color') ? 'vertices' : 'never';
  const hasBump = all.some(({ node }) => node === 'bump');
  return { attributes, images, varies: values.every(isPlain) ? plainly : 'surface', hasBump };
}

/** A graph that varies by `texels`, with its images laid once over the unit square of `uv0`. */
export function unplaced(graph: Input): Input {
  const copy: (input: Input) => Input = memoize((input) => {
    if (!isNode(input)) return input;
    if (input.node === 'image') return { node: 'image', image: input.image, wrap: ['clamp', 'clamp'] };
    if ('inputs' in input) return { ...input, inputs: input.inputs.map(copy) };
    return 'input' in input ? { ...input, input: copy(input.input) } : input;
  });
  return copy(graph);
}
