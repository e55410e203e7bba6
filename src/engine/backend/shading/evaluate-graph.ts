import type { AttributeNode, Input } from '../../scene/texture-graph.ts';
import { Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import { createTables } from '../runtime/workspace.ts';
import { GraphCompiler, type Shift } from './graph-compiler.ts';
import { isConstant } from './program-steps.ts';
import { TextureStore } from './texture-store.ts';

/** Flat arrays with one to four numbers for each point. What is absent is 0, but for `color`, which is white. */
export type AttributeArrays = Partial<Record<AttributeNode['name'], ArrayLike<number>>>;

export interface GraphPoints {
  count: number;
  attributes: AttributeArrays;
  /** The same one sample along in two directions, which tells textures how much to blur. Absent: no blur. */
  neighbours?: Record<'x' | 'y', AttributeArrays>;
}

interface Feed {
  address: Address;
  values: ArrayLike<number> | undefined;
}

const LANES = 4;

/**
 * A graph's four lanes at each point, from the kernels that shade it in a render.
 *
 * @example
 * const heights = evaluateGraph(graph, { count, attributes: { uv0, objectPosition: positions } });
 */
export function evaluateGraph(graph: Input, { count, attributes, neighbours }: GraphPoints): Float32Array {
  const heap = new Heap();
  const textures = new TextureStore(heap);
  const batchBytes = heap.kernels.registerBytes();
  const batchSize = batchBytes / (LANES * Float32Array.BYTES_PER_ELEMENT);
  const feeds = new Map<ArrayLike<number> | string, Feed>();

  function source(name: AttributeNode['name'], shift: Shift): Address {
    const values = (shift === 'none' ? undefined : neighbours?.[shift][name]) ?? attributes[name];
    const feed = feeds.get(values ?? name) ?? { address: heap.allocate(batchBytes), values };
    feeds.set(values ?? name, feed);
    const batch = heap.floats(feed.address, batchSize * LANES);
    for (let at = 0; at < batch.length; at++) batch[at] = Number(name === 'color' || at % LANES === LANES - 1);
    return feed.address;
  }

  const compiler = new GraphCompiler(heap, textures, source);
  const operand = compiler.compile(graph);
  const results = new Float32Array(count * LANES);
  if (isConstant(operand)) {
    const lanes = heap.floats(operand, LANES);
    return results.map((_, at) => lanes[at % LANES]);
  }
  const output = heap.allocate(batchBytes);
  compiler.unload(operand, output);
  const program = compiler.finish();
  allocateWorkspace(heap, compiler.registerCount * batchBytes);
  for (const { kernel, argument } of textures.tasks) heap.kernels[kernel](argument, 0);
  for (let first = 0; first < count; first += batchSize) {
    const size = Math.min(batchSize, count - first);
    for (const { address, values } of feeds.values()) {
      if (values) spread(values, values.length / count, first, heap.floats(address, size * LANES));
    }
    heap.kernels.runDetached(program, size);
    results.set(heap.floats(output, size * LANES), first * LANES);
  }
  return results;
}

function allocateWorkspace(heap: Heap, registerBytes: number): void {
  const [registers, scratch] = [heap.allocate(registerBytes), heap.allocate(heap.kernels.scratchBytes())];
  heap.kernels.useWorkspace(heap.record('Workspace', { tables: createTables(heap), scratch, registers }));
}

/** From `stride` numbers a point to four. A single number fills all lanes. */
function spread(values: ArrayLike<number>, stride: number, first: number, batch: Float32Array): void {
  const [lanes, step] = stride === 1 ? [LANES, 0] : [stride, 1];
  for (let to = 0, from = first * stride; to < batch.length; to += LANES, from += stride) {
    for (let lane = 0; lane < lanes; lane++) batch[to + lane] = values[from + lane * step];
  }
}
