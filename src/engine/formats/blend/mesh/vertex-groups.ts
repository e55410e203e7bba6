import type { BlendStruct } from '../file/blend-struct.ts';
import { storedLayers } from './stored-layers.ts';

/** The weights of the vertices that a mesh was stored with. */
export class VertexGroups {
  readonly names: readonly string[];
  readonly #stored: BlendStruct;

  constructor(object: BlendStruct, mesh: BlendStruct) {
    // The names moved from the object to the mesh in 3.0.
    const own = mesh.list('vertex_group_names');
    this.names = (own.length > 0 ? own : object.list('defbase')).map((group) => group.string('name'));
    this.#stored = mesh;
  }

  forEachWeight(visit: (vertex: number, group: number, weight: number) => void): void {
    const stored = this.#stored;
    const vertices = storedLayers(stored).find(({ type }) => type === 'weights')?.data ?? stored.array('dvert');
    for (let vertex = 0; vertices && vertex < vertices.length; vertex++) {
      const weights = vertices.at(vertex)?.array('dw');
      if (!weights) continue;
      const [groups, shares] = [weights.ints('def_nr'), weights.floats('weight')];
      for (let at = 0; at < groups.length; at++) visit(vertex, groups[at], shares[at]);
    }
  }

  /** For each of so many vertices. Nothing if there is no such group. */
  weights(name: string, count: number): Float32Array | undefined {
    const wanted = this.names.indexOf(name);
    if (wanted < 0) return undefined;
    const weights = new Float32Array(count);
    this.forEachWeight((vertex, group, weight) => {
      if (group === wanted) weights[vertex] = weight;
    });
    return weights;
  }
}

const OPPOSITES: Record<string, string> = { l: 'r', r: 'l', L: 'R', R: 'L' };
const SIDE_WORDS = [
  ['left', 'right'],
  ['Left', 'Right'],
  ['LEFT', 'RIGHT'],
].flatMap(([a, b]) => [[a, b] as const, [b, a] as const]);

/** `hand.L` for `hand.R`, and `Left Hand` for `Right Hand`. */
export function otherSide(name: string): string {
  const byLetter = name.replace(/(?<=[._ -])[lr](?=(\.\d+)?$)|^[lr](?=[._ -])/i, (letter) => OPPOSITES[letter]);
  if (byLetter !== name) return byLetter;
  const [from, to] = SIDE_WORDS.find(([word]) => name.startsWith(word) || name.endsWith(word)) ?? ['', ''];
  return name.replace(from, to);
}
