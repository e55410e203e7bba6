import type { TextureRole } from '../../image/image.ts';
import { radians } from '../../math/vector.ts';
import { attribute } from '../../scene/texture-graph.ts';
import type { LoadContext, TextureSource } from '../load-context.ts';
import { loadMap, type MapNode, type MapPlacement } from '../maps/map-inputs.ts';
import { type FbxDocument, type FbxObject, inputsOf } from './document.ts';
import { childNamed, type FbxNode, stringIn } from './fbx-node.ts';

const CLAMP = 1;

/** Finds the image behind a texture: embedded in the file, or beside it. */
export class FbxTextures {
  /** By file name, since only the first of several objects that name a file carries its content. */
  readonly #embedded = new Map<string, Uint8Array>();

  constructor(
    private readonly document: FbxDocument,
    private readonly context: LoadContext,
  ) {
    for (const { node } of document.objects) {
      const content = node.name === 'Video' ? contentOf(node) : undefined;
      if (content?.length) for (const name of fileNames(node)) this.#embedded.set(name, content);
    }
  }

  /** Of a layered texture, the bottom layer. */
  async load(input: FbxObject, role: TextureRole, secondUvSet: string | undefined): Promise<MapNode | undefined> {
    const texture = input.node.name === 'LayeredTexture' ? inputsOf(input, 'Texture')[0] : input;
    const source = texture && this.#sourceOf(texture);
    return source && loadMap(this.context, source, role, placementOf(texture, secondUvSet));
  }

  #sourceOf(texture: FbxObject): TextureSource | undefined {
    const from = this.document.path;
    const names = [...inputsOf(texture, 'Video'), texture].flatMap(({ node }) => fileNames(node));
    for (const name of names) {
      const bytes = this.#embedded.get(name);
      if (bytes) return { name: `${from}: ${name}`, bytes };
    }
    const written = names.find((name) => this.context.files.resolve(name, from)) ?? names[0];
    return written === undefined ? undefined : { written, from };
  }
}

function fileNames(node: FbxNode): string[] {
  return ['RelativeFilename', 'FileName', 'Filename'].map((name) => stringIn(node, name)).filter(Boolean);
}

/** Raw in a binary file; in a text file, base64 in pieces. */
function contentOf(video: FbxNode): Uint8Array {
  const pieces = childNamed(video, 'Content')?.values ?? [];
  return pieces[0] instanceof Uint8Array
    ? pieces[0]
    : Buffer.concat(pieces.map((piece) => Buffer.from(`${piece}`, 'base64')));
}

function placementOf({ properties }: FbxObject, secondUvSet: string | undefined): MapPlacement {
  const [offsetU, offsetV] = properties.vector('Translation') ?? [0, 0];
  const [scaleU, scaleV] = properties.vector('Scaling') ?? [1, 1];
  const angle = radians(properties.vector('Rotation')?.[2] ?? 0);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const [wrapU, wrapV] = ['WrapModeU', 'WrapModeV'].map((name) =>
    properties.number(name) === CLAMP ? 'clamp' : 'repeat',
  );

  const placement: MapPlacement = { wrap: [wrapU, wrapV] };
  if (offsetU || offsetV || angle || scaleU !== 1 || scaleV !== 1) {
    placement.transform = [cos * scaleU, sin * scaleU, -sin * scaleV, cos * scaleV, offsetU, offsetV];
  }
  if (secondUvSet && properties.string('UVSet') === secondUvSet) placement.uv = attribute('uv1');
  return placement;
}
