import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { checkLimit } from '../../../base/limits.ts';
import { getOrInsert } from '../../../base/memoize.ts';
import type { LoadContext } from '../../load-context.ts';
import { splitAssetPath } from '../asset-paths.ts';
import { type PrimSpec, stringsOf } from '../layer.ts';
import { isPackage, parseLayer } from '../parse-layer.ts';
import { checkUsdLimit } from '../usd-limits.ts';
import { type LayerFile, openPackage } from './layer-file.ts';
import { materialXLayer } from './materialx-layer.ts';
import { type Retime, retime } from './time.ts';

export interface Layer {
  file: LayerFile;
  root: PrimSpec;
  /** For a sublayer, from the time of its stack. */
  retime?: Retime;
}

/** A layer and its sublayers, strongest first. */
export type LayerStack = readonly Layer[];

/** Opens each layer of a stage once. */
export class LayerLibrary {
  readonly #layers = new Map<string, Layer | SqError>();
  readonly #stacks = new Map<Layer, LayerStack>();

  constructor(private readonly context: LoadContext) {}

  /** Throws when the layer itself is unreadable. */
  rootStack(file: LayerFile): LayerStack {
    const layer = this.#open(file);
    if (layer instanceof SqError) throw layer;
    return this.#stack(layer);
  }

  /** The stack that a path in `from` names. Warns when it is missing or unreadable. */
  stackAt(written: string, from: Layer): LayerStack | undefined {
    const layer = this.#follow(written, from);
    return layer && this.#stack(layer);
  }

  #stack(root: Layer): LayerStack {
    const known = this.#stacks.get(root);
    if (known) return known;
    // A layer that is reached twice has nothing to add the second time.
    const layers = new Map<Layer, Layer>();
    const add = (layer: Layer, above: Layer[], toOwnTime?: Retime): void => {
      checkLimit('referenceDepth', above.length, root.file.name);
      checkUsdLimit('opinions', layers.set(layer, toOwnTime ? { ...layer, retime: toOwnTime } : layer).size);
      const chain = [...above, layer];
      const offsets = stringsOf(layer.root.metadata.get('subLayerOffsets')).map(Number);
      for (const [index, written] of stringsOf(layer.root.metadata.get('subLayers')).entries()) {
        const shift = [offsets[2 * index] ?? 0, offsets[2 * index + 1] ?? 1] as const;
        const sublayer = this.#follow(written, layer);
        if (sublayer && chain.includes(sublayer)) this.context.warn(text.usd.cycle(written, layer.file.name));
        else if (sublayer && !layers.has(sublayer))
          add(sublayer, chain, retime(layer.root, sublayer.root, shift, toOwnTime));
      }
    };
    add(root, []);
    const stack = [...layers.values()];
    this.#stacks.set(root, stack);
    return stack;
  }

  #follow(written: string, from: Layer, depth = 0): Layer | undefined {
    checkLimit('referenceDepth', depth, from.file.name);
    const { file: path, suffix } = splitAssetPath(written);
    const file = from.file.resolve(path);
    const layer = file && this.#open(file);
    if (!layer || layer instanceof SqError) {
      this.context.warn(layer?.message ?? text.usd.missingLayer(written, from.file.name));
      return undefined;
    }
    return suffix.startsWith('[') ? this.#follow(suffix.slice(1, -1), layer, depth + 1) : layer;
  }

  #open(file: LayerFile): Layer | SqError {
    return getOrInsert(this.#layers, file.name, () => this.#parse(file));
  }

  #parse(outer: LayerFile): Layer | SqError {
    try {
      const bytes = outer.read();
      if (/\.mtlx\]*$/i.test(outer.name)) return { file: outer, root: materialXLayer(bytes, outer.name) };
      const file = isPackage(bytes) ? openPackage(outer, bytes, this.context) : outer;
      const root = parseLayer(file === outer ? bytes : file.read());
      if (root.metadata.has('relocates')) this.context.warn(text.models.notDrawn(file.name, 'relocates'));
      return { file, root };
    } catch (cause) {
      if (!(cause instanceof SqError)) throw cause;
      if (cause.message.startsWith(outer.name)) return cause;
      return new SqError(cause.code, text.usd.unreadable(outer.name, cause.message), { cause });
    }
  }
}
