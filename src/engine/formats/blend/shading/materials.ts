import { messageOf, SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { memoize } from '../../../base/memoize.ts';
import { divide, multiply, subtract } from '../../../scene/graph-algebra.ts';
import { createMaterial, type Material } from '../../../scene/material.ts';
import { attribute } from '../../../scene/texture-graph.ts';
import type { LoadContext } from '../../load-context.ts';
import { colorIn } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';
import type { LayerName } from '../mesh/mesh.ts';
import { Omissions } from '../omissions.ts';
import { internalMaterial } from './internal.ts';
import type { MaterialContext, Wearer } from './node-reader.ts';
import { NodeTree, nodeKind, outputNode } from './node-tree.ts';
import { bumped } from './normal-nodes.ts';
import { Pictures } from './pictures.ts';

const BLEND_METHODS = { opaque: 0, clip: 3 };
/** An output is for every renderer, or for one of these. */
const TARGETS = { eevee: 1, cycles: 2 };
const ALWAYS_NODES_SINCE = 500;
/** From this release EEVEE heeds alpha in every material. */
const EEVEE_ALPHA_SINCE = 402;

/** A cube from -1 to 1, which is what Blender's own material previews use. */
export const ANY_WEARER: Wearer = { space: { low: [-1, -1, -1], size: [2, 2, 2] }, color: [1, 1, 1, 1] };

/** A material, and the layers of the mesh that it reads as `uv0`, `uv1` and `color`. */
export interface Dress {
  material: Material;
  uvs: LayerName[];
  color?: LayerName;
  isForOneWearer: boolean;
}

/** The materials of a file and its libraries. */
export class Materials {
  readonly omissions = new Omissions();
  readonly #pictures: Pictures;
  readonly #shared = memoize((stored: BlendStruct) => this.#translate(stored, ANY_WEARER, this.omissions));
  readonly #variants = memoize((_stored: BlendStruct) => new Map<string, Dress>());

  constructor(
    private readonly libraries: Libraries,
    private readonly context: LoadContext,
    /** The renderer that the scene is set up for. */
    private readonly engine: string,
  ) {
    this.#pictures = new Pictures(libraries, context);
  }

  /** Loads the images of materials. It must come before anything else is asked about them. */
  async prepare(materials: Iterable<BlendStruct>): Promise<void> {
    for (const stored of new Set(materials)) this.#translate(stored, ANY_WEARER, new Omissions());
    await this.#pictures.settle();
  }

  dress(stored: BlendStruct, wearerOf: () => Wearer = () => ANY_WEARER): Dress {
    const shared = this.#shared(stored);
    if (!shared.isForOneWearer) return shared;
    const [wearer, variants] = [wearerOf(), this.#variants(stored)];
    const key = JSON.stringify(wearer);
    if (!variants.has(key)) variants.set(key, this.#translate(stored, wearer, this.omissions));
    return variants.get(key) as Dress;
  }

  #translate(stored: BlendStruct, wearer: Wearer, omissions: Omissions): Dress {
    const dress: Dress = { material: createMaterial(), uvs: [], isForOneWearer: false };
    const omit = (feature: string): undefined => void omissions.add(feature, stored.idName);
    const worn = (): Wearer => {
      dress.isForOneWearer = true;
      return wearer;
    };
    const context: MaterialContext = {
      version: this.libraries.fileOf(stored).version,
      uv(name = '') {
        if (!dress.uvs.includes(`uv:${name}`)) dress.uvs.push(`uv:${name}`);
        const index = dress.uvs.indexOf(`uv:${name}`);
        if (index > 1) omit(text.blendPreview.features.thirdUvMap);
        return attribute(index === 1 ? 'uv1' : 'uv0');
      },
      vertexColor(name = '') {
        dress.color ??= `color:${name}`;
        if (dress.color !== `color:${name}`) omit(text.blendPreview.features.secondColors);
        return attribute('color');
      },
      wearer: worn,
      generated: () => divide(subtract(attribute('objectPosition'), worn().space.low), wearer.space.size),
      picture: (image, isData) => image && this.#pictures.get(image, isData),
      omit,
    };
    try {
      dress.material = this.#fromNodes(stored, context) ?? this.#fromSettings(stored, context);
    } catch (error) {
      if (!(error instanceof SqError)) throw error;
      this.context.warn(messageOf(error));
      dress.material = this.#fromSettings(stored, context);
    }
    dress.material.name = stored.idName;
    return dress;
  }

  #fromNodes(stored: BlendStruct, context: MaterialContext): Material | undefined {
    const tree =
      stored.number('use_nodes') || context.version >= ALWAYS_NODES_SINCE ? stored.struct('nodetree') : undefined;
    if (!tree) return undefined;
    const isEevee = this.engine.includes('EEVEE');
    const output = outputNode(
      tree,
      'OutputMaterial',
      (node) => node.number('custom1') !== (isEevee ? TARGETS.cycles : TARGETS.eevee),
    );
    if (!output)
      return context.omit(
        tree.list('nodes').some((node) => ['', 'Output'].includes(nodeKind(node)))
          ? text.blendPreview.features.oldNodes
          : text.blendPreview.features.noSurface,
      );
    const n = new NodeTree(tree, stored.idName, this.libraries, context).reader(output);
    if (n.source('Volume')) context.omit('Volume');
    const shader = n.shader('Surface');
    if (!shader)
      return n.source('Volume')
        ? createMaterial({ opacity: 0.1, alphaMode: 'blend' })
        : context.omit(text.blendPreview.features.noSurface);

    const method =
      isEevee && context.version >= 280 && context.version < EEVEE_ALPHA_SINCE
        ? stored.number('blend_method')
        : undefined;
    const material = shader.toMaterial(method !== BLEND_METHODS.opaque);
    if (method === BLEND_METHODS.clip && material.alphaMode === 'blend') {
      Object.assign(material, { alphaMode: 'mask', alphaCutoff: stored.number('alpha_threshold') });
    }
    // Until 2.80 the socket took a height, in tenths of a unit.
    const height = multiply(n.linked('Displacement') ?? 0, context.version < 280 ? 0.1 : 1);
    return { ...material, normal: bumped(material.normal, height) };
  }

  /** The colour that the viewport shows, which is also what a render shows of a material without nodes. */
  #fromSettings(stored: BlendStruct, context: MaterialContext): Material {
    if (stored.has('mtex')) return internalMaterial(stored, this.libraries, context);
    const [metallic, roughness] = [stored.number('metallic'), stored.number('roughness')];
    return createMaterial({ baseColor: colorIn(stored), metallic, roughness, specular: 2 * stored.number('spec') });
  }
}
